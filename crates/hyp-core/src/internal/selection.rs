//! The best coefficients under a cardinality range, in linear time.

/// Which of a list of gains to take for the greatest sum.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// `(gain, index)`, the taken ones first.
    ranked: Vec<(f64, usize)>,
    taken: usize,
    may_grow: bool,
    may_shrink: bool,
}

impl Selection {
    /// Takes from `fewest` to `most` of the gains and returns their sum. There must be `fewest` at least.
    pub fn maximise(&mut self, gains: impl Iterator<Item = f64>, fewest: usize, most: usize) -> f64 {
        self.ranked.clear();
        self.ranked.extend(gains.enumerate().map(|(index, gain)| (gain, index)));
        let mut positive = 0;
        for index in 0..self.ranked.len() {
            let is_positive = self.ranked[index].0 > 0.0;
            self.ranked.swap(positive, index);
            positive += usize::from(is_positive);
        }
        self.taken = positive.min(most).max(fewest);
        (self.may_grow, self.may_shrink) = (self.taken < most, self.taken > fewest);
        let descending = |first: &(f64, usize), second: &(f64, usize)| second.0.total_cmp(&first.0);
        if self.taken < positive {
            self.ranked[..positive].select_nth_unstable_by(self.taken, descending);
        } else if self.taken > positive {
            self.ranked[positive..].select_nth_unstable_by(self.taken - positive - 1, descending);
        }
        self.taken().iter().map(|&(gain, _)| gain).sum()
    }

    #[inline]
    pub fn taken(&self) -> &[(f64, usize)] {
        &self.ranked[..self.taken]
    }

    /// The gain that goes if one more is forced in, and the one that comes if one is forced out. Either is infinite if the range
    /// forbids that.
    #[inline]
    pub fn margins(&self) -> (f64, f64) {
        let (taken, left) = self.ranked.split_at(self.taken);
        let displaced =
            taken.iter().map(|&(gain, _)| gain).fold(if self.may_grow { 0.0 } else { f64::INFINITY }, f64::min);
        let substitute =
            left.iter().map(|&(gain, _)| gain).fold(if self.may_shrink { 0.0 } else { f64::NEG_INFINITY }, f64::max);
        (displaced, substitute)
    }

    /// Each index with what the sum loses if its decision is reversed: positive for the taken, negative for the rest.
    #[inline]
    pub fn regrets(&self) -> impl Iterator<Item = (usize, f64)> {
        let ((taken, left), (displaced, substitute)) = (self.ranked.split_at(self.taken), self.margins());
        let of_taken = taken.iter().map(move |&(gain, index)| (index, gain - substitute));
        of_taken.chain(left.iter().map(move |&(gain, index)| (index, gain - displaced)))
    }
}
