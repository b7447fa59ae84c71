//! Files and a program from release 0.1. Every later release must pass these unchanged: add to them, never edit them.

#[path = "../../../../testdata/compatibility/embedding.rs"]
mod embedding;

use serde_json::Value;

use crate::run;

const RESULT: &str = include_str!("../../../../testdata/compatibility/result.json");

#[test]
fn old_problems_give_the_old_result_with_all_its_keys() {
    let old: Value = serde_json::from_str(RESULT).unwrap();
    for file in ["compatibility/problem.json", "compatibility/problem.hyp"] {
        let options = "--method exact --time-limit 60 --gap 1e-9 --threads 1 --seed 7 --json --quiet";
        let arguments: Vec<_> = ["solve", file].into_iter().chain(options.split(' ')).collect();
        let new = run(&arguments, "").exits(0).json();
        for key in ["format", "status", "stop", "objective", "selected", "selected_names", "method", "seed"] {
            assert_eq!(new[key], old[key], "{key}");
        }
        assert!(["bound", "gap", "seconds", "seconds_to_best"].iter().all(|key| new[key].is_f64()));
    }
}

#[test]
fn an_old_result_still_verifies_starts_and_deserialises() {
    run(&["check", "compatibility/problem.json", "compatibility/result.json"], "").exits(0);
    run(&["solve", "compatibility/problem.json", "--start", "compatibility/result.json"], "").exits(0);
    assert_eq!(serde_json::from_str::<hyp::Solution>(RESULT).unwrap().status(), hyp::Status::Optimal);
}

#[test]
fn an_old_program_still_compiles_and_runs() {
    embedding::main().unwrap();
}

#[test]
fn what_the_readers_return_still_crosses_threads_and_panics() {
    fn crosses<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    crosses::<(hyp_io::planning::AssortmentPlan, hyp_io::planning::LocationPlan)>();
}
