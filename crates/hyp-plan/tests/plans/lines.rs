//! A product line.

use hyp_plan::{Conjoint, Plan};
use rand::Rng;
use serde_json::json;

use crate::{assert_refused, close, objective, planned, seeded};

fn cameras(rivals: &str, options: &str) -> Result<Plan, String> {
    let levels = "attribute,level\nZoom,no\nZoom,yes\nPrice,100\nPrice,200";
    let files: crate::Files<'_> = &[("l", &levels), ("w", &"id,no,yes,100,200,none\n1,-3,0,0,-1,0"), ("r", &rivals)];
    planned::<Conjoint>(&format!("--levels l --part-worths w --rivals r {options}"), files)
}

#[test]
fn a_design_has_one_price_and_a_rival_may_lie_between_levels() {
    let keys = cameras("name,zoom,price\nOther,yes,150", "--products 2").unwrap().to_json();
    assert_eq!(keys["line"], json!([{ "Zoom": "no", "Price": "100" }, { "Zoom": "yes", "Price": "100" }]));
    let (rival, line) = (f64::exp(-0.5), 1.0 + f64::exp(-3.0));
    assert!(close(keys["rivals"][0]["before"].as_f64().unwrap(), rival / (1.0 + rival)));
    assert!(close(keys["none"]["after"].as_f64().unwrap(), 1.0 / (1.0 + rival + line)));
    assert_refused(cameras("zoom,price\nyes,250", "--products 2"), "says nothing beyond its levels");
}

#[test]
fn a_product_has_to_pay_its_fixed_cost() {
    let plan = cameras(
        "zoom,price\nyes,100",
        "--products 2 --fixed-cost 5000 --market-size 1000 --compare no~/~100,yes~/~100",
    )
    .unwrap();
    assert!(
        close(objective(&plan), 1000.0 * 100.0 / 3.0 - 5000.0)
            && plan.to_json()["compare"]["gain"].as_f64().unwrap() > 0.0
    );
}

#[test]
fn a_design_too_large_to_list_gets_a_line_and_a_true_bound() {
    let (mut random, names) = (seeded(0), Vec::from_iter((0..36).map(|at| format!("v{at}"))));
    let levels = format!("attribute,level{}", String::from_iter((0..36).map(|at| format!("\na{},v{at}", at / 3))));
    let worths = Vec::from_iter((0..36).map(|_| random.random_range(-1.0..1.0_f64)));
    let table =
        format!("id,{},none\n1,{},6", names.join(","), Vec::from_iter(worths.iter().map(f64::to_string)).join(","));
    let plan = |options: &str| {
        planned::<Conjoint>(
            &format!("--levels l --part-worths w --products 1 {options}"),
            &[("l", &levels), ("w", &table)],
        )
    };
    let best: f64 = worths.chunks(3).map(|own| own.iter().copied().fold(f64::MIN, f64::max)).sum();
    let (found, share) = (plan("").unwrap(), 1.0 / (1.0 + f64::exp(6.0 - best)));
    assert!(
        close(objective(&found), share)
            && found.solution().bound().unwrap() >= share
            && found.solution().status() == hyp::Status::Feasible
    );
    // What the shortlist cannot meet, other combinations might.
    assert_eq!(plan("--min-share 100%").unwrap().solution().status(), hyp::Status::Unknown);
    assert_refused(plan("--frontier --base-price 1"), "too many to list");
}
