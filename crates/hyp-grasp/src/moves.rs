//! Adds, drops and swaps.

use hyp_eval::{Score, Selection};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::outcome::Standing;
use crate::restart::Restart;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Flip(usize),
    Swap { dropped: usize, added: usize },
}

impl Move {
    /// A random move within the cardinality range. A draw may give none.
    pub fn random(selection: &Selection, restart: &mut Restart) -> Option<Self> {
        let (rng, variables) = (&mut restart.rng, selection.model().variables());
        let dropped = selection.selected().choose(rng).copied();
        let added =
            (variables > 0).then(|| rng.random_range(0..variables)).filter(|&variable| !selection.contains(variable));
        match rng.random_range(0..3) {
            0 if can_drop(selection) => dropped.map(Self::Flip),
            1 if can_add(selection) => added.map(Self::Flip),
            _ => Some(Self::Swap { dropped: dropped?, added: added? }),
        }
    }

    /// The variable that a swap adds, or a flip's only one.
    pub fn last_variable(self) -> usize {
        match self {
            Self::Flip(variable) | Self::Swap { added: variable, .. } => variable,
        }
    }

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
pub(crate) fn improves(score: Score, other: Score) -> bool {
    let standing = |score: Score| Standing { violation: score.penalty.max(0.0), value: score.value };
    standing(score).beats(standing(other))
}

pub(crate) fn can_add(selection: &Selection) -> bool {
    selection.selected().len() < *selection.model().cardinality().end()
}

pub(crate) fn can_drop(selection: &Selection) -> bool {
    selection.selected().len() > *selection.model().cardinality().start()
}
