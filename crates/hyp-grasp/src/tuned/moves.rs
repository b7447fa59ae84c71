//! Adds, drops and swaps.

use hyp_eval::{Score, Selection};

use crate::outcome::Standing;

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Flip(usize),
    Swap { dropped: usize, added: usize },
}

impl Move {
    pub fn variables(self) -> impl Iterator<Item = usize> {
        let (first, second) = match self {
            Self::Flip(variable) => (variable, None),
            Self::Swap { dropped, added } => (dropped, Some(added)),
        };
        std::iter::once(first).chain(second)
    }

    pub fn score(self, selection: &Selection) -> Score {
        match self {
            Self::Flip(variable) => selection.score_flip(variable),
            Self::Swap { dropped, added } => selection.score_swap(dropped, added),
        }
    }

    /// Making a move twice undoes it.
    pub fn make(self, selection: &mut Selection) {
        self.variables().for_each(|variable| selection.flip(variable));
    }
}

/// Whether a score has less penalty than another, or no more and a better value.
pub(super) fn improves(score: Score, other: Score) -> bool {
    let standing = |score: Score| Standing { violation: score.penalty.max(0.0), value: score.value };
    standing(score).beats(standing(other))
}

pub(super) fn can_add(selection: &Selection) -> bool {
    selection.selected().len() < *selection.model().cardinality().end()
}

pub(super) fn can_drop(selection: &Selection) -> bool {
    selection.selected().len() > *selection.model().cardinality().start()
}
