use hyp_plan::{Locate, Plan};

use crate::{assert_refused, close, objective, planned};

const CUSTOMERS: &str = "name,x,y,demand\nA,0,0,30";
const SITES: &str = "name,x,y\nS,1,0";
const COMPETITORS: &str = "name,x,y\nK,0,1";

pub fn read([customers, sites, competitors]: [&str; 3], options: &str) -> Result<Plan, String> {
    planned::<Locate>(
        &format!("--customers c --sites s --competitors k --max-open 1 {options}"),
        &[("c", &customers), ("s", &sites), ("k", &competitors)],
    )
}

fn huff(tables: [&str; 3], options: &str) -> Result<f64, String> {
    read(tables, &format!("--decay power {options}")).map(|plan| objective(&plan))
}

#[test]
fn the_decay_has_no_silent_default_and_the_result_states_it() {
    assert_refused(read([CUSTOMERS, SITES, COMPETITORS], ""), "--beta: this decides the answer");
    let text = read(
        [CUSTOMERS, SITES, COMPETITORS].map(|own| own.replace("x,y", "lon,lat")).each_ref().map(String::as_str),
        "--beta 0.1",
    )
    .unwrap()
    .to_text();
    assert!(text.contains("where d is the distance in kilometres. It halves every 6.93 kilometres."), "{text}");
}

#[test]
fn a_named_column_prevails_and_a_missing_one_is_explained() {
    let census = ["Census\ntract,x,y,demand,POP90\nA,0,0,1,30", SITES, COMPETITORS];
    assert_eq!(huff(census, "--column demand=pop90 --column customers.name=tract"), Ok(15.0));
    assert_refused(
        huff(["name,x,y,POP90\nA,0,0,30", SITES, COMPETITORS], ""),
        "\"POP90\"]; name one with --column customers.demand=HEADING",
    );
    assert_refused(
        huff(["name,x,y,population,households\nA,0,0,30,12", SITES, COMPETITORS], ""),
        "could each be the demand",
    );
}

#[test]
fn a_size_is_used_for_all_sites_or_for_none() {
    let sized = [CUSTOMERS, "name,x,y,Floor area\nS,1,0,9", "name,x,y,Floor area\nK,0,1,16"];
    assert_refused(huff(sized, ""), "\"Floor area\" looks like a size");
    assert!(close(huff(sized, "--column attractiveness=floor~area --size-exponent 0.5").unwrap(), 30.0 * 3.0 / 7.0));
    assert_eq!([huff(sized, "--ignore floor~area"), huff(sized, "--size-exponent 0")], [Ok(15.0), Ok(15.0)]);
    assert_refused(
        huff([CUSTOMERS, "name,x,y,attractiveness\nS,1,0,9", COMPETITORS], ""),
        "k: row 1: s has an attractiveness and this table has none",
    );
    assert_refused(
        huff([CUSTOMERS, SITES, "name,x,y,atractiveness\nK,0,1,2"], ""),
        "--column competitors.attractiveness=atractiveness",
    );
}

#[test]
fn rows_need_no_names_and_may_share_one() {
    for customers in
        [",x,y,population\n0,0,0,10\n1,0,0,20", "x,y,demand\n0,0,10\n0,0,20", "name,x,y,demand\nA,0,0,10\nA,0,0,20"]
    {
        let plan = read([customers, SITES, "name,x,y\nChain,0,1\nChain,-1,0"], "--decay power").unwrap();
        assert!(close(objective(&plan), 10.0) && plan.to_json()["competitors"][1]["name"] == "Chain (row 3)");
    }
}

#[test]
fn pasted_coordinates_do_not_tell_the_decimal_mark_of_a_demand() {
    let demand = |customers| huff([customers, SITES, COMPETITORS], "").map(|half| 2.0 * half);
    assert_refused(demand("x;y;demand\n0.5;0.5;1.800"), "--decimal");
    assert_eq!(
        [demand("x;y;demand\n0,5;0,5;1.800"), demand("x,y,demand\n0.5,0.5,\"1,800\"")],
        [Ok(1800.0), Ok(1800.0)]
    );
}

#[test]
fn a_region_among_its_districts_is_refused() {
    let customers = "name,x,y,demand\nA,0,0,3011\nB,2,0,5207\nLand,1,1,19459\nC,0,2,4103\nD,2,2,7138";
    assert_refused(huff([customers, SITES, COMPETITORS], ""), "row 4");
    assert!(
        huff([customers, SITES, COMPETITORS], "--totals drop").unwrap()
            < huff([customers, SITES, COMPETITORS], "--totals keep").unwrap()
    );
}

#[test]
fn a_customer_on_a_site_needs_a_least_distance_under_power_decay() {
    let on_top = ["name,x,y,demand\nA,1,0,30", SITES, "name,x,y\nK,3,0"];
    assert_refused(huff(on_top, ""), "c: row 2, column \"name\": \"A\" is at distance 0 from \"S\" (s, row 2)");
    assert!(close(huff(on_top, "--min-distance 1").unwrap(), 24.0));
}

#[test]
fn a_district_with_no_demand_has_no_share() {
    let plan = read(
        ["name,x,y,demand,district\nA,0,0,30,North\nB,0,0,0,South", SITES, COMPETITORS],
        "--beta 1 --min-share-per district=10%",
    )
    .unwrap();
    assert!(plan.solution().choice().is_some() && !plan.to_text().contains("NaN") && !plan.to_html().contains("NaN"));
}
