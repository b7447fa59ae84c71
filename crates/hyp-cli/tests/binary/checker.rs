//! Judges results from the JSON alone, by the format's definition and with none of hyp's code.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rand::Rng;
use serde_json::{Value, json};

fn exact(value: &Value, default: f64) -> BigRational {
    BigRational::from_float(value.as_f64().unwrap_or(default)).unwrap()
}

fn sum(row: &Value, selected: &[usize]) -> BigRational {
    let entries = row["coefficients"].as_array().into_iter().flatten().enumerate();
    let pairs = entries.map(|(position, entry)| match entry.as_array() {
        Some(pair) => (pair[0].as_u64().unwrap() as usize, &pair[1]),
        None => (position, entry),
    });
    let terms = pairs.filter(|(variable, _)| selected.contains(variable)).map(|(_, value)| exact(value, 0.0));
    exact(&row["constant"], 0.0) + terms.sum::<BigRational>()
}

fn within(range: &Value, value: BigRational) -> bool {
    exact(&range["min"], f64::MIN) <= value && value <= exact(&range["max"], f64::MAX)
}

/// `None` if the selection is not feasible. Constraints get no tolerance, so their data must be whole.
pub fn objective(problem: &Value, selected: &[usize]) -> Option<BigRational> {
    let mut rows = problem["constraints"].as_array().into_iter().flatten();
    let count = BigRational::from_integer(selected.len().into());
    if !within(&problem["cardinality"], count) || !rows.all(|row| within(row, sum(row, selected))) {
        return None;
    }
    let term = |ratio: &Value| {
        let below = sum(&ratio["denominator"], selected);
        let allowed = if problem["denominators"] == "nonzero" { !below.is_zero() } else { below.is_positive() };
        allowed.then(|| exact(&ratio["weight"], 1.0) * sum(&ratio["numerator"], selected) / below)
    };
    problem["ratios"].as_array().unwrap().iter().map(term).sum()
}

/// Every feasible selection with its objective, best first.
pub fn ranking(problem: &Value) -> Vec<(Vec<usize>, BigRational)> {
    let count = problem["variables"].as_u64().unwrap() as usize;
    let points = (0..1_usize << count).map(|bits| (0..count).filter(|bit| bits >> bit & 1 == 1).collect::<Vec<_>>());
    let mut ranking: Vec<_> =
        points.filter_map(|point| objective(problem, &point).map(|value| (point, value))).collect();
    ranking.sort_by(|(_, a), (_, b)| if problem["sense"] == "min" { a.cmp(b) } else { b.cmp(a) });
    ranking
}

pub fn selected(result: &Value) -> Vec<usize> {
    serde_json::from_value(result["selected"].clone()).unwrap()
}

pub fn is_close(stated: &Value, exact: &BigRational, tolerance: f64) -> bool {
    let exact = exact.to_f64().unwrap();
    (stated.as_f64().unwrap() - exact).abs() <= tolerance * exact.abs()
}

/// Checks that the selection is feasible and has the stated objective.
#[track_caller]
pub fn assert_true(problem: &Value, result: &Value) {
    let exact = objective(problem, &selected(result)).unwrap_or_else(|| panic!("{result} is infeasible in {problem}"));
    assert!(is_close(&result["objective"], &exact, 1e-12), "{result} is {exact} in {problem}");
}

/// Checks that the result proves `best`, or infeasibility if there is none.
#[track_caller]
pub fn assert_proves(problem: &Value, result: &Value, best: Option<&BigRational>) {
    assert_eq!(result["status"], if best.is_some() { "optimal" } else { "infeasible" }, "{result} for {problem}");
    if let Some(best) = best {
        assert_true(problem, result);
        assert!(is_close(&result["objective"], best, 1e-9), "{result} is not {best} in {problem}");
    }
}

pub fn small_problem(random: &mut impl Rng) -> Value {
    let count = random.random_range(0..=6);
    let (ratios, fewest, spread) =
        (random.random_range(0..=3), random.random_range(0..=count), random.random_range(0..6));
    let (sense, rule) = (["min", "max"][random.random_range(0..2)], ["positive", "nonzero"][random.random_range(0..2)]);
    let mut row = |low: i32| (0..count).map(|_| random.random_range(low..=9)).collect::<Vec<_>>();
    let ratio = |index: usize| {
        let pairs: Vec<_> = row(-4).into_iter().enumerate().filter(|(_, value)| value % 3 != 0).collect();
        json!({
            "weight": ([1.0, -0.5, 0.1][index]),
            "numerator": {"constant": index, "coefficients": row(-9)},
            "denominator": {"constant": 2, "coefficients": pairs},
        })
    };
    let ratios: Vec<_> = (0..ratios).map(ratio).collect();
    json!({
        "format": "hyp/1", "sense": sense, "variables": count, "ratios": ratios, "denominators": rule,
        "cardinality": {"min": fewest, "max": fewest + spread},
        "constraints": [{"coefficients": row(-2), "max": 12}],
    })
}

/// Far too hard to prove in a test's time.
pub fn hard_problem(random: &mut impl Rng) -> Value {
    let mut row =
        || json!({"constant": 1, "coefficients": (0..200).map(|_| random.random_range(1..=100)).collect::<Vec<_>>()});
    let ratios: Vec<_> = (0..60).map(|_| json!({"numerator": row(), "denominator": row()})).collect();
    json!({"format": "hyp/1", "sense": "max", "variables": 200, "ratios": ratios, "cardinality": {"min": 40, "max": 40}})
}
