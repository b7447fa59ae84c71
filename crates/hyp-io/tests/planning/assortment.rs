use hyp_io::Error;
use hyp_io::planning::{AssortmentOptions, AssortmentPlan, Bound, Rule, read_assortment};

use crate::{PRODUCTS, SEGMENTS, assert_refused, file};

const RANGE: &str = "product,revenue,all,brand,space,current,drop\n\
    \"a, large\",1,1,Acme,2,x,\nb,2,1,ACME,3,,\nc,3,1,Bolt,4,Yes,\nd,4,1,,5,no,yes\n";

fn read(products: &str, segments: &str, set: impl FnOnce(&mut AssortmentOptions)) -> Result<AssortmentPlan, Error> {
    let mut options = AssortmentOptions::default();
    set(&mut options);
    read_assortment(file("p.csv", products), file("s.csv", segments), &options)
}

fn limits(plan: &AssortmentPlan, selected: &[usize]) -> Vec<String> {
    plan.model.limits().iter().map(|limit| format!("{}: {}", limit.name().unwrap(), limit.usage(selected))).collect()
}

#[test]
fn rules_and_marks_become_named_limits() {
    let rules = vec![
        Rule::Count(Bound::AtMost(3.0)),
        Rule::Total("Space".into(), Bound::AtLeast(4.5)),
        Rule::PerValue("brand".into(), Bound::AtMost(2.0)),
        Rule::PerValue("brand:bolt".into(), Bound::Exactly(1.0)),
        Rule::Keep("a, large".into()),
        Rule::Keep("B, c".into()),
    ];
    let plan = read(RANGE, SEGMENTS, |options| options.rules = rules).unwrap();
    let expected = [
        "at most 3 products: 2",
        "total space at least 4.5: 5",
        "at most 2 products with brand Acme: 2",
        "at most 2 products with brand Bolt: 0",
        "exactly 1 product with brand Bolt: 0",
        "keep a, large: 1",
        "keep b: 1",
        "keep c: 0",
        "drop d: 0",
    ];
    assert_eq!(limits(&plan, &[0, 1]), expected);
    assert_eq!((plan.current, plan.notices.len()), (Some(vec![0, 2]), 2));
}

#[test]
fn a_rule_about_something_absent_is_refused() {
    for (rule, expected) in [
        (Rule::Keep("e".into()), "there is no product \"e\""),
        (Rule::Total("brand".into(), Bound::AtMost(1.0)), "row 2, column \"brand\": expected a number"),
        (Rule::PerValue("brand:Akme".into(), Bound::AtMost(1.0)), "no product has brand \"Akme\""),
        (Rule::PerValue("size".into(), Bound::AtMost(1.0)), "there is no column \"size\""),
    ] {
        assert_refused(read(RANGE, SEGMENTS, |options| options.rules.push(rule)), expected);
    }
}

#[test]
fn candidate_prices_exclude_each_other() {
    let table = "product,price,revenue,all\ntea,2,1,2\ntea,2.50,1.5,1\nmilk,1,1,1\n";
    assert_refused(read(table, SEGMENTS, |_| ()), "--one-price");
    let plan = read(table, SEGMENTS, |options| {
        options.price_column = Some("price".into());
        options.rules.push(Rule::Keep("tea".into()));
    });
    let problem = plan.unwrap().model.problem().clone();
    assert_eq!(problem.variable_names().unwrap(), ["tea @ 2", "tea @ 2.5", "milk @ 1"]);
    assert_eq!([&[1, 2][..], &[0], &[0, 1], &[2]].map(|set| problem.evaluate(set).is_ok()), [true, true, false, false]);
}

#[test]
fn shares_are_normalised_with_a_notice() {
    let plan = read("product,revenue,a,current\nx,1,1,1", "segment,share,no purchase\nA,30,1\nCurrent,10,1", |_| ());
    let plan = plan.unwrap();
    assert_eq!((plan.model.problem().ratios().unwrap()[0].weight(), plan.current), (0.75, None));
    assert_eq!(plan.notices, ["s.csv: column \"share\": the shares sum to 40, and were normalised to sum to 1"]);
}

#[test]
fn utilities_may_be_huge_or_negative() {
    let (products, segments) = ("product,revenue,a\nx,6,1000\ny,1,-inf", "segment,share,no_purchase\na,1,1000");
    let plan = read(products, segments, |options| options.utilities = true).unwrap();
    assert_eq!(plan.model.sales(&[0, 1]).unwrap().revenue(), 3.0);
    assert_refused(read(products, segments, |_| ()), "row 3, column \"a\": expected a weight of 0 or more");
}

#[test]
fn each_segment_needs_a_column_of_its_own() {
    for (row, expected) in [
        ("tourists,1,1", "s.csv: row 3, column \"segment\": in p.csv, there is no column \"tourists\""),
        ("ALL,1,1", "the column \"all\" is taken"),
        ("revenue,1,1", "the column \"revenue\" is taken"),
        ("b,1,0", "row 3, column \"no_purchase\": expected a weight above 0"),
    ] {
        assert_refused(read(PRODUCTS, &format!("{SEGMENTS}{row}"), |_| ()), expected);
    }
}
