//! The model's coefficients with one row per variable, so that vectors run across the ratios.

use crate::bounds::{Ranges, suits_dense_storage};
use crate::domain::Domain;
use crate::model::{Model, Residual, Term};
use crate::simd::{Buffer, PADDING};

pub(super) struct Columns {
    pub ratios: usize,
    /// The number of ratios, padded.
    pub width: usize,
    /// One row per variable, and the constants last.
    pub numerators: Buffer,
    pub denominators: Buffer,
}

impl Columns {
    /// `None` unless every ratio has a ceiling.
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let width = model.terms.len().next_multiple_of(PADDING);
        if !suits_dense_storage(model, width) || !model.terms.iter().all(|term| has_ceiling(term, model, root)) {
            return None;
        }
        let mut numerators = Buffer::zeros((model.variables + 1) * width);
        let mut denominators = numerators.clone();
        denominators.row_mut(model.variables, width).fill(1.0);
        for (index, term) in model.terms.iter().enumerate() {
            numerators[model.variables * width + index] = term.numerator;
            denominators[model.variables * width + index] = term.denominator;
            for entry in &term.entries {
                numerators[entry.variable * width + index] = entry.numerator;
                denominators[entry.variable * width + index] = entry.denominator;
            }
        }
        Some(Self { ratios: model.terms.len(), width, numerators, denominators })
    }
}

/// Whether some `α` makes `αD − N` nonnegative on every selection of the right size.
fn has_ceiling(term: &Term, model: &Model, root: &Domain) -> bool {
    let pairs = term
        .entries
        .iter()
        .map(|entry| (entry.numerator, entry.denominator))
        .chain([(term.numerator, term.denominator)]);
    let mut pairs = pairs;
    if term.is_always_positive
        || pairs.all(|(numerator, denominator)| denominator > 0.0 || denominator == 0.0 && numerator <= 0.0)
    {
        return term.is_positive;
    }
    let (mut residual, mut ranges) = (Residual::default(), Ranges::default());
    let (fewest, most) = root.count_range(model);
    term.restrict(root, &mut residual);
    ranges.limit_count(&residual, root.free().len(), fewest, most);
    ranges.of_denominator(term, &residual).0 > 0.0
}
