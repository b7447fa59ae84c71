//! Products of variables under every command, `.nl` files, and AMPL's protocol.

use std::fs;

use serde_json::json;

use crate::{Run, hyp, run, start};

const PRODUCTS: &str = "max (1 + 4 a b + c) / (2 + a + b (1 - c))\nsubject to\n a * c <= 0";

#[test]
fn results_speak_of_the_variables_alone() {
    let methods = ["auto", "exact", "grasp"].into_iter().chain(hyp::HAS_HIGHS.then_some("milp"));
    for method in methods {
        let result = run(&["solve", "-", "--json", "--method", method], PRODUCTS).exits(0).json();
        assert_eq!((&result["objective"], &result["selected_names"]), (&json!(1.25), &json!(["a", "b"])), "{method}");
    }
    let ranked = run(&["solve", "-", "--json", "--top", "9"], PRODUCTS).exits(0).json();
    assert_eq!(ranked["top"].as_array().unwrap().len(), 6);
    assert!(run(&["solve", "-", "--report", "-"], PRODUCTS).exits(0).out.contains("Select 2 of 3 variables"));
    run(&["solve", "-", "--method", "grasp-paper"], PRODUCTS).complains(2, "cannot handle products of variables");

    let infeasible = run(&["solve", "-", "--json"], format!("{PRODUCTS}\n a c >= 1")).json();
    assert_eq!(infeasible["conflict"]["limits"], json!(["a * c <= 0", "a * c >= 1"]));
}

#[test]
fn the_conditions_on_denominators_know_products() {
    for (denominator, positive, nonzero) in
        [("1 - a b + a", "yes", "yes"), ("1 - 2 a b", "no", "yes"), ("1 - a b", "no", "no")]
    {
        let findings = run(&["check", "-", "--conditions", "--json"], format!("max a / ({denominator})")).json();
        assert_eq!(findings["positive_denominators"]["answer"], positive, "{denominator}");
        assert_eq!(findings["nonzero_denominators"]["answer"], nonzero, "{denominator}");
    }
}

#[test]
fn an_nl_file_is_solved_with_its_names() {
    let result = run(&["solve", "menu.nl", "--json"], "").exits(0).json();
    assert_eq!(result["selected_names"], json!(["tea", "cake", "pots+1"]));
    assert_eq!(result["values"], json!({"t": 4.4, "pots": 1.0}));
}

#[test]
fn the_protocol_writes_a_solution_beside_the_stub() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("at.1.nl"), include_str!("../../../../testdata/menu.nl")).unwrap();
    let stub = folder.path().join("at.1");
    let solution = |options: &str, arguments: &[&str]| {
        let mut command = hyp(&[stub.to_str().unwrap(), "-AMPL"]);
        Run::of(start(command.args(arguments).env("hyp_options", options), "")).exits(0);
        fs::read_to_string(folder.path().join("at.1.sol")).unwrap().split_once("\n\n").unwrap().1.replace('\n', " ")
    };
    assert_eq!(solution("", &[]), "Options 3 1 1 0 2 0 4 4 4.4 1.0 1.0 1.0 objno 0 0 ");
    assert!(solution("method grasp timelim=9", &["restarts=3"]).ends_with("objno 0 400 "));
    // With no time, there may or may not be a first selection.
    let stopped = solution("timelim=9", &["timelim=0"]);
    assert!(stopped.ends_with("objno 0 402 ") || stopped.ends_with(" 4 0 objno 0 472 "), "{stopped}");
    run(&[stub.to_str().unwrap(), "-AMPL", "threads=many"], "").complains(2, "invalid value 'many'");
    assert!(run(&["-v"], "").exits(0).out.starts_with("hyp 0."));
}
