//! Invented problems, and their optima by brute force.

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, ProblemBuilder, Ratio, Sense};
use rand::Rng;
pub use rand::SeedableRng;
pub use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// Integer coefficients from `low` to 100, as in the paper's tables.
pub fn uniform(rng: &mut Random, sense: Sense, variables: usize, ratios: usize, low: i32) -> ProblemBuilder {
    let mut draw = || f64::from(rng.random_range(low..=100));
    let mut affine = || Affine::dense(draw(), (0..variables).map(|_| draw()));
    Problem::builder(sense, variables).ratios((0..ratios).map(|_| Ratio::new(affine(), affine())))
}

/// Logit ratios over `width` random variables each, with weights from `10^-decades` to `10^decades`.
pub fn logit(rng: &mut Random, variables: usize, ratios: usize, width: usize, decades: f64) -> ProblemBuilder {
    let ratio = |_| {
        let members = rand::seq::index::sample(rng, variables, width.min(variables));
        let weights: Vec<_> = members.iter().map(|i| (i, 10_f64.powf(rng.random_range(-decades..=decades)))).collect();
        let revenues = weights.iter().map(|&(i, weight)| (i, weight * rng.random_range(1.0..3.0)));
        Ratio::new(Affine::sparse(0.0, revenues), Affine::sparse(1.0, weights))
    };
    Problem::builder(Sense::Maximize, variables).ratios((0..ratios).map(ratio))
}

/// A problem of up to 12 variables, of any sign, range, rule and kind of constraint.
pub fn small(seed: u64) -> Problem {
    let rng = &mut Random::seed_from_u64(seed);
    let (variables, ratios) = (rng.random_range(0..=12), rng.random_range(0..=5));
    let mut builder = match seed % 4 {
        0 => uniform(rng, Sense::Maximize, variables, ratios, -100),
        1 => uniform(rng, Sense::Maximize, variables, ratios, 1),
        2 => logit(rng, variables, 3 * ratios, 2, 1.0),
        _ => logit(rng, variables, ratios, variables, 40.0),
    };
    builder = builder.sense([Sense::Maximize, Sense::Minimize][rng.random_range(0..2)]);
    builder = builder.denominator_rule([DenominatorRule::Positive, DenominatorRule::Nonzero][rng.random_range(0..2)]);
    let least = rng.random_range(0..=variables);
    builder = match rng.random_range(0..3) {
        0 => builder.exactly(least),
        1 => builder.at_least(least / 2).at_most(least),
        _ => builder,
    };
    for _ in 0..rng.random_range(0..3) {
        let row = Constraint::dense((0..variables).map(|_| f64::from(rng.random_range(-3..10)) / 10.0));
        let limit = f64::from(rng.random_range(0..20)) / 10.0;
        builder = builder.constraint(match rng.random_range(0..4) {
            0 => row.exactly(limit),
            1 => row.at_least(limit),
            _ => row.at_most(limit),
        });
    }
    builder.build().unwrap()
}

pub fn optimum(problem: &Problem) -> Option<f64> {
    let subset = |bits: usize| (0..problem.variables()).filter(|i| bits >> i & 1 == 1).collect::<Vec<_>>();
    let objectives =
        (0..1 << problem.variables()).filter_map(|bits| Some(problem.evaluate(&subset(bits)).ok()?.objective()));
    objectives.reduce(|best, other| if problem.sense().prefers(other, best) { other } else { best })
}

pub fn is_close(found: Option<f64>, expected: Option<f64>) -> bool {
    found.zip(expected).map_or(found == expected, |(found, expected)| (found - expected).abs() <= 1e-9 * expected.abs())
}
