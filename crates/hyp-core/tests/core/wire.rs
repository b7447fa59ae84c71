//! `hyp/1` and `hyp-result/1` through serde.

use hyp_core::{Affine, Budget, Constraint, DenominatorRule, Detail, Monitor, Problem, Ratio, Sense, Solution, Stop};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

fn example() -> Value {
    json!({
        "format": "hyp/1", "sense": "min", "variables": ["a", "b"],
        "ratios": [{"numerator": {"constant": 1}, "denominator": {"constant": 8, "coefficients": [1, 2]}}],
    })
}

fn changed(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}

fn fault_of(key: &str, value: Value) -> String {
    serde_json::from_value::<Problem>(changed(example(), key, value)).unwrap_err().to_string()
}

fn solution(selected: Option<&[usize]>, stop: Stop) -> Solution {
    let monitor = Monitor::new(&serde_json::from_value(example()).unwrap(), &Budget::default());
    selected.map(|selected| monitor.offer(selected).unwrap());
    monitor.tighten_bound(0.05);
    monitor.finish(stop, "exact", u64::MAX)
}

#[test]
fn numbers_survive_bit_for_bit() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut values: Vec<f64> = (0..20_000).map(|_| f64::from_bits(random.random())).collect();
    values.retain(|value| value.abs() < 1e290);
    values.extend([-0.0, 5e-324, f64::MIN_POSITIVE, 0.1 + 0.2, 9007199254740993.0]);
    let ratio = Ratio::new(Affine::dense(-0.0, values.clone()), Affine::from_constant(1.0));
    let problem = Problem::builder(Sense::Maximize, values.len()).ratio(ratio).build().unwrap();

    let read: Problem = serde_json::from_str(&serde_json::to_string(&problem).unwrap()).unwrap();
    let bits = |values: &[f64]| values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
    let numerator = read.ratios().unwrap()[0].numerator();
    assert_eq!(bits(numerator.as_dense().unwrap()), bits(&values));
    assert!(numerator.constant().is_sign_negative());
}

#[test]
fn every_part_of_a_problem_survives_and_sparse_stays_sparse() {
    let ratio = Ratio::new(Affine::sparse(1.0, [(2, 3.0)]), Affine::dense(2.0, [1.0, 0.0, -1.0]));
    let problem = Problem::builder(Sense::Minimize, 3)
        .name("all of it")
        .variable_names(["a", "\"b\"", "ç"])
        .ratio(ratio.with_weight(-0.5).with_name("only"))
        .constraint(Constraint::sparse([(1, 2.0)]).at_least(-1.0).at_most(2.0).with_name("row"))
        .at_least(1)
        .at_most(7)
        .denominator_rule(DenominatorRule::Nonzero)
        .build()
        .unwrap();
    let read: Problem = serde_json::from_value(serde_json::to_value(&problem).unwrap()).unwrap();
    assert_eq!(read, problem);
    assert_eq!(read.ratios().unwrap()[0].numerator().as_dense(), None);
}

#[test]
fn whole_floats_are_counts_and_null_is_no_limit() {
    let problem = changed(changed(example(), "variables", json!(2.0)), "cardinality", json!({"min": 1.0, "max": null}));
    assert_eq!(serde_json::from_value::<Problem>(problem).unwrap().cardinality(), 1..=2);
}

#[test]
fn faults_name_their_cause() {
    let row = |coefficients: Value| json!([{"coefficients": coefficients}]);
    for (key, value, cause) in [
        ("cardinalty", json!({}), "did you mean \"cardinality\""),
        ("Constraint", json!([]), "did you mean \"constraints\""),
        ("cardinality", json!({"maximum": 1}), "did you mean \"max\""),
        ("sense", json!("minimize"), "did you mean \"min\""),
        ("format", json!("hyp/2"), "unknown format \"hyp/2\""),
        ("variables", json!(1_000_000_000_000_u64), "above the limit of 10000000"),
        ("variables", json!(-1), "whole number"),
        ("variables", json!(["a", "a"]), "duplicate"),
        ("cardinality", json!({"min": 2, "max": 1}), "min 2 is above max 1"),
        ("cardinality", json!([1, 2]), "expected an object"),
        ("ratios", json!([{"numerator": {}}]), "\"denominator\" is missing"),
        ("ratios", json!([{"weight": null}]), "expected a number"),
        ("constraints", row(json!([1, 2, 3])), "3 coefficients for 2 variables"),
        ("constraints", row(json!([[2, 1]])), "index 2 is out of range"),
        ("constraints", row(json!([[0.5, 1]])), "whole number"),
        ("constraints", row(json!([[0, 1], [0, 2]])), "index 0 occurs twice"),
        ("constraints", row(json!([1, [1, 2]])), "mixed"),
        ("constraints", row(json!([[0, 1, 2]])), "more than two"),
    ] {
        let fault = fault_of(key, value);
        assert!(fault.contains(cause), "{fault}");
    }
}

#[test]
fn repeated_keys_are_refused() {
    let twice = |object: Value, entry: &str| object.to_string().replacen('{', &format!("{{{entry},"), 1);
    let fault = serde_json::from_str::<Problem>(&twice(example(), r#""sense":"max""#)).unwrap_err();
    assert!(fault.to_string().contains("duplicate key \"sense\""));
    let result = twice(json!(solution(Some(&[1]), Stop::Proved)), r#""objective":3"#);
    assert!(serde_json::from_str::<Solution>(&result).unwrap_err().to_string().contains("duplicate"));
}

#[test]
fn solutions_survive_with_their_details() {
    use Stop::*;
    for stop in [Proved, TimeLimit, Restarts, Stalled, Target, Interrupted, Numerical] {
        for selected in [None, Some(&[][..]), Some(&[0, 1])] {
            let solution = solution(selected, stop)
                .with_detail("nodes", Detail::Count(7))
                .with_detail("share", Detail::Number(2.0))
                .with_detail("bound_kind", Detail::Text("box".into()))
                .with_note("A note.");
            assert_eq!(json!(solution)["stop"], stop.as_str());
            assert_eq!(serde_json::from_str::<Solution>(&json!(solution).to_string()).unwrap(), solution);
        }
    }
}

#[test]
fn what_is_not_known_is_null() {
    let result = json!(solution(None, Stop::Proved).with_detail("status", Detail::Count(1)));
    assert_eq!(result["status"], "infeasible");
    for key in ["objective", "bound", "gap", "selected", "seconds_to_best"] {
        assert_eq!(result.get(key), Some(&Value::Null), "{key}");
    }
}

#[test]
fn a_result_may_have_more_keys_but_must_agree_with_itself() {
    let original = solution(Some(&[0, 1]), Stop::TimeLimit);
    let read = |key, value| serde_json::from_value::<Solution>(changed(json!(original), key, value));
    assert_eq!(read("later", json!([{"a": null}])).unwrap(), original);
    for (key, value) in [
        ("status", json!("optimal")),
        ("selected", json!([1, 1])),
        ("objective", Value::Null),
        ("selected_names", json!(["a"])),
        ("format", json!("hyp/1")),
    ] {
        assert!(read(key, value).is_err(), "{key}");
    }
}
