//! Goals, floors, stores and conjoint studies.

use std::fs;

use serde_json::{Value, json};

use super::{Run, run};

const PRODUCTS: &str = "assort --products assort/products.csv";
const TOWN: &str =
    "locate --customers locate/customers.csv --sites locate/sites.csv --competitors locate/competitors.csv --beta 1";
const STUDY: &str =
    "conjoint --part-worths conjoint/part-worths.csv --forbidden conjoint/forbidden.csv --rivals conjoint/rivals.csv";

pub fn line(words: &str, input: &str) -> Run {
    run(&words.split(' ').collect::<Vec<_>>(), input)
}

fn result(words: &str, input: &str) -> Value {
    line(&format!("{words} --json"), input).exits(0).json()
}

#[test]
fn a_worst_case_under_a_floor_is_solved_listed_and_checked() {
    let solved = result("solve floor.hyp --top 5", "");
    assert_eq!(solved["scenarios"], json!([{ "name": "dry", "value": 3.25 }, { "name": "wet", "value": 3.5 }]));
    assert_eq!(
        Vec::from_iter(solved["top"].as_array().unwrap().iter().map(|own| &own["selected"])),
        [&json!([0, 2]), &json!([0, 1]), &json!([1, 2])]
    );
    line("check floor.hyp - --global", &solved.to_string()).exits(0);
    line("check floor.hyp -", &solved.to_string().replace("3.5", "3.6")).complains(1, "the scenarios' values");
    line("check floor.hyp --point a", "").complains(1, "share");
    assert_eq!(result("solve floor.hyp --sweep", "")["sweep"][1]["status"], "infeasible");
    let methods = ["exact", "grasp"].into_iter().chain(hyp::HAS_HIGHS.then_some("milp"));
    methods.for_each(|method| assert_eq!(result(&format!("solve floor.hyp --method {method}"), "")["objective"], 3.25));
}

#[test]
fn what_cannot_keep_a_limit_on_ratios_refuses_it() {
    let limited = "max a + b\nst\n mean: (a + 3 b) / (1 + a + b) <= 1\n a + b = 1";
    for command in ["solve - --method grasp-paper", "reduce unique -", "reduce unconstrained -"] {
        line(command, limited).complains(2, "ratio");
        line(command, "max min(a, b)\nst\n a + b = 1").complains(2, "worst");
    }
    assert_eq!(result("reduce cardinality - --solve", limited)["selected_names"], json!(["a"]));
}

#[test]
fn the_cheapest_sites_for_a_target_are_a_point_of_the_frontier() {
    let cheapest = result(&format!("{TOWN} --target-share 60% --cost cost"), "");
    let frontier = result(&format!("{TOWN} --frontier share,cost --points 100"), "");
    let points = frontier["frontier"]["points"].as_array().unwrap();
    let last = points.iter().rfind(|point| point["measures"]["share"].as_f64() >= Some(0.6)).unwrap();
    assert_eq!((&cheapest["objective"], &cheapest["selected"]), (&json!(1340.0), &last["selected"]));
}

#[test]
fn a_floor_for_one_district_moves_the_sites_and_can_conflict() {
    let free = result(&format!("{TOWN} --open 1"), "");
    let floored = result(&format!("{TOWN} --open 1 --min-share-per district:South=30%"), "");
    assert_eq!(
        [&free["selected_names"], &floored["selected_names"]],
        [&json!(["Campus Gate"]), &json!(["Retail Park"])]
    );
    let failed = line(&format!("{TOWN} --open 1 --min-share-per district=45%"), "").exits(0).out;
    assert!(failed.contains("These limits conflict") && failed.contains("What can be reached"), "{failed}");
}

#[test]
fn goals_that_do_not_go_together_are_named() {
    for (options, cause) in [
        ("--target-share 40", "from 0 to 1"),
        ("--cost width", "it needs --target-share"),
        ("--target-share 0.4 --fixed-cost 1", "--min-share"),
        ("--frontier share,share", "the same"),
        ("--frontier widht", "width"),
        ("--scenarios wet", "wet"),
        ("--stores assort/stores.csv --min-share 0.5", "no floor"),
    ] {
        line(&format!("{PRODUCTS} --segments assort/segments.csv {options}"), "").complains(2, cause);
    }
}

