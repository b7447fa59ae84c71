//! The model's coefficients with one row per variable, so that vectors run across the ratios.

use hyp_simd::{Buffer, Lanes, PADDING, Simd};

use super::range::has_ceiling;
use crate::domain::Domain;
use crate::model::Model;

pub(crate) struct Columns {
    pub ratios: usize,
    /// The number of ratios, padded.
    pub width: usize,
    /// The row that holds the constants, after one row per variable.
    pub constants: usize,
    pub numerators: Buffer,
    pub denominators: Buffer,
}

impl Columns {
    /// `None` unless every ratio has a ceiling.
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let width = model.terms.len().next_multiple_of(PADDING);
        if !suits_dense_storage(model, width) || !model.terms.iter().all(|term| has_ceiling(term, root)) {
            return None;
        }
        let mut numerators = Buffer::zeros((model.variables + 1) * width);
        let mut denominators = numerators.clone();
        denominators.row_mut(model.variables, width).fill(1.0);
        for (index, term) in model.terms.iter().enumerate() {
            numerators[model.variables * width + index] = term.numerator;
            denominators[model.variables * width + index] = term.denominator;
            for entry in term.entries.iter() {
                numerators[entry.variable * width + index] = entry.numerator;
                denominators[entry.variable * width + index] = entry.denominator;
            }
        }
        Some(Self { ratios: model.terms.len(), width, constants: model.variables, numerators, denominators })
    }

    /// A variable's numerator and denominator coefficients in one ratio.
    pub fn pair(&self, variable: usize, ratio: usize) -> (f64, f64) {
        (self.numerators[variable * self.width + ratio], self.denominators[variable * self.width + ratio])
    }

    /// The same for a vector of ratios.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, variable: usize, at: usize) -> (Lanes<S>, Lanes<S>) {
        let index = variable * self.width + at;
        (Lanes::load(simd, &self.numerators, index), Lanes::load(simd, &self.denominators, index))
    }
}

/// Whether a matrix with one row per variable is small enough, or full enough, to store whole.
pub(crate) fn suits_dense_storage(model: &Model, width: usize) -> bool {
    width > 0 && model.variables * width <= (1 << 21).max(16 * model.entries)
}
