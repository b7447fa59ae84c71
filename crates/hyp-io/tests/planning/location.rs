use hyp_io::Error;
use hyp_io::planning::{Bound, LocationOptions, LocationPlan, LocationTables, Rule, read_location};
use hyp_models::{Decay, Surface};

use crate::{assert_refused, file};

const CUSTOMERS: &str = "name,x,y,demand\nA,0,0,30\nB,6,0,60\n";
const SITES: &str = "site,x,y,cost,open\nold,8,0,,yes\nnear,2,0,5,\nfar,5,0,7,no\n";
const COMPETITORS: &str = "competitor,x,y\nrival,4,0\n";

fn tables(customers: &str, sites: &str, competitors: &str) -> LocationTables {
    LocationTables::new(file("c.csv", customers), file("s.csv", sites), file("k.csv", competitors))
}

fn huff(tables: LocationTables, min_distance: f64) -> Result<LocationPlan, Error> {
    let mut options = LocationOptions::default();
    (options.decay, options.min_distance) = (Decay::Power(1.0), min_distance);
    options.rules.push(Rule::Total("cost".into(), Bound::AtMost(6.0)));
    read_location(tables, &options)
}

#[test]
fn open_sites_are_no_candidates_and_cost_nothing() {
    let model = huff(tables(CUSTOMERS, SITES, COMPETITORS), 0.0).unwrap().model;
    assert_eq!(model.problem().variable_names().unwrap(), ["near", "far"]);
    assert_eq!(model.existing_names(), ["old"]);
    let expected = 30.0 * (4.0 + 1.0) / 7.0 + 60.0 * (1.0 + 2.0) / 5.0;
    assert!((model.problem().evaluate(&[0]).unwrap().objective() - expected).abs() < 1e-12);
    assert!(model.problem().evaluate(&[1]).is_err());
}

#[test]
fn a_customer_on_a_site_needs_a_least_distance_under_power_decay() {
    let on_top = || tables("name,x,y,demand\nA,2,0,30", SITES, COMPETITORS);
    assert_refused(
        huff(on_top(), 0.0),
        "c.csv: row 2, column \"name\": \"A\" is at distance 0 from \"near\" (s.csv, row 3)",
    );
    let drawn = huff(on_top(), 1.0).unwrap().model.catchment(&[0]).unwrap().candidates()[0];
    assert!((drawn - 18.0).abs() < 1e-12);
}

#[test]
fn all_tables_need_the_same_kind_of_coordinates() {
    let on_earth = |table: &str| table.replace(",x,y", ",Latitude,Lng");
    let plan = huff(tables(&on_earth(CUSTOMERS), &on_earth(SITES), &on_earth(COMPETITORS)), 0.0).unwrap();
    assert_eq!(plan.map.unwrap().surface, Surface::Earth);
    assert_refused(
        huff(tables(CUSTOMERS, SITES, &on_earth(COMPETITORS)), 0.0),
        "k.csv: row 1: it has lat and lon, but c.csv has x and y",
    );
    let swapped = tables("name,lat,lon,demand\nA,139.7,35.7,1", &on_earth(SITES), &on_earth(COMPETITORS));
    assert_refused(huff(swapped, 0.0), "row 2, column \"lat\": expected a latitude");
}

#[test]
fn a_misspelt_optional_column_gets_a_notice() {
    let plan = huff(tables(CUSTOMERS, SITES, "name,x,y,atractiveness\nrival,4,0,2"), 0.0).unwrap();
    assert!(plan.notices[0].ends_with("did you mean \"atractiveness\"?"));
}

#[test]
fn names_may_have_any_heading() {
    let plan = huff(tables(&CUSTOMERS.replace("name", "Postcode"), SITES, COMPETITORS), 0.0).unwrap();
    assert!(plan.notices[0].ends_with("the names are taken from \"Postcode\""));
}
