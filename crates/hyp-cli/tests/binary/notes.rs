//! What a script learns from `notes`.

use serde_json::json;

use crate::run;

#[track_caller]
fn notes(arguments: &[&str], input: &str) -> String {
    let run = run(&[arguments, &["--json"]].concat(), input);
    let notes = run.json()["notes"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|note| note.as_str().unwrap())
        .collect::<Vec<_>>()
        .join("\n");
    assert!(
        run.err.lines().filter_map(|line| line.strip_prefix("note: ")).all(|notice| notes.contains(notice)),
        "{run:#?}"
    );
    notes
}

#[test]
fn every_notice_is_in_the_result() {
    assert!(notes(&["densest", "-"], "a b\nb a").contains("dropped 1 duplicate edge"));
    let tables =
        ["locate", "--customers", "-", "--sites", "locate/sites.csv", "--competitors", "locate/competitors.csv"];
    let options =
        ["--open", "1", "--beta", "1", "--column", "demand=n", "--size-exponent", "0.5", "--coordinates", "plane"];
    assert!(
        notes(&[&tables[..], &options].concat(), "name,x,y,n\nTotal,,,9\na,1,1,4\nb,2,2,5").contains("holds totals")
    );
}

#[test]
fn an_infeasible_model_names_its_cause() {
    let model = "max (p + q) / (p + q + r)\nst\n p + q + r <= 1\n q - r <= 5\n both: p + 2 q >= 3";
    let result = run(&["solve", "-", "--json"], model).json();
    assert_eq!(result["conflict"], json!({ "limits": ["at most 1 selected", "both"], "minimal": true }));
    assert_eq!(result["notes"], json!(["These constraints conflict: at most 1 selected; both."]));
    assert!(notes(&["solve", "-"], "max p / (-2 - p)").contains("`denominators nonzero`"));
}

#[test]
fn a_product_of_variables_is_solved_directly_and_by_its_reduction() {
    let model = "max (1 + 5 p q) / (3 + p)";
    assert_eq!(run(&["solve", "-", "--json"], model).json()["objective"], 1.5);
    assert_eq!(run(&["reduce", "polynomial", "-", "--solve", "--json"], model).json()["objective_fraction"], "3/2");
}

#[test]
fn a_reduction_notes_the_denominator_rule_as_a_solve_does() {
    for command in
        [&["solve", "-"][..], &["reduce", "to-polynomial", "-", "--solve"], &["reduce", "cardinality", "-", "--solve"]]
    {
        assert!(notes(command, "max (a + 2 b) / (a + b)").contains("denominator rule"), "{command:?}");
    }
}

#[test]
fn several_prices_are_one_product() {
    let products = "product,price,revenue,all\ntea,2,1,2\ntea,3,2,1\nrye,4,3,1";
    let folder = tempfile::tempdir().unwrap();
    let segments = folder.path().join("segments.csv");
    std::fs::write(&segments, "segment,share,no_purchase\nall,1,1").unwrap();
    let run = run(&["assort", "--products", "-", "--segments", segments.to_str().unwrap(), "--one-price"], products);
    assert!(run.out.starts_with("Offer 2 of 2 products"), "{run:#?}");
}
