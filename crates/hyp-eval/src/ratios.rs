//! The ratios of a model: their coefficients, and their values at given sums.

use std::sync::Arc;

use hyp_core::DenominatorRule;

use crate::dense::Dense;
use crate::profile::Profile;
use crate::sparse::Sparse;
use crate::sum::Sum;

/// A ratio's running numerator and denominator.
pub(crate) type Fraction = [Sum; 2];

#[derive(Debug)]
pub(crate) enum Matrix {
    Dense(Dense),
    Sparse(Sparse<[f64; 2]>),
}

/// Pairs are `[numerator, denominator]`. The weight and the sense are part of the numerator.
#[derive(Clone, Debug)]
pub(crate) struct Ratios {
    pub matrix: Arc<Matrix>,
    pub constants: Vec<[f64; 2]>,
    /// Scales each denominator's shortfall to a number of typical coefficients.
    pub units: Vec<f64>,
    pub rule: DenominatorRule,
    pub profile: Profile,
}

impl Ratios {
    /// `[value, violation]` of a ratio. One that breaks the denominator rule has no value and a violation of at least 1.
    #[inline]
    pub fn term(&self, ratio: usize, numerator: f64, denominator: f64) -> [f64; 2] {
        if denominator > 0.0 || (denominator < 0.0 && self.rule == DenominatorRule::Nonzero) {
            [numerator / denominator, 0.0]
        } else {
            [0.0, 1.0 - denominator * self.units[ratio]]
        }
    }

    #[inline]
    pub fn term_of(&self, ratio: usize, [numerator, denominator]: Fraction) -> [f64; 2] {
        self.term(ratio, numerator.value, denominator.value)
    }

    pub fn entries(&self) -> usize {
        match &*self.matrix {
            Matrix::Dense(dense) => dense.entries(),
            Matrix::Sparse(sparse) => sparse.entries(),
        }
    }
}