#[test]
fn segments_may_be_rows_of_utilities() {
    let folder = tempfile::tempdir().unwrap();
    let products = folder.path().join("products.csv");
    fs::write(&products, "product,revenue\ntea,2\ncocoa,6").unwrap();
    let solved = result(
        &format!("assort --products {} --segments - --utilities", products.display()),
        "respondent,tea,cocoa,none\nr1,0,0,0\nr2,5,0,0",
    );
    assert_eq!((&solved["selected_names"], &solved["objective"]), (&json!(["cocoa"]), &json!(3.0)));
}

#[test]
fn stores_keep_their_limits_within_one_range() {
    let stores = format!("{PRODUCTS} --segments assort/segments.csv --stores assort/stores.csv --max-products 4");
    let solved = result(&format!("{stores} --max-per-store 2"), "");
    let range = solved["range"].as_array().unwrap();
    for offered in solved["stores"].as_array().unwrap().iter().map(|store| store["offered"].as_array().unwrap()) {
        assert!(offered.len() == 2 && offered.iter().all(|product| range.contains(product)) && range.len() <= 4);
    }
    assert_eq!(result(&format!("{stores} --min-products 5"), "")["conflict"]["limits"].as_array().unwrap().len(), 2);
}

#[test]
fn a_conjoint_line_avoids_forbidden_levels() {
    let solved = result(&format!("{STUDY} --levels conjoint/levels.csv --products 30"), "");
    // 36 combinations, of which 6 are small and of glass, 6 are cheap with a thermostat, and one is both.
    assert_eq!(solved["purchase_probabilities"].as_array().unwrap().len(), 25);
    // They are ten designs at several prices.
    assert_eq!(solved["selected"].as_array().unwrap().len(), 10);
}

#[test]
fn a_studys_totals_and_remarks_are_no_data() {
    let study = "conjoint --levels conjoint/levels.csv --products 1 --goal profit --coding dummy";
    let header = "respondent,1.7 l,steel,glass,thermostat,price 40,price 60,none\nA,1,1,0,2,-1,-2,0\nB,0,1,2,1,-2,-4,1";
    let objective =
        |rows: &str| result(&format!("{study} --part-worths -"), &format!("{header}{rows}"))["objective"].clone();
    assert_eq!(objective("\nTotal,1,2,2,3,-3,-6,1"), objective(""));
    line(&format!("{study} --part-worths -"), &format!("{header}\nAverage,0.5,1,1,1.5,-1.5,-3,0.5"))
        .complains(2, "summary");
    let forbidding =
        |table: &str| line(&format!("{study} --part-worths conjoint/part-worths.csv --forbidden -"), table);
    assert!(forbidding("body,price,Remarks\nglass,25,too dear to make").exits(0).out.contains("of 32 combinations"));
    forbidding("body,prize\nglass,25").complains(2, "did you mean \"price\"");
}

#[test]
fn sites_and_customers_are_saved_for_a_map() {
    let folder = tempfile::tempdir().unwrap();
    let [sites, customers] = ["sites.csv", "customers.geojson"].map(|name| folder.path().join(name));
    let solved = result(
        &format!("{TOWN} --open 1 --save-sites {} --save-customers {}", sites.display(), customers.display()),
        "",
    );
    let layer: Value = serde_json::from_slice(&fs::read(&customers).unwrap()).unwrap();
    let features = layer["features"].as_array().unwrap();
    let captured: f64 = features.iter().map(|own| own["properties"]["captured_demand"].as_f64().unwrap()).sum();
    assert!((captured - solved["objective"].as_f64().unwrap()).abs() < 1e-6);
    assert_eq!(features[1]["geometry"]["coordinates"], json!([1.2, 3.0]));
    assert!(fs::read_to_string(&sites).unwrap().contains("\nCampus Gate,new,0,"));
    line(&format!("{TOWN} --save-sites locate/sites.csv"), "").complains(2, "would be overwritten");
    line(&format!("{TOWN} --save-sites {0} --save-csv {0}", sites.display()), "").complains(2, "both write");
}
