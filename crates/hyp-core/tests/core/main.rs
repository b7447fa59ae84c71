//! The behaviour of hyp-core, through its public API.

mod builder;
mod compare;
mod evaluate;
mod monitor;
mod rational;
mod validate;
mod wire;

use hyp_core::{Affine, Problem, ProblemBuilder, Ratio, Sense};

/// A problem whose objective is the sum of the selected `values`.
fn linear(sense: Sense, values: &[f64]) -> ProblemBuilder {
    Problem::builder(sense, values.len())
        .ratio(Ratio::new(Affine::dense(0.0, values.iter().copied()), Affine::from_constant(1.0)))
}
