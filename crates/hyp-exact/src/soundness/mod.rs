//! Compares every technique with brute force in rational arithmetic, on seeded small problems.
//!
//! `HYP_SOUNDNESS_CASES` sets the number of problems per test, and `HYP_SOUNDNESS_SEED` the first seed.

mod bounds;
mod hairlines;
mod invariance;
mod problems;
mod products;
mod rewrites;
mod searches;
mod sides;
mod structures;
mod trees;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use hyp_core::{Budget, Choice, Constraint, Problem, Rational};
use rayon::prelude::*;
pub(crate) use sides::scrambled;

/// Problems on which a bound's multipliers underflow or overflow.
const KEPT_SEEDS: [u64; 7] = [1_005_710, 1_020_727, 1_033_524, 1_060_298, 1_079_899, 1_081_502, 1_091_604];

fn for_each_seed(default_count: u64, check: impl Fn(u64) + Sync) {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a whole number"));
    let first = setting("HYP_SOUNDNESS_SEED").unwrap_or(0);
    let seeds = first..first + setting("HYP_SOUNDNESS_CASES").unwrap_or(default_count);
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| check(seed))).is_err();
    let failed: Vec<u64> = seeds.into_par_iter().chain(KEPT_SEEDS).filter(fails).collect();
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}

/// Under emulation or on a busy machine, one audited search can outlast the default limit.
fn ample_budget() -> Budget {
    Budget::default().with_time_limit(Duration::from_secs(3600))
}

/// The exact objective of a feasible selection, negated if it is to be minimised.
fn merit(problem: &Problem, selected: &[usize]) -> Rational {
    &problem.evaluate_exact(selected).expect("a feasible selection") * &exactly(problem.sense().sign())
}

pub(crate) fn exactly(value: f64) -> Rational {
    Rational::from_f64(value).expect("a finite number")
}

/// Every feasible selection. The walk turns back only where a constraint is out of reach by far more than its tolerance.
pub(crate) fn feasible_selections(problem: &Problem) -> Vec<Choice> {
    fn walk(problem: &Problem, decided: usize, selected: &mut Vec<usize>, found: &mut Vec<Choice>) {
        if decided == problem.variables() {
            return found.extend(problem.evaluate(selected));
        }
        let is_in_reach = |constraint: &Constraint, selected: &[usize]| {
            let (mut low, mut high, mut size) = (0.0, 0.0, 0.0);
            for (variable, value) in constraint.coefficients().terms() {
                let (down, up) = match variable > decided {
                    true => (value.min(0.0), value.max(0.0)),
                    false if selected.contains(&variable) => (value, value),
                    false => (0.0, 0.0),
                };
                (low, high, size) = (low + down, high + up, size + value.abs());
            }
            constraint.min().is_none_or(|min| high + 1e-6 * size >= min)
                && constraint.max().is_none_or(|max| low - 1e-6 * size <= max)
        };
        for is_selected in [true, false] {
            selected.extend(is_selected.then_some(decided));
            let mut affected =
                problem.constraints().iter().filter(|own| own.coefficients().coefficient(decided) != 0.0);
            if selected.len() <= *problem.cardinality().end() && affected.all(|own| is_in_reach(own, selected)) {
                walk(problem, decided + 1, selected, found);
            }
            selected.retain(|&variable| variable != decided);
        }
    }
    let mut found = Vec::new();
    walk(problem, 0, &mut Vec::new(), &mut found);
    found
}

/// The exact merits of the `count` best selections among those that `admits` lets through, best first.
fn brute_force(problem: &Problem, count: usize, admits: impl Fn(&[usize]) -> bool) -> Vec<Rational> {
    let feasible = feasible_selections(problem).into_iter().filter(|choice| admits(choice.selected()));
    let mut choices: Vec<_> = feasible.map(|choice| (problem.sense().sign() * choice.objective(), choice)).collect();
    choices.sort_by(|one, other| other.0.total_cmp(&one.0));
    // Reference floats are within 1e-12 of the truth, so only close calls need rationals.
    let threshold = choices.get(count - 1).map_or(f64::NEG_INFINITY, |(last, _)| last - 1e-9 * last.abs() - 1e-300);
    let contenders = choices.iter().take_while(|(value, _)| *value >= threshold);
    let mut merits: Vec<_> = contenders.map(|(_, choice)| merit(problem, choice.selected())).collect();
    merits.sort_by(|one, other| other.cmp(one));
    merits.truncate(count);
    merits
}
