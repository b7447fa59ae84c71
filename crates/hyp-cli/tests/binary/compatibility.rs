//! Files that releases wrote. Every later release must open them as they are: add to them, and never edit them.

use std::fs;

use serde_json::Value;

use crate::run;

/// Those of 375be0f and of 68312fa.
const FOLDERS: [&str; 2] = ["compatibility", "compatibility/68312fa"];

fn result_in(folder: &str) -> Value {
    let path = format!("{}/../../testdata/{folder}/result.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn stored_problems_give_their_stored_results() {
    for folder in FOLDERS {
        let old = result_in(folder);
        for file in ["problem.json", "problem.hyp"] {
            let new = run(&["solve", &format!("{folder}/{file}"), "--json"], "").exits(0).json();
            for key in ["format", "status", "stop", "objective", "selected", "selected_names", "scenarios"] {
                assert_eq!(new[key], old[key], "{folder}/{file}: {key}");
            }
        }
    }
}

#[test]
fn stored_results_verify_start_and_deserialise() {
    for folder in FOLDERS {
        let [problem, result] = ["problem", "result"].map(|name| format!("{folder}/{name}.json"));
        run(&["check", &problem, &result], "").exits(0);
        let started = run(&["solve", &problem, "--start", &result, "--time-limit", "0", "--json"], "").exits(0).json();
        assert_eq!(started["selected"], result_in(folder)["selected"]);
        assert_eq!(serde_json::from_value::<hyp::Solution>(result_in(folder)).unwrap().status(), hyp::Status::Optimal);
    }
}

#[test]
fn stored_polynomials_are_solved() {
    let result = run(&["reduce", "polynomial", "compatibility/68312fa/polynomial.json", "--solve", "--json"], "");
    assert_eq!(result.exits(0).json()["objective_fraction"], "1/10");
}
