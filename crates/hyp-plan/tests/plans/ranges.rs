//! A range review, from a till to the list of cuts.

use hyp_plan::{Assort, Plan};
use serde_json::json;

use crate::{assert_refused, close, objective, planned};

/// A and B sell alike at the prices 2 and 4. Halving a price quadruples the weight, and a display doubles it.
const TILL: &str = "week,product,units,price,display\n1,A,100,2,0\n1,B,100,4,0\n2,A,400,1,0\n2,B,100,4,0\n3,A,100,2,0\n3,B,200,4,1\n4,A,100,2,0\n4,B,100,4,0";

fn from_sales(products: &str, sales: &str, options: &str) -> Result<Plan, String> {
    planned::<Assort>(
        &format!("--products p --sales t --market-share 50% {options}"),
        &[("p", &products), ("t", &sales)],
    )
}

#[test]
fn prices_and_promotions_are_fitted_and_planned_without() {
    let plan = from_sales("product,revenue\nA,1\nB,1", TILL, "--max-products 1").unwrap();
    let fit = &plan.to_json()["fit"];
    assert!(
        close(fit["price_exponent"].as_f64().unwrap(), -2.0)
            && close(fit["promotions"]["display"].as_f64().unwrap(), 2f64.ln())
    );
    assert!(close(objective(&plan), 0.5 / 1.5));
    assert!(close(
        objective(&from_sales("product,price,revenue\nA,1,1\nB,4,1", TILL, "--max-products 1").unwrap()),
        2.0 / 3.0
    ));
    assert_refused(from_sales("product,price,revenue\nA,200,1\nB,400,1", TILL, ""), "put both in one unit");
}

#[test]
fn one_price_is_chosen_from_the_till_alone() {
    let products = "product,price,revenue\nA,1,0.25\nA,2,1.25\nA,4,3.25";
    assert_eq!(from_sales(products, TILL, "--one-price").unwrap().solution().selected_names().unwrap(), ["A @ 2"]);
    assert_refused(
        from_sales(products, "week,product,units\n1,A,9\n1,B,9", "--one-price"),
        "cannot choose among prices",
    );
}

#[test]
fn thin_data_does_not_win_by_luck() {
    let steady = String::from_iter((1..=20).map(|week| format!("\n{week},A,3\n{week},B,2")));
    let sales = format!("week,product,units{steady}\n21,A,1\n21,B,0\n21,Once,2");
    let plan = from_sales("product,revenue\nA,1\nB,1\nOnce,1", &sales, "--max-products 2").unwrap();
    assert_eq!(plan.solution().selected_names().unwrap(), ["A", "B"]);
    // Nor does it take the market share from the others, which would leave these two with 25%.
    assert!(objective(&plan) > 0.39);
}

#[test]
fn the_span_of_market_shares_is_where_the_decision_stays_the_best() {
    // With the odds o, A alone brings 3o / (2 + o) and both bring 2o / (1 + o). So both are better below o = 1.
    let plan = planned::<Assort>(
        "--products p --sales t --market-share 30%",
        &[("p", &"product,revenue\nA,3\nB,1"), ("t", &"week,product,units\n1,A,50\n1,B,50")],
    );
    let span = &plan.unwrap().to_json()["market_shares"];
    assert_eq!((&span["from"], &span["to"]), (&json!(0.05), &json!(0.5)));
    let at_75 = span["points"].as_array().unwrap().iter().find(|own| own["market_share"] == 0.75).unwrap();
    assert!(close(at_75["loss"].as_f64().unwrap(), 1.0 - 1.5 / 1.8));
}

#[test]
fn cuts_say_where_their_buyers_go_and_a_plan_of_ones_own_is_compared() {
    let files: crate::Files<'_> = &[
        ("p", &"product,revenue,all,current\na,9,1,no\nb,6,2,yes\nc,1,3,yes\nd,1,1,no"),
        ("s", &"segment,share,none\nall,1,1"),
    ];
    let plan = planned::<Assort>("--products p --segments s --max-products 2 --compare a,b,d", files).unwrap();
    let keys = plan.to_json();
    assert_eq!(
        keys["transfers"],
        json!([{ "product": "c", "buyers": 0.5, "leave": 0.25, "to": { "b": 0.5, "a": 0.25 } }])
    );
    assert_eq!(plan.rows().unwrap().column("action").unwrap(), ["add", "keep", "cut", "leave out"]);
    assert_eq!(keys["compare"]["broken_limits"], json!(["at most 2 products"]));
    assert!(close(keys["compare"]["gain"].as_f64().unwrap(), 21.0 / 4.0 - 22.0 / 5.0));
    let counted = planned::<Assort>("--products p --segments s --target-share 70%", files).unwrap().to_text();
    assert!(
        counted.contains("Current assortment: products offered") && counted.contains("Change in products offered"),
        "{counted}"
    );
}

#[test]
fn stores_make_the_best_of_a_compared_range() {
    let files: crate::Files<'_> = &[
        ("p", &"product,revenue,all\na,9,1\nb,6,1\nc,1,1"),
        ("s", &"segment,share,none\nall,1,1"),
        ("t", &"store\nN\nS"),
    ];
    let keys = planned::<Assort>("--products p --segments s --stores t --max-products 1 --compare b,c", files)
        .unwrap()
        .to_json();
    assert_eq!(
        (&keys["compare"]["objective"], &keys["compare"]["broken_limits"]),
        (&json!(3.0), &json!(["at most 1 product"]))
    );
}

#[test]
fn with_no_marks_the_current_range_is_that_of_the_last_period() {
    let files: crate::Files<'_> = &[
        ("p", &"product,revenue\nA,3\nB,1\nGone,4\nNew,5"),
        ("t", &"week,product,units\n10,A,50\n10,B,40\n9,A,45\n9,B,35\n9,Gone,30"),
    ];
    for (meaning, gone) in [("not-offered", "add"), ("zero", "keep")] {
        let line = format!("--products p --sales t --market-share 60% --max-products 2 --missing-rows {meaning}");
        let plan = planned::<Assort>(&line, files).unwrap();
        assert_eq!(plan.rows().unwrap().column("action").unwrap(), ["keep", "cut", gone, "leave out"]);
        assert_eq!(plan.to_json()["transfers"][0]["product"], "B");
    }
}
