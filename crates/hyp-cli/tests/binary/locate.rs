use std::fs;

use serde_json::json;

use crate::{Run, run};

const SITES: &str = include_str!("../../../../testdata/locate/sites.csv");

fn locate(sites: &str, options: &[&str]) -> Run {
    let tables = ["locate", "--customers=locate/customers.csv", "--sites=-", "--competitors=locate/competitors.csv"];
    let beta = if options.iter().any(|own| own.starts_with("--beta")) { &[][..] } else { &["--beta=1"] };
    run(&[&tables, options, beta].concat(), sites)
}

/// The three numbers after each name.
fn places(table: &str) -> Vec<[f64; 3]> {
    table
        .lines()
        .skip(1)
        .map(|line| [1, 2, 3].map(|column| line.split(',').nth(column).unwrap().parse().unwrap()))
        .collect()
}

/// The demand at the example's open site and at two candidates.
fn captured(pair: [usize; 2], decay: fn(f64) -> f64) -> f64 {
    let (sites, rivals) = (places(SITES), places(include_str!("../../../../testdata/locate/competitors.csv")));
    let customer = |[x, y, demand]: [f64; 3]| {
        let pull = |site: &[f64; 3]| site[2] * decay((site[0] - x).hypot(site[1] - y));
        let own: f64 = [0, pair[0], pair[1]].iter().map(|&site| pull(&sites[site])).sum();
        demand * own / (own + rivals.iter().map(pull).sum::<f64>())
    };
    places(include_str!("../../../../testdata/locate/customers.csv")).into_iter().map(customer).sum()
}

#[test]
fn both_decays_agree_with_enumeration() {
    for (name, decay) in [("exponential", (|d| (-d).exp()) as fn(f64) -> f64), ("power", |d| 1.0 / d)] {
        let result = locate(SITES, &["--open", "2", "--decay", name, "--json"]).exits(0).json();
        let pairs = (1..8).flat_map(|first| (1..first).map(move |second| [first, second]));
        let best = pairs.map(|pair| captured(pair, decay)).fold(0.0, f64::max);
        assert!((result["objective"].as_f64().unwrap() / best - 1.0).abs() < 1e-12 && result["status"] == "optimal");
        let new: f64 = result["captured_demand"].as_array().unwrap().iter().filter_map(|demand| demand.as_f64()).sum();
        assert!((new + result["existing"][0]["after"].as_f64().unwrap() - best).abs() < 1e-8);
    }
}

#[test]
fn a_condensed_search_reports_the_true_demand_under_a_true_bound() {
    let solve = |options: &[&str]| locate(SITES, &[&["--open", "2", "--json"], options].concat());
    let optimum = solve(&[]).exits(0).json()["objective"].as_f64().unwrap();
    let result = solve(&["--max-pulls", "20", "--sweep"]).exits(0).json();
    for result in [&result, result["sweep"].as_array().unwrap().last().unwrap()] {
        let pair = [0, 1].map(|index| result["selected"][index].as_u64().unwrap() as usize + 1);
        assert!((result["objective"].as_f64().unwrap() / captured(pair, |d| (-d).exp()) - 1.0).abs() < 1e-12);
        assert!(result["status"] == "feasible" && result["bound"].as_f64().unwrap() > optimum);
    }
    assert!(result["notes"][0].as_str().unwrap().contains("condensed"));
    assert_eq!(solve(&["--max-pulls", "20", "--gap", "0.9"]).exits(0).json()["status"], "optimal");
    solve(&["--max-pulls", "20", "--top", "2"]).exits(2);
}

#[test]
fn a_budget_that_is_too_small_is_named() {
    let result = locate(SITES, &["--open=3", "--budget=500", "--drop=Campus Gate", "--json"]).exits(0).json();
    assert_eq!(result["conflict"]["limits"], json!(["exactly 3 sites", "total cost at most 500"]));
}

#[test]
fn mistakes_that_span_tables_and_options_are_explained() {
    locate(SITES, &["--drop=Market Square"]).complains(2, "row 2, column \"site\": this site is already open");
    locate(&SITES.replace("x,y", "lon,lat"), &[])
        .complains(0, "customers.csv: row 1: its coordinates are taken to be in the system of");
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("problem.json");
    locate(SITES, &["--max-pulls=20", "--top=2", "--save-problem", saved.to_str().unwrap()])
        .complains(2, "raise --max-pulls");
    assert!(!saved.exists());
}

#[test]
fn the_page_has_the_map_and_the_sweep_with_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("town.html").display().to_string();
    let result = locate(&SITES.replace("Campus", "</svg><img>"), &["--open=3", "--sweep", "--json", "--report", &page]);
    assert_eq!(result.exits(0).json()["sweep"].as_array().unwrap().len(), 4);
    let page = fs::read_to_string(page).unwrap();
    assert_eq!((page.matches("--share:").count(), page.matches("class=\"new\"").count()), (12, 3 + 1));
    assert!(
        page.contains("The best at each size")
            && page.contains("&lt;/svg&gt;&lt;img&gt; Gate")
            && !page.contains("<img")
    );
}

#[test]
fn a_capture_file_is_read_as_it_is() {
    let blocks = "2 2 1\n10 20\n-4 -8\n-9 -9\n-2 -4\n".repeat(2);
    let result = run(&["locate", "--capture=-", "--beta=3", "--alpha=0.5", "--open=1", "--json"], blocks);
    let result = result.complains(0, "a second block").json();
    assert_eq!((&result["objective"], &result["selected_names"]), (&json!(15.0), &json!(["site 2"])));
}
