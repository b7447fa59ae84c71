//! The parameters of one tabu search. Most are drawn at random, so that no one value has to suit every problem.

use hyp_eval::Model;
use rand::Rng;

use super::penalties::Stiff;
use crate::restart::Restart;

/// The most entries scored without a new best. Past that, a new restart is the better use of the time.
const LONGEST_WAIT: usize = 1 << 28;

/// Stiff counts suit disjoint groups. Overlapping ones, as in a cover or an assignment, must be broken on the way.
const STIFF_SHARE: f64 = 0.7;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The search ends after this many steps without a new best.
    pub patience: usize,
    /// Each step scores all swaps of this many selected variables.
    pub drops: usize,
    /// The most steps for which a flipped variable stays as it is.
    pub tenure: usize,
    pub stiff: Stiff,
}

impl Effort {
    /// Improving moves only.
    pub const DESCENT: Self = Self { patience: 1, drops: 12, tenure: 1, stiff: Stiff::All };
    /// Enough while improvements come easily.
    pub const LIGHT: Self = Self { patience: 8, drops: 4, tenure: 4, stiff: Stiff::Counts };

    pub fn draw(model: &Model, restart: &mut Restart) -> Self {
        let rng = &mut restart.rng;
        let patience = (8 + model.variables().min(256) / 8) << rng.random_range(0..3);
        let drops = 4 << rng.random_range(0..3);
        Self {
            patience: patience.min(4 + LONGEST_WAIT / (drops * model.size()).max(1)),
            drops,
            tenure: rng.random_range(3..=12),
            stiff: if rng.random_bool(STIFF_SHARE) { Stiff::Counts } else { Stiff::None },
        }
    }
}
