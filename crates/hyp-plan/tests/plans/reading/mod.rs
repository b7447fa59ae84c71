//! A planner's tables, in the forms that people save.

mod assortment;
mod capture;
mod geography;
mod location;
mod numbers;
mod sales;
mod text;
mod totals;
mod travel_times;
mod visits;
mod workbook;
mod worths;

use hyp_plan::{Assort, Plan};

use crate::planned;

const PRODUCTS: &str = "product,revenue,all\nCafé noir,1234.5,0.5\nTea,2.25,1.5\n";
const SEGMENTS: &str = "segment,share,no_purchase\nall,1,1\n";

fn products_with(content: impl AsRef<[u8]>, options: &str) -> Result<Plan, String> {
    planned::<Assort>(
        &format!("--products p.csv --segments s.csv {options}"),
        &[("p.csv", &content), ("s.csv", &SEGMENTS)],
    )
}

fn products(content: impl AsRef<[u8]>) -> Result<Plan, String> {
    products_with(content, "")
}

fn revenues(plan: &Plan) -> Vec<f64> {
    let ratio = &plan.problem().ratios().unwrap()[0];
    (0..plan.problem().variables())
        .map(|own| ratio.numerator().coefficient(own) / ratio.denominator().coefficient(own))
        .collect()
}

#[track_caller]
fn assert_reads_as_clean(content: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let plan = products(content).unwrap_or_else(|error| panic!("{error} in {shown:?}"));
    assert_eq!(plan.problem(), products(PRODUCTS).unwrap().problem(), "{shown:?}");
}
