use std::fs;

use serde_json::json;

use crate::{Run, run};

const PRODUCTS: &str = include_str!("../../../../testdata/assort/products.csv");
const SHELF: [&str; 4] = ["--max", "width=60", "--max-per", "brand=2"];

fn assort(products: &str, options: &[&str]) -> Run {
    run(&[&["assort", "--products", "-", "--segments", "assort/segments.csv"], options].concat(), products)
}

/// The logit formula on the example's cells, for a set of products that meets [`SHELF`].
fn revenue(set: u32) -> Option<f64> {
    let rows = PRODUCTS.lines().skip(1).enumerate().filter(|(row, _)| set >> row & 1 == 1);
    let rows: Vec<Vec<&str>> = rows.map(|(_, line)| line.split(',').collect()).collect();
    let number = |row: &[&str], column: usize| row[column].parse::<f64>().unwrap();
    let fits = rows.iter().map(|row| number(row, 3)).sum::<f64>() <= 60.0
        && rows.iter().all(|row| rows.iter().filter(|other| other[2] == row[2]).count() <= 2);
    let segment = |(column, share, no_purchase): (usize, f64, f64)| {
        let earnings: f64 = rows.iter().map(|row| number(row, 1) * number(row, column)).sum();
        share * earnings / (no_purchase + rows.iter().map(|row| number(row, column)).sum::<f64>())
    };
    fits.then(|| [(5, 0.45, 1.5), (6, 0.25, 1.0), (7, 0.3, 2.0)].map(segment).iter().sum())
}

#[test]
fn the_decision_and_every_what_if_agree_with_enumeration() {
    let result = assort(PRODUCTS, &[&SHELF[..], &["--json"]].concat()).exits(0).json();
    let best =
        |admits: &dyn Fn(u32) -> bool| (0..1024).filter(|&set| admits(set)).filter_map(revenue).fold(0.0, f64::max);
    assert!((result["objective"].as_f64().unwrap() - best(&|_| true)).abs() < 1e-12);
    assert_eq!((&result["status"], &result["selected"]), (&json!("optimal"), &json!([1, 3, 8, 9])));
    for product in 0..10 {
        let answer = &result["what_if"][product];
        let expected = best(&|set| (set >> product & 1 == 1) != [1, 3, 8, 9].contains(&product));
        assert!((answer["objective"].as_f64().unwrap() - expected).abs() < 1e-12 && answer["proved"] == true);
    }
}

#[test]
fn unproved_and_impossible_what_ifs_are_marked() {
    assert!(assort(PRODUCTS, &["--keep", "decaf"]).out.contains("breaks the limits"));
    assert_eq!(assort(PRODUCTS, &["--what-if", "0", "--json"]).json().get("what_if"), None);
}

#[test]
fn conflicting_limits_are_named() {
    let conflict =
        |options: &[&str]| assort(PRODUCTS, &[options, &["--json"]].concat()).exits(0).json()["conflict"].take();
    assert_eq!(
        conflict(&["--max=width=30", "--max-per=brand=2", "--keep=Capsules,Family tin", "--max-products=4"]),
        json!({ "limits": ["total width at most 30", "keep Capsules", "keep Family tin"], "minimal": true })
    );
    assert_eq!(
        conflict(&["--min-products=5", "--max-products=1"])["limits"],
        json!(["at most 1 product", "at least 5 products"])
    );
}

#[test]
fn a_conflict_is_named_even_after_a_heuristic() {
    let result = assort(PRODUCTS, &["--min-products=5", "--max=width=20", "--method=grasp", "--restarts=2", "--json"]);
    let result = result.exits(0).json();
    assert_eq!(result["status"], "unknown");
    assert_eq!(result["conflict"]["limits"], json!(["at least 5 products", "total width at most 20"]));
    assert!(assort(PRODUCTS, &["--min-products=11"]).out.contains("This limit cannot be met"));
}

#[test]
fn the_current_revenue_keeps_its_decimals_beside_an_empty_offer() {
    assert!(assort(PRODUCTS, &["--max-products=0"]).out.contains("Current assortment    1.47096"));
}

#[test]
fn names_stay_text_in_every_output() {
    let folder = tempfile::tempdir().unwrap();
    let [page, rows, problem] =
        ["a.html", "a.csv", "a.json"].map(|name| folder.path().join(name).display().to_string());
    let products = PRODUCTS.replace("Capsules", "=<script>\u{1b}[2J");
    let printed = assort(&products, &["--report", &page, "--save-csv", &rows, "--save-problem", &problem]).exits(0).out;
    assert!(printed.contains(r"=<script>\u{1b}[2J") && !printed.contains('\u{1b}'));
    let page = fs::read_to_string(page).unwrap();
    assert!(page.contains("=&lt;script&gt;") && !page.contains("<script") && page.contains("Revenue by product"));
    assert!(fs::read_to_string(rows).unwrap().contains("\n'=<script>"));
    assert_eq!(
        run(&["solve", &problem, "--json"], "").json()["selected"],
        assort(&products, &["--json"]).json()["selected"]
    );
}

#[test]
fn bad_input_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let rows = folder.path().join("rows.csv").display().to_string();
    assort(&PRODUCTS.replace("0.45", ""), &["--save-csv", &rows]).complains(2, "row 4, column \"families\"");
    assort(PRODUCTS, &["--save-csv", &rows, "--output", &rows]).complains(2, "both write");
    assort(PRODUCTS, &["--max", "width"]).complains(2, "as in space=12.5");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    fs::write(&rows, PRODUCTS).unwrap();
    run(&["assort", "--products", &rows, "--segments", "assort/segments.csv", "--save-csv", &rows], "")
        .complains(2, "is an input");
}
