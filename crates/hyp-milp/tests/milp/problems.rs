//! Seeded small problems, and their optima by brute force.

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Positive,
    Signed,
    /// Many ties, zeros and 0/0.
    TinyIntegers,
    RealPositive,
    RealSigned,
    Sparse,
    /// Numerators proportional to denominators.
    Capture,
    /// Positive coefficients over this many orders of magnitude.
    Wide(i32),
    WideCapture(i32),
    WideSigned(i32),
}

pub const ORDINARY: [Family; 7] = [
    Family::Positive,
    Family::Signed,
    Family::TinyIntegers,
    Family::RealPositive,
    Family::RealSigned,
    Family::Sparse,
    Family::Capture,
];

pub fn example_29() -> Problem {
    let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
    Problem::builder(Sense::Minimize, 4).ratio(ratio).build().unwrap()
}

/// The recipe of the paper's tables.
pub fn table(family: Family, variables: usize, ratios: usize, selected: usize, seed: u64) -> Problem {
    let random = &mut Random::seed_from_u64(seed);
    let ratios = (0..ratios).map(|_| Ratio::new(affine(family, variables, random), affine(family, variables, random)));
    Problem::builder(Sense::Maximize, variables).ratios(ratios).exactly(selected).build().unwrap()
}

/// Any sense, rule, weights, cardinality range and constraints, on up to `most` variables.
pub fn random(family: Family, most: usize, seed: u64) -> Problem {
    let random = &mut Random::seed_from_u64(seed);
    let n = random.random_range(1..=most);
    let sense = if random.random() { Sense::Maximize } else { Sense::Minimize };
    let rule = if random.random_bool(0.35) { DenominatorRule::Nonzero } else { DenominatorRule::Positive };
    let mut builder = Problem::builder(sense, n).denominator_rule(rule);
    for _ in 0..random.random_range(1..=3) {
        builder = builder.ratio(ratio(family, n, random));
    }
    for _ in 0..random.random_range(-1..=2) {
        builder = builder.constraint(constraint(n, random));
    }
    let (a, b) = (random.random_range(0..=n), random.random_range(0..=n));
    let builder = match random.random_range(0..5) {
        0 => builder.exactly(a),
        1 => builder.at_most(a.max(b)),
        2 => builder.at_least(a.min(b)).at_most(a.max(b)),
        _ => builder,
    };
    builder.build().unwrap()
}

fn ratio(family: Family, n: usize, random: &mut Random) -> Ratio {
    let denominator = affine(family, n, random);
    let numerator = match family {
        Family::Capture | Family::WideCapture(_) => Affine::sparse(0.0, denominator.terms()),
        _ => affine(family, n, random),
    };
    Ratio::new(numerator, denominator).with_weight([1.0, 1.0, 1.0, 2.5, 0.3, -1.0, 0.0][random.random_range(0..7)])
}

fn affine(family: Family, n: usize, random: &mut Random) -> Affine {
    Affine::dense(number(family, random), (0..n).map(|_| number(family, random)))
}

fn number(family: Family, random: &mut Random) -> f64 {
    match family {
        Family::Positive => random.random_range(1..=100).into(),
        Family::Signed => random.random_range(-100..=100).into(),
        Family::TinyIntegers => random.random_range(-2..=3).into(),
        Family::RealPositive | Family::Capture => random.random_range(0.001..0.3),
        Family::RealSigned => random.random_range(-1.0..1.5),
        Family::Sparse => f64::from(random.random_range(-8..=20)) / 4.0 * f64::from(random.random_bool(0.4)),
        Family::Wide(orders) | Family::WideCapture(orders) => {
            10f64.powf(random.random_range(-0.5..0.5) * f64::from(orders))
        }
        Family::WideSigned(orders) => {
            (number(Family::Wide(orders), random) * 10f64.powi(orders / 2)).round()
                * [1.0, 1.0, -1.0][random.random_range(0..3)]
        }
    }
}

fn constraint(n: usize, random: &mut Random) -> Constraint {
    let unit = [1.0, 0.1, 1e6][random.random_range(0..3)];
    let coefficients: Vec<i32> = (0..n).map(|_| random.random_range(-2..=6)).collect();
    let limit = f64::from(coefficients.iter().filter(|_| random.random()).sum::<i32>()) * unit;
    let constraint = Constraint::dense(coefficients.iter().map(|&coefficient| f64::from(coefficient) * unit));
    match random.random_range(0..6) {
        0 => constraint.exactly(limit),
        1 => constraint.at_least(limit),
        2 => constraint.at_least(limit - 3.0 * unit).at_most(limit + unit),
        _ => constraint.at_most(limit),
    }
}

pub fn feasible_selections(problem: &Problem) -> impl Iterator<Item = hyp_core::Choice> + '_ {
    let selection = |mask: usize| (0..problem.variables()).filter(|bit| mask >> bit & 1 == 1).collect::<Vec<_>>();
    (0..1 << problem.variables()).filter_map(move |mask| problem.evaluate(&selection(mask)).ok())
}

pub fn brute_force(problem: &Problem) -> Option<f64> {
    let objectives = feasible_selections(problem).map(|choice| choice.objective());
    objectives.reduce(|best, other| if problem.sense().prefers(other, best) { other } else { best })
}
