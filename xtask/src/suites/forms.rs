//! The pieces that several families are made of.

use hyp_core::{Affine, Constraint, Problem, ProblemBuilder, Ratio, Sense};

/// A logit customer's mean revenue. The attractions and revenues are of the variables from `first` on.
pub fn logit(first: usize, attractions: &[f64], revenues: &[f64], outside: f64) -> Ratio {
    let earnings: Vec<_> = attractions.iter().zip(revenues).map(|(attraction, revenue)| attraction * revenue).collect();
    Ratio::new(run(0.0, first, &earnings), run(outside, first, attractions))
}

/// The share of a customer's demand that the open sites take from rivals whose pulls sum to `rivals`.
pub fn captured(first: usize, pulls: &[f64], rivals: f64) -> Ratio {
    Ratio::new(run(0.0, first, pulls), run(rivals, first, pulls))
}

/// The sum of `ratios`, to be maximised. A row that is at least half full is stored whole, which then takes less room.
pub fn most(variables: usize, ratios: impl IntoIterator<Item = Ratio>) -> ProblemBuilder {
    let stored = |row: &Affine| {
        if 2 * row.terms().count() < variables {
            return row.clone();
        }
        Affine::dense(row.constant(), (0..variables).map(|variable| row.coefficient(variable)))
    };
    let stored = |own: Ratio| Ratio::new(stored(own.numerator()), stored(own.denominator())).with_weight(own.weight());
    Problem::builder(Sense::Maximize, variables).ratios(ratios.into_iter().map(stored))
}

/// Coefficients on the variables from `first` on.
pub fn run(constant: f64, first: usize, coefficients: &[f64]) -> Affine {
    Affine::sparse(constant, (first..).zip(coefficients.iter().copied()).filter(|term| term.1 != 0.0))
}

/// The number of these variables that are selected, still without a limit.
pub fn count(variables: impl IntoIterator<Item = usize>) -> Constraint {
    Constraint::sparse(variables.into_iter().map(|variable| (variable, 1.0)))
}

/// `follower` may be selected only if `leader` is.
pub fn link(follower: usize, leader: usize) -> Constraint {
    Constraint::sparse([(follower, 1.0), (leader, -1.0)]).at_most(0.0)
}

/// Copies the first `width` variables to those from `first` on, each linked to its original.
pub fn links(first: usize, width: usize) -> impl Iterator<Item = Constraint> {
    (0..width).map(move |leader| link(first + leader, leader))
}

pub fn squared_distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (from[0] - to[0]).powi(2) + (from[1] - to[1]).powi(2)
}
