use serde_json::{Value, json};

use crate::{Run, run};

fn check(result: &Value) -> Run {
    run(&["check", "bakery.json", "-", "--json", "--time-limit", "60"], result)
}

fn solved(options: &[&str]) -> Value {
    run(&[&["solve", "bakery.json", "--json"], options].concat(), "").exits(0).json()
}

fn ask(model: &str, options: &[&str]) -> Value {
    run(&[&["check", "-", "--json"], options].concat(), model).exits(0).json()
}

#[test]
fn a_problem_is_described() {
    let out = run(&["check", "bakery.hyp"], "").exits(0).out;
    assert!(out.contains("maximise 2 ratios of 5 variables") && out.contains("0 to 3"), "{out}");
}

#[test]
fn true_results_pass() {
    for options in [&[][..], &["--top", "4"], &["--sweep"]] {
        let findings = check(&solved(options)).exits(0).json();
        assert_eq!((&findings["valid"], &findings["proof"]), (&json!(true), &json!("confirmed")));
    }
    let out = run(&["check", "example.json", "-"], json!({"selected": [1]})).exits(0).out;
    assert!(out.contains("exactly 1/10"), "{out}");
}

#[test]
fn each_kind_of_lie_is_caught() {
    let second = solved(&["--top", "2"])["top"][1].clone();
    let changed = |key: &str, value: Value| {
        let mut result = solved(&[]);
        result[key] = value;
        result
    };
    for (result, fault) in [
        (changed("objective", json!(3.1216667)), "objective is stated"),
        (changed("bound", json!(3.1)), "wrong side"),
        (changed("gap", json!(0.5)), "gap is stated"),
        (changed("status", json!("infeasible")), "there is a selection"),
        (changed("selected_names", json!(["muffin"])), "selected_names"),
        (changed("top", json!([second, second])), "listed twice"),
        (changed("top", json!([second, solved(&[])])), "better than the entry before"),
        (changed("sweep", json!([{"cardinality": 2, "selected": [0]}])), "not 2"),
        (json!({"selected": [1, 2, 3]}), "fridge"),
        (json!({"selected": [0, 1, 2, 4]}), "cardinality"),
        (json!({"selected": [0, 0]}), "twice"),
        (json!({"selected": [5]}), "has 5 variables"),
        (json!({"status": "optimal"}), "no selection"),
        (json!({"status": "infeasible"}), "infeasible is false"),
        (json!({"status": "unknown", "bound": 3.0}), "bound 3 is false"),
        (second.clone(), "optimal is false"),
    ] {
        assert_eq!(check(&result).complains(1, fault).json()["valid"], false);
    }
}

#[test]
fn a_denominators_sign_is_decided_exactly() {
    // In floats, 1e-20 + 1 - 1 is zero.
    assert_eq!(ask("max x / (1e-20 + x - y)", &["--point", "x,y"])["objective"], 1e20);
    run(&["check", "-", "--point", "x, y"], "max x / (-1e-20 + x - y)").complains(1, "denominator");
}

#[test]
fn the_conditions_come_with_witnesses() {
    let findings = ask("max 1 / (8 + a - 3 b - 4 c)", &[]);
    assert_eq!(findings["positive_denominators"]["answer"], "yes");
    let findings = ask("max 1 / (5 + 9 a - 3 b - 4 c)", &["--conditions"]);
    assert_eq!(findings["positive_denominators"]["selected"], json!([1, 2]));
    assert_eq!(findings["nonzero_denominators"]["answer"], "yes");
    let findings = ask("max 1 / (5 + 2 a - 3 b - 4 c)", &["--conditions"]);
    assert_eq!(
        findings["nonzero_denominators"],
        json!({"answer": "no", "ratio": 0, "selected": [0, 1, 2], "denominator": 0.0})
    );
}

#[test]
fn a_local_optimum_need_not_be_global() {
    // The objective is 1 at none, 0 at either one, and 8/3 at both.
    let model = "max 11 / (1 + a + b) + 4.5 a + 4.5 b - 10";
    let findings = ask(model, &["--point", "", "--local", "--global", "--unique"]);
    assert_eq!(findings["local_optimum"]["answer"], "yes");
    assert_eq!(findings["global_optimum"]["selected"], json!([0, 1]));
    assert_eq!(findings["unique_optimum"]["answer"], "yes");
    assert_eq!(ask(model, &["--point", "0", "--local"])["local_optimum"]["answer"], "no");
    assert_eq!(ask(model, &["--point", "a,b", "--global"])["global_optimum"]["answer"], "yes");
    assert_eq!(ask("max a + b subject to a + b <= 1", &["--unique"])["unique_optimum"]["answer"], "no");
}
