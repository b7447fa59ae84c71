//! The optimum does not depend on the order of the variables or the units of the data.

use hyp_core::{Affine, Constraint, Problem, Ratio};
use rand::Rng;
use rand::seq::SliceRandom;

use super::problems::{generator, problem};
use super::{for_each_seed, merit};
use crate::{Settings, solve};

/// Permutes the variables and ratios, and scales each ratio and constraint by a power of two, which is exact.
fn disguised(problem: &Problem, random: &mut impl Rng) -> Option<Problem> {
    let mut new_index: Vec<usize> = (0..problem.variables()).collect();
    new_index.shuffle(random);
    let terms = |form: &Affine, factor: f64| -> Vec<_> {
        form.terms().map(|(i, value)| (new_index[i], factor * value)).collect()
    };
    let scaled = |form: &Affine, factor: f64| Affine::sparse(factor * form.constant(), terms(form, factor));
    let mut power = || 2f64.powi(random.random_range(0..60));
    let mut builder =
        Problem::builder(problem.sense(), problem.variables()).denominator_rule(problem.denominator_rule());
    for ratio in problem.ratios().unwrap().iter().rev() {
        let (above, below) = (power(), power());
        let quotient = Ratio::new(scaled(ratio.numerator(), above), scaled(ratio.denominator(), below));
        builder = builder.ratio(quotient.with_weight(ratio.weight() * below / above));
    }
    for original in problem.constraints() {
        // A factor must not make a decimal whole, or a whole number so large that it counts as rounded.
        let numbers = original.coefficients().terms().map(|term| term.1).chain(original.sides().map(|side| side.1));
        let keeps_allowances = |factor: &f64| {
            numbers.clone().all(|own| Constraint::allowance(factor * own) == factor * Constraint::allowance(own))
        };
        let factor = Some(power()).filter(keeps_allowances).unwrap_or(1.0);
        let constraint = Constraint::sparse(terms(original.coefficients(), factor));
        let constraint =
            original.min().into_iter().fold(constraint, |constraint, min| constraint.at_least(factor * min));
        builder = builder.constraint(
            original.max().into_iter().fold(constraint, |constraint, max| constraint.at_most(factor * max)),
        );
    }
    builder.at_least(*problem.cardinality().start()).at_most(*problem.cardinality().end()).build().ok()
}

#[test]
fn permuting_and_rescaling_keep_the_optimum() {
    let settings = Settings { gap: 0.0, ..Settings::default() };
    let optimum = |problem: &Problem| {
        solve(problem, &settings).expect("valid settings").selected().map(|selected| merit(problem, selected))
    };
    for_each_seed(2000, |seed| {
        let original = problem(seed);
        if let Some(disguised) = disguised(&original, &mut generator(!seed)) {
            assert!(optimum(&original) == optimum(&disguised), "seed {seed}");
        }
    });
}
