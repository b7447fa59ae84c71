//! Large problems with few variables in each ratio.

use hyp_core::{Affine, Problem, ProblemError, Ratio, Sense};

use super::random::Random;
use super::size::{check_at_most, check_size};

/// A maximisation in which each ratio holds a few random variables, the same above and below the line. Constants and
/// coefficients are integers from 1 to 100.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Sparse {
    variables: usize,
    ratios: usize,
    nonzeros: usize,
    select: Option<usize>,
}

impl Sparse {
    /// `nonzeros` variables in each ratio, and any number to select.
    pub fn new(variables: usize, ratios: usize, nonzeros: usize) -> Self {
        Self { variables, ratios, nonzeros, select: None }
    }

    /// Asks for exactly `count` selected variables.
    pub fn select(self, count: usize) -> Self {
        Self { select: Some(count), ..self }
    }

    /// Draws one problem.
    pub fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        let Self { variables, ratios, nonzeros, select } = *self;
        check_size(("variables", variables), ("ratios", ratios), nonzeros)?;
        check_at_most(("nonzeros", nonzeros), ("the number of variables", variables))?;
        let mut builder = Problem::builder(Sense::Maximize, variables);
        if let Some(count) = select {
            check_at_most(("select", count), ("the number of variables", variables))?;
            builder = builder.exactly(count);
        }
        let mut random = Random::new(seed);
        let ratio = |_| {
            let support = random.subset(variables, nonzeros);
            let mut draw = || f64::from(random.integer(1, 100));
            let mut affine = || Affine::sparse(draw(), support.iter().map(|&variable| (variable, draw())));
            Ratio::new(affine(), affine())
        };
        builder.name(format!("sparse-{variables}-{ratios}-{nonzeros}-{seed}")).ratios((0..ratios).map(ratio)).build()
    }
}
