//! `hyp reduce`.

use serde_json::{Value, json};

use crate::run;

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn written(line: &str) -> String {
    run(&words(&format!("reduce {line}")), "").exits(0).out
}

fn solved(line: &str) -> Value {
    run(&words(&format!("reduce {line} --solve --json")), "").exits(0).json()
}

#[test]
fn subset_sum_is_answered_through_each_theorem() {
    for question in ["optimum", "unique", "global"] {
        let ask =
            |target: u64, items: &str| solved(&format!("subset-sum --question {question} --target {target} {items}"));
        assert_eq!(ask(12, "3 5 7")["subset"], json!([5, 7]));
        assert_eq!(ask(11, "3 5 7")["answer"], "no");
        // A miss by one changes the objective by less than a float can show.
        let large = "30000000000001 50000000000000 30000000000000 70000000000003";
        assert_eq!(ask(80000000000001, large)["subset"], json!([30000000000001u64, 50000000000000u64]));
        assert_eq!(ask(80000000000002, large)["answer"], "no");
    }
    assert_eq!(solved("subset-sum --question local --target 9 8 3 20 30")["subset"], json!([8]));
    assert_eq!(solved("subset-sum --question local --target 20 1 2 7 9")["answer"], "no");
}

#[test]
fn a_heuristic_never_says_no() {
    assert_eq!(solved("subset-sum --target 11 3 5 7 --method grasp")["answer"], "unknown");
}

#[test]
fn many_items_are_decided_too() {
    let items: Vec<_> = (1..=60).map(|item| (2 * item * item + 1000).to_string()).collect();
    assert_eq!(solved(&format!("subset-sum --target 100001 --time-limit 1 {}", items.join(" ")))["answer"], "no");
}

#[test]
fn set_cover_uses_the_costs_unless_told_not_to() {
    for form in ["", " --collapsed"] {
        let weighted = solved(&format!("set-cover reduce/cover.txt{form}"));
        assert_eq!([&weighted["cover"], &weighted["cover_cost"]], [&json!([2, 3, 4]), &json!(7)]);
        assert_eq!(weighted["status"], "optimal");
        assert_eq!(solved(&format!("set-cover reduce/cover.txt --unit-costs{form}"))["cover"], json!([1]));
    }
    let ran = run(&words("reduce set-cover - --solve"), "2 1 1 1 1 0").complains(0, "row 2 has no column");
    assert!(ran.out.contains("none exists"));
}

#[test]
fn set_cover_starts_from_the_greedy_cover() {
    assert_eq!(solved("set-cover reduce/cover.txt --time-limit 0")["cover"], json!([2, 3, 4]));
}

#[test]
fn the_applications_keep_their_optima_through_every_construction() {
    for (file, names) in [
        ("scheduling", json!(["h08", "h11", "h17"])),
        ("query", json!(["abc", "ab", "ac"])),
        ("location", json!(["harbour", "park"])),
    ] {
        let direct = run(&["solve", &format!("reduce/{file}.hyp"), "--json"], "").exits(0).json();
        assert_eq!(direct["selected_names"], names);
        let kinds = ["unique", "cardinality", "to-polynomial", "unconstrained", "unconstrained --reduction 2"];
        for kind in kinds.iter().filter(|kind| file != "query" || !kind.starts_with("unconstrained")) {
            let result = solved(&format!("{kind} reduce/{file}.hyp"));
            for key in ["status", "objective", "selected_names"] {
                assert_eq!(result[key], direct[key], "{kind} {file}");
            }
        }
    }
}

#[test]
fn what_is_written_can_be_read_on() {
    let solve = |problem: String| run(&["solve", "-", "--json"], problem).exits(0).json();
    assert_eq!(solve(written("subset-sum --target 12 3 5 7"))["selected"], json!([1, 2]));
    assert_eq!(solve(written("set-cover reduce/cover.txt"))["objective"], 7.0);
    assert_eq!(solve(written("cardinality reduce/query.hyp --count 1"))["selected_names"], json!(["ab"]));
    let single = run(&words("reduce polynomial -"), written("to-polynomial reduce/location.hyp")).exits(0).out;
    assert_eq!(solve(single)["selected_names"], json!(["harbour", "park", "harbour*park"]));
}

#[test]
fn polynomial_ratios_and_graphs_get_exact_values() {
    for (line, value, selected) in [
        ("polynomial reduce/polynomial.json", "5/3", json!([0, 1])),
        ("density reduce/friends.txt", "3/2", json!([0, 1, 2, 3])),
        ("arboricity reduce/friends.txt", "2", json!([0, 1, 2, 3])),
    ] {
        let result = solved(line);
        assert_eq!([&result["objective_fraction"], &result["source_selected"]], [&json!(value), &selected]);
    }
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    for (line, message) in [
        ("subset-sum --target 5 9007199254740993 2", "2^53"),
        ("subset-sum --target 5 -3 2", "positive whole number"),
        ("subset-sum --target 5 3 2 --seed 1", "need --solve"),
        ("unique bakery.hyp", "needs integers"),
        ("unconstrained reduce/query.hyp", "one fixed cardinality"),
        ("cardinality reduce/query.hyp --count 8", "from 0 to 7"),
        ("set-cover reduce/cover.txt --output reduce/cover.txt", "would be overwritten"),
    ] {
        assert_eq!(run(&words(&format!("reduce {line}")), "").complains(2, message).out, "");
    }
}
