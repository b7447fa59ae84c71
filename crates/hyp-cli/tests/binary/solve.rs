use std::collections::HashSet;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use crate::checker::{assert_proves, assert_true, ranking, selected, small_problem};
use crate::{Run, hyp, run, start};

fn problems(seed: u64, count: usize) -> impl Iterator<Item = Value> {
    let mut random = Random::seed_from_u64(seed);
    (0..count).map(move |_| small_problem(&mut random))
}

fn solve(problem: &Value, options: &[&str]) -> Value {
    run(&[&["solve", "-", "--json"], options].concat(), problem).exits(0).json()
}

#[test]
fn the_papers_example_has_its_known_minimum_in_both_forms() {
    for file in ["example.json", "example.hyp"] {
        let run = run(&["solve", file, "--json", "--quiet"], "").exits(0);
        let result = run.json();
        assert_eq!(
            [&result["status"], &result["objective"], &result["selected"]],
            [&json!("optimal"), &json!(0.1), &json!([1])]
        );
        assert_eq!(run.err, "");
    }
}

#[test]
fn the_summary_names_the_selection() {
    let out = run(&["solve", "bakery.hyp"], "").exits(0).out;
    assert!(out.contains("brownie, cheesecake, lemon tart (3 of 5)") && out.contains("optimal"), "{out}");
    let out = run(&["solve", "-"], r#"maximize "a\u001b[2J""#).exits(0).out;
    assert!(out.contains(r"a\u{1b}[2J") && !out.contains('\u{1b}'), "{out}");
}

#[test]
fn the_summary_says_when_the_denominator_rule_can_exclude() {
    for (model, excludes) in [
        ("max x / (1 + x - y)", true),
        ("max x / (2 - x - y)", true),
        ("max x / (2 - x - y) subject to x + y <= 1", false),
        ("max x / (x + y)", true),
        ("max x / (x + y) subject to x + y >= 1", false),
        ("max (x + z) / (x + y) subject to x + y + z >= 1", true),
        ("denominators nonzero; max x / (-1 - y)", false),
        ("denominators nonzero; max x / (1 - y)", true),
    ] {
        assert_eq!(run(&["solve", "-"], model).exits(0).out.contains("denominator rule"), excludes, "{model}");
    }
}

#[test]
fn proofs_agree_with_brute_force() {
    for problem in problems(1, 40) {
        let ranking = ranking(&problem);
        for method in ["auto", "exact"] {
            assert_proves(&problem, &solve(&problem, &["--method", method]), ranking.first().map(|(_, value)| value));
        }
    }
}

#[test]
fn top_lists_the_best_distinct_selections() {
    for problem in problems(2, 30) {
        let (ranking, result) = (ranking(&problem), solve(&problem, &["--top", "5"]));
        assert_proves(&problem, &result, ranking.first().map(|(_, value)| value));
        let top = result["top"].as_array().unwrap();
        assert_eq!(top.iter().map(selected).collect::<HashSet<_>>().len(), ranking.len().min(5), "{problem}");
        top.iter().zip(&ranking).for_each(|(entry, (_, value))| assert_proves(&problem, entry, Some(value)));
    }
}

#[test]
fn a_sweep_gives_the_optimum_of_each_size() {
    for problem in problems(3, 30) {
        let (ranking, result) = (ranking(&problem), solve(&problem, &["--sweep"]));
        assert_proves(&problem, &result, ranking.first().map(|(_, value)| value));
        let limit = |value: &Value| value.as_u64().unwrap() as usize;
        let sizes = limit(&problem["cardinality"]["min"])
            ..=limit(&problem["cardinality"]["max"]).min(limit(&problem["variables"]));
        let entries = result["sweep"].as_array().unwrap();
        assert!(entries.iter().map(|entry| limit(&entry["cardinality"])).eq(sizes.clone()));
        for (entry, size) in entries.iter().zip(sizes) {
            assert_proves(
                &problem,
                entry,
                ranking.iter().find(|(point, _)| point.len() == size).map(|(_, value)| value),
            );
        }
    }
}

#[test]
fn heuristics_are_truthful_and_repeat_on_any_number_of_threads() {
    for (problem, method) in problems(4, 20).zip(["grasp", "grasp-paper"].into_iter().cycle()) {
        let [one, seven] =
            ["1", "7"].map(|n| solve(&problem, &["--method", method, "--restarts", "8", "--threads", n]));
        assert_eq!(one["selected"], seven["selected"], "{problem}");
        match one["selected"] {
            Value::Null => assert_eq!(one["status"], "unknown"),
            _ => assert_true(&problem, &one),
        }
    }
}

#[test]
fn a_start_is_kept_when_there_is_no_time_to_better_it() {
    let arguments = ["solve", "bakery.json", "--json", "--time-limit", "0", "--start", "-"];
    let reordered = json!({"selected": [2, 3, 4], "selected_names": ["lemon tart", "brownie", "cheesecake"]});
    assert_eq!(run(&arguments, reordered).exits(0).json()["selected"], json!([0, 1, 3]));
}

#[test]
fn a_start_that_an_edit_has_broken_is_repaired() {
    let arguments = ["solve", "bakery.json", "--json", "--time-limit", "0", "--start", "-"];
    let repaired = run(&arguments, json!({"selected": [1, 2, 3]})).exits(0).json();
    let notes = repaired["notes"].to_string();
    assert!(repaired["status"] == "feasible" && notes.contains("fridge") && notes.contains("repaired"), "{repaired}");

    let shortened = run(&arguments, json!({"selected_names": ["brownie", "eclair", "lemon tart"]})).exits(0).json();
    assert_eq!(shortened["selected_names"], json!(["brownie", "lemon tart"]));
    assert!(shortened["notes"].to_string().contains("eclair"), "{shortened}");

    run(&arguments, json!({"selected_names": ["eclair"]})).complains(2, "no variable \"eclair\"");
    run(&arguments, json!({"selected": [1, 9]})).complains(2, "variable 9");
}

#[test]
fn rust_log_traces_to_standard_error() {
    let run = Run::of(start(hyp(&["solve", "example.json", "--json"]).env("RUST_LOG", "info"), ""));
    assert_eq!(run.complains(0, "solve").json()["objective"], 0.1);
}

#[test]
fn a_guessed_encoding_is_mentioned_and_can_be_stated() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"maximize \xe8aj").unwrap();
    let arguments = ["solve", file.path().to_str().unwrap(), "--json", "--encoding", "windows-1250"];
    assert_eq!(run(&arguments[..3], "").complains(0, "windows-1252").json()["selected_names"], json!(["èaj"]));
    assert_eq!(run(&arguments, "").exits(0).json()["selected_names"], json!(["čaj"]));
}

#[test]
fn an_option_without_effect_is_mentioned() {
    run(&["solve", "example.json", "--restarts", "5"], "").complains(0, "--restarts has no effect");
    assert_eq!(run(&["solve", "example.json", "--restarts", "5", "--method", "grasp"], "").exits(0).err, "");
}
