use hyp_plan::{Assort, Plan};
use serde_json::json;

use super::{PRODUCTS, SEGMENTS, products, products_with};
use crate::{assert_refused, close, notes, objective, planned};

const RANGE: &str = "product,revenue,all,brand,space,current,drop\n\"a, large\",1,1,Acme,2,x,\nb,2,1,ACME,3,,\nc,3,1,Bolt,4,Yes,\nd,4,1,-,5,no,yes\n";

fn read(products: &str, segments: &str, options: &str) -> Result<Plan, String> {
    planned::<Assort>(
        &format!("--products p.csv --segments s.csv {options}"),
        &[("p.csv", &products), ("s.csv", &segments)],
    )
}

fn saved(plan: &Plan) -> String {
    let mut out = Vec::new();
    plan.rows().unwrap().write_csv(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn rules_and_marks_become_named_limits() {
    let plan = products_with(
        RANGE,
        "--max-products 3 --min Space=4.5 --max-per brand=2 --min-per brand:bolt=1 --keep a,~large,B --keep c",
    )
    .unwrap();
    let limits = &plan.tables().iter().find(|own| own.0 == "limits").unwrap().1;
    let names = [
        "at most 3 products",
        "total space at least 4.5",
        "at most 2 products with brand Acme",
        "at most 2 products with brand Bolt",
    ];
    let others = ["at least 1 product with brand Bolt", "keep a, large", "keep b", "keep c", "drop d"];
    assert_eq!(limits.column("limit").unwrap(), [&names[..], &others].concat());
    assert_eq!(limits.column("used").unwrap(), [3.0, 9.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_rule_about_something_absent_is_refused() {
    for (rule, expected) in [
        ("--keep e", "there is no product \"e\""),
        ("--max brand=1", "row 2, column \"brand\": expected a number"),
        ("--max-per brand:Akme=1", "no row has brand \"Akme\""),
        ("--max-per size=1", "there is no column \"size\""),
        ("--ignore colour", "no table has a column \"colour\""),
        ("--column revenu=space", "did you mean \"revenue\"?"),
        ("--column times.site=x", "the tables are products, segments"),
        ("--fixed-cost 2", "--market-size"),
    ] {
        assert_refused(products_with(RANGE, rule), expected);
    }
}

#[test]
fn every_column_is_accounted_for() {
    let plan = read("Item,margin,all,colour\na,1,1,red", "who,share,none\nall,1,1", "--column revenue=margin").unwrap();
    let roles = json!({ "product": ["Item"], "revenue": ["margin"], "segments": ["all"] });
    assert_eq!(plan.to_json()["columns"][0], json!({ "table": "products", "roles": roles, "unused": ["colour"] }));
    assert!(plan.to_text().contains("segment (who), share, no_purchase (none)"));
    assert_eq!(
        products("Name,SKU,revenue,all\nTea,t1,1,1\nTea,t2,2,1").unwrap().problem().variable_names().unwrap(),
        ["t1", "t2"]
    );
}

#[test]
fn candidate_prices_exclude_each_other() {
    let table = "product,price,revenue,all\ntea,2,1,2\ntea,2.50,1.5,1\nmilk,1,1,1\n";
    assert_refused(products(table), "--one-price");
    let plan = products_with(table, "--one-price --keep tea").unwrap();
    assert_eq!(plan.problem().variable_names().unwrap(), ["tea @ 2", "tea @ 2.5", "milk @ 1"]);
    assert_eq!(
        [&[1, 2][..], &[0], &[0, 1], &[2]].map(|set| plan.problem().evaluate(set).is_ok()),
        [true, true, false, false]
    );
}

#[test]
fn shares_are_normalised_and_a_segment_may_be_called_current() {
    let plan =
        read("product,revenue,a,current\nx,1,1,1", "segment,share,no purchase\nA,30,1\nCurrent,10,1", "").unwrap();
    assert_eq!((plan.problem().ratios().unwrap()[0].weight(), plan.to_json().get("current")), (0.75, None));
    assert!(notes(&plan).ends_with("the shares sum to 40, and were normalised to sum to 1"));
}

#[test]
fn utilities_may_be_huge_or_negative() {
    let (products, segments) = ("product,revenue,a\nx,6,1000\ny,1,-inf", "segment,share,no_purchase\na,1,1000");
    assert_eq!(objective(&read(products, segments, "--utilities").unwrap()), 3.0);
    assert_refused(read(products, segments, ""), "For utilities, give --utilities");
}

#[test]
fn each_segment_needs_a_column_of_its_own() {
    for (row, expected) in [
        ("tourists,2,1", "p.csv: row 1: there is no column \"tourists\""),
        ("ALL,2,1", "the column \"all\" is taken"),
        ("revenue,2,1", "the column \"revenue\" is taken"),
        ("b,2,0", "row 3, column \"no_purchase\": expected a weight above 0"),
    ] {
        assert_refused(read(PRODUCTS, &format!("{SEGMENTS}{row}"), ""), expected);
    }
}

#[test]
fn saved_rows_keep_their_columns_and_no_text_becomes_a_formula() {
    let plan = products("Product;revenue;all;code\nThé, vert;1.234,5 €;1;007\nb;-2;1;010").unwrap();
    assert_eq!(
        saved(&plan),
        "\u{feff}Product,revenue,all,code,purchase_probability,expected_revenue\n\"Thé, vert\",1234.5,1,007,0.5,617.25\n"
    );
    let plan = products("product,revenue,all,=A1\n=1+1,4,1,@SUM(A1)\n+b,4,2,a;+B2\n").unwrap();
    assert!(
        saved(&plan).ends_with(
            "'=A1,purchase_probability,expected_revenue\n'=1+1,4,1,'@SUM(A1),0.25,1\n'+b,4,2,a;'+B2,0.5,2\n"
        )
    );
    assert_eq!(products(saved(&plan)).unwrap().problem(), plan.problem());
}

#[test]
fn a_store_has_no_number_without_a_meaning() {
    let chain = |stores: &str, options: &str| {
        let files: crate::Files<'_> =
            &[("p", &"product,revenue,all,width\na,3,1,2\nb,1,1,1"), ("s", &SEGMENTS), ("t", &stores)];
        planned::<Assort>(&format!("--products p --segments s --stores t {options}"), files)
    };
    let plan = chain("Store,Footfall,Max. width,MinProducts\nNorth,300,1,\nSouth,100,,2", "").unwrap();
    assert!(close(objective(&plan), 0.75 * 0.5 + 0.25 * 4.0 / 3.0));
    assert_refused(chain("store,tills\nNorth,3", ""), "--ignore tills");
    assert_eq!(objective(&chain("store,tills\nNorth,3", "--ignore tills").unwrap()), 1.5);
    assert_refused(chain("store,all\nNorth,0", ""), "t: customers");
}
