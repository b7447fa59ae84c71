//! Neighbourhoods of dense ratios, by the vector kernel.

use std::ops::Range;

use crate::dense::{Dense, GROUP};
use crate::kernels::AddRatios;
use crate::ratios::Fraction;
use crate::{Scores, Selection};

/// The coefficient pairs in a block of ratios, which stays in cache while every drop is scored on it.
const BLOCK: usize = 1 << 14;

impl Selection<'_> {
    pub(super) fn score_dense_flips(&self, dense: &Dense, flips: &mut Scores) {
        for block in self.blocks() {
            self.add_block(dense, block, flips, |ratio| self.fractions[ratio]);
        }
    }

    /// Scores the drops again from sums that are rebuilt where the subtraction cancels.
    pub(super) fn rescore_dense_drops(&self, dense: &Dense, flips: &mut Scores) {
        for &variable in &self.selected {
            (flips.values[variable], flips.violations[variable]) = (0.0, 0.0);
        }
        for ratio in 0..self.fractions.len() {
            let mut term_after = self.flip_scorer(ratio);
            for &variable in &self.selected {
                flips.add(variable, term_after(variable, dense.entry(ratio, variable)));
            }
        }
    }

    pub(super) fn score_dense_swaps(&self, dense: &Dense, drops: &[usize], swaps: &mut [Scores]) {
        for block in self.blocks() {
            for (&dropped, swaps) in drops.iter().zip(&mut *swaps) {
                self.add_block(dense, block.clone(), swaps, |ratio| {
                    self.fraction_after(ratio, dropped, dense.entry(ratio, dropped))
                });
            }
        }
    }

    fn blocks(&self) -> impl Iterator<Item = Range<usize>> {
        let (count, length) = (self.fractions.len(), BLOCK.div_ceil(self.directions.len()).next_multiple_of(GROUP));
        (0..count).step_by(length).map(move |first| first..count.min(first + length))
    }

    /// Adds a block's ratios to the scores, with each variable's move starting from the sums that `base` gives.
    fn add_block(&self, dense: &Dense, block: Range<usize>, scores: &mut Scores, base: impl Fn(usize) -> Fraction) {
        let (first, ratios, directions) = (block.start, &self.model.ratios, &self.directions);
        scores.base.clear();
        scores.base.extend(block.map(|ratio| base(ratio).map(|sum| sum.value)));
        self.model.arch.dispatch(AddRatios { ratios, dense, first, directions, scores });
    }
}
