use hyp_io::Error;
use hyp_io::planning::{
    AssortmentOptions, LocationOptions, LocationPlan, LocationTables, read_assortment, read_location,
};
use hyp_models::Decay;

use crate::{PRODUCTS, SEGMENTS, assert_refused, file, products};

const CUSTOMERS: &str = "name,x,y,demand\nA,0,0,30";
const SITES: &str = "name,x,y,Floor area\nS,1,0,9";
const COMPETITORS: &str = "name,x,y,Floor area\nK,0,1,16";

fn pairs(columns: &[&str]) -> Vec<(String, String)> {
    columns
        .iter()
        .filter_map(|pair| pair.split_once('='))
        .map(|(role, heading)| (role.into(), heading.into()))
        .collect()
}

fn read([customers, sites, competitors]: [&str; 3], columns: &[&str], exponent: f64) -> Result<LocationPlan, Error> {
    let mut options = LocationOptions::default();
    (options.decay, options.columns, options.size_exponent) = (Decay::Power(2.0), pairs(columns), exponent);
    read_location(LocationTables::new(file("c", customers), file("s", sites), file("k", competitors)), &options)
}

#[track_caller]
fn assert_captures(plan: &LocationPlan, expected: f64) {
    assert!((plan.model.problem().evaluate(&[0]).unwrap().objective() - expected).abs() < 1e-12);
}

#[test]
fn a_named_column_prevails_over_the_usual_one() {
    let customers = "Census\ntract,x,y,demand,POP90\nA,0,0,1,30";
    assert_captures(
        &read([customers, SITES, COMPETITORS], &["demand=pop90", "customers.name=tract"], 1.0).unwrap(),
        15.0,
    );
    let mut options = AssortmentOptions::default();
    options.columns = pairs(&["revenue=margin", "segments.name=who", "no_purchase=none"]);
    let tables =
        (PRODUCTS.replace("revenue", "margin"), SEGMENTS.replace("segment", "who").replace("no_purchase", "none"));
    let plan = read_assortment(file("p", tables.0), file("s", tables.1), &options).unwrap();
    assert_eq!(plan.model.problem(), products(PRODUCTS).unwrap().model.problem());
}

#[test]
fn a_missing_or_misnamed_column_is_explained() {
    let tables = [CUSTOMERS, SITES, COMPETITORS];
    let lacking = ["name,x,y,POP90\nA,0,0,30", SITES, COMPETITORS];
    assert_refused(
        read(lacking, &[], 1.0),
        "[\"name\", \"x\", \"y\", \"POP90\"]; name one with --column demand=HEADING",
    );
    assert_refused(read(lacking, &["demand=POP99"], 1.0), "there is no column \"POP99\"");
    assert_refused(read(tables, &["size=sqm"], 1.0), "no table with that role has a column \"sqm\"");
    assert_refused(read(tables, &["sites.size=sqm"], 1.0), "s: row 1: there is no column \"sqm\"");
    assert_refused(read(tables, &["demnad=x"], 1.0), "did you mean \"demand\"?");
    assert_refused(read(tables, &["times.site=x"], 1.0), "the tables are customers, sites, competitors");
}

#[test]
fn a_size_is_pointed_out_or_raised_to_the_exponent() {
    let tables = [CUSTOMERS, SITES, COMPETITORS];
    assert!(read(tables, &[], 1.0).unwrap().notices[0].contains("\"Floor area\" is unused"));
    let plan = read(tables, &["attractiveness=floor area"], 0.5).unwrap();
    assert_captures(&plan, 30.0 * 3.0 / 7.0);
    assert_eq!(plan.notices, [""; 0]);
}

#[test]
fn rows_need_no_names_and_may_share_one() {
    for customers in
        [",x,y,population\n0,0,0,10\n1,0,0,20", "x,y,demand\n0,0,10\n0,0,20", "name,x,y,demand\nA,0,0,10\nA,0,0,20"]
    {
        let plan = read([customers, "name,x,y\nS,1,0", "name,x,y\nChain,0,1\nChain,-1,0"], &[], 1.0).unwrap();
        assert_captures(&plan, 10.0);
        assert_eq!(plan.model.competitor_names(), ["Chain (row 2)", "Chain (row 3)"]);
    }
    let plan = products("Name,SKU,revenue,all\nTea,t1,1,1\nTea,t2,2,1").unwrap();
    assert_eq!(plan.model.problem().variable_names().unwrap(), ["t1", "t2"]);
}
