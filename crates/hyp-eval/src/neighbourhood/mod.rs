//! Scores of moves, one at a time and by whole neighbourhoods.

mod dense;
mod mixed;
mod single;
mod sparse;

use crate::ratios::Matrix;
use crate::sides::Extra;
use crate::{Scores, Selection};

impl Selection<'_> {
    /// Scores the flip of every variable, in one pass over the model.
    pub fn score_flips(&self, flips: &mut Scores) {
        if self.sides.is_empty() {
            self.score_own_flips(flips)
        } else {
            self.score_mixed_flips(flips, Self::score_own_flips)
        }
    }

    /// Like [`score_flips`](Self::score_flips) and sometimes faster, but selected variables' scores mean nothing.
    pub fn score_additions(&self, flips: &mut Scores) {
        if self.sides.is_empty() {
            self.score_own_additions(flips)
        } else {
            self.score_mixed_flips(flips, Self::score_own_additions)
        }
    }

    /// Scores in `swaps[k]` the swap of the selected variable `drops[k]` for every unselected one, given the present
    /// scores of all `flips`. Selected variables' scores mean nothing. Panics if there are fewer `swaps` than `drops`.
    pub fn score_swaps(&self, drops: &[usize], flips: &Scores, swaps: &mut [Scores]) {
        let swaps = &mut swaps[..drops.len()];
        if self.sides.is_empty() {
            return self.score_own_swaps(drops, flips, swaps);
        }
        drops.iter().zip(swaps).for_each(|(&dropped, swaps)| self.score_mixed_swaps(dropped, flips, swaps));
    }

    fn score_own_flips(&self, flips: &mut Scores) {
        self.score_own_additions(flips);
        if let (Matrix::Dense(dense), false) = (&*self.model.ratios.matrix, self.model.ratios.profile.can_subtract) {
            self.rescore_dense_drops(dense, flips);
        }
    }

    fn score_own_additions(&self, flips: &mut Scores) {
        flips.denominator_weight = self.denominator_weight;
        flips.noise_scale = self.score_of(self.terms.total(), self.excesses.total()[0], Extra::default()).penalty;
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => self.score_dense_flips(dense, flips),
            Matrix::Sparse(sparse) => self.score_sparse_flips(sparse, flips),
        }
        if self.model.constraints() > 0 {
            self.penalise_flips(flips);
        }
    }

    fn score_own_swaps(&self, drops: &[usize], flips: &Scores, swaps: &mut [Scores]) {
        if let Matrix::Dense(dense) = &*self.model.ratios.matrix {
            self.score_dense_swaps(dense, drops, swaps);
        }
        for (&dropped, swaps) in drops.iter().zip(swaps) {
            swaps.denominator_weight = self.denominator_weight;
            swaps.noise_scale = flips.noise_scale + flips.get(dropped).penalty;
            if let Matrix::Sparse(sparse) = &*self.model.ratios.matrix {
                self.score_sparse_swaps(sparse, dropped, flips, swaps);
            }
            if self.model.constraints() > 0 {
                self.penalise_swaps(dropped, flips, swaps);
            }
        }
    }
}
