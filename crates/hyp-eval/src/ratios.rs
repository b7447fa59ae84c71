//! The ratios of a model: their coefficients, and their values at given sums.

use std::sync::Arc;

use hyp_core::DenominatorRule;

use crate::dense::{Dense, padded};
use crate::profile::{Extent, Profile};
use crate::sparse::Sparse;
use crate::sum::Sum;

/// The vector kernels pay for this many cells per nonzero, as long as the matrix is small.
const CELLS_PER_NONZERO: usize = 5;
const SMALL_MATRIX: usize = 1 << 18;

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

/// Collects ratios in the layout that suits their density.
pub(crate) struct RatiosBuilder {
    matrix: Matrix,
    constants: Vec<[f64; 2]>,
    units: Vec<f64>,
    profile: Profile,
}

impl RatiosBuilder {
    /// `nonzeros` counts the pairs of a variable and a ratio that it occurs in.
    pub fn new(variables: usize, ratios: usize, nonzeros: usize) -> Self {
        let cells = padded(variables).saturating_mul(ratios);
        let is_dense = cells <= nonzeros * if cells <= SMALL_MATRIX { CELLS_PER_NONZERO } else { 2 };
        let matrix = if is_dense && variables > 0 {
            Matrix::Dense(Dense::new(variables, ratios))
        } else {
            Matrix::Sparse(Sparse::new(variables))
        };
        let (constants, units) = (Vec::with_capacity(ratios), Vec::with_capacity(ratios));
        Self { matrix, constants, units, profile: Profile::UNRESTRICTED }
    }

    pub fn push(&mut self, constants: [f64; 2], entries: impl Iterator<Item = (usize, [f64; 2])>) {
        let [mut numerator, mut denominator] = constants.map(Extent::new);
        let entries = entries.inspect(|&(_, [a, b])| {
            numerator.include(a);
            denominator.include(b);
        });
        match &mut self.matrix {
            Matrix::Dense(dense) => dense.push_row(entries),
            Matrix::Sparse(sparse) => sparse.push_row(entries.filter(|&(_, pair)| pair != [0.0; 2])),
        }
        self.constants.push(constants);
        self.units.push(denominator.unit());
        self.profile.include(&numerator, &denominator);
    }

    pub fn finish(self, rule: DenominatorRule, should_stop: &mut impl FnMut(usize) -> bool) -> Option<Ratios> {
        let matrix = match self.matrix {
            Matrix::Sparse(sparse) => Matrix::Sparse(sparse.index_columns(should_stop)?),
            dense => dense,
        };
        let Self { constants, units, profile, .. } = self;
        Some(Ratios { matrix: Arc::new(matrix), constants, units, rule, profile })
    }
}
