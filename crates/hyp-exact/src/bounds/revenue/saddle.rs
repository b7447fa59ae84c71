//! Chooses the root's levels by primal-dual steps, after Chambolle and Pock (2011).
//!
//! A fractional selection climbs the gains, and the levels then answer to where it is heading. Each moves in proportion to
//! its own size. The steps need no history, so a root that was set aside goes on where they stopped.

use super::node::Node;
use crate::bounder::Bounder;
use crate::bounds::State;
use crate::linear::Projection;

struct Tuning {
    /// The paces of the selection and of the levels. The steps swing if their product nears 1.
    share_pace: f64,
    level_pace: f64,
    /// Added to a share's mobility, so that it can leave zero.
    lift: f64,
    /// Progress is judged after every so many steps.
    window: usize,
    /// The share of the excess over the cutoff that a window must remove.
    progress: f64,
    /// Both paces shrink by this factor if a window ends above its start, while they are above the least speed.
    slowing: f64,
    least_speed: f64,
}

const TUNING: Tuning =
    Tuning { share_pace: 6.0, level_pace: 0.1, lift: 0.01, window: 32, progress: 0.12, slowing: 0.7, least_speed: 0.3 };

/// Where the steps stand. It is empty at first.
#[derive(Clone, Default)]
pub(crate) struct Saddle {
    /// Each ratio's `c + γ`, which stays meaningful as products are fixed.
    pub(super) heights: Vec<f64>,
    /// The variables that are selected, if only in part.
    shares: Vec<(usize, f64)>,
    slowings: i32,
}

impl State for Saddle {
    fn bytes(&self) -> usize {
        self.heights.bytes() + size_of_val(&self.shares[..])
    }
}

/// The steps between two pauses.
pub(super) struct Walk {
    pub point: Vec<f64>,
    projection: Projection,
    steps: usize,
    /// The node's bound and the last maximum, when the window began.
    checkpoint: (f64, f64),
    slowings: i32,
}

impl Walk {
    pub fn resume(bounder: &Bounder<'_>, saddle: &Saddle) -> Self {
        let (free, is_cold) = (bounder.domain.free().len(), saddle.heights.is_empty());
        let mut point = vec![if is_cold { bounder.polytope.most as f64 / free as f64 } else { 0.0 }; free];
        for &(variable, share) in saddle.shares.iter().filter(|own| bounder.domain.value(own.0).is_none()) {
            point[bounder.domain.place(variable)] = share;
        }
        let mut projection = Projection::default();
        projection.reset(bounder.polytope.rows());
        Self { point, projection, steps: 0, checkpoint: (f64::INFINITY, f64::INFINITY), slowings: saddle.slowings }
    }

    pub fn remember(&self, bounder: &Bounder<'_>, node: &Node, saddle: &mut Saddle) {
        node.remember(&mut saddle.heights);
        saddle.shares =
            bounder.domain.free().iter().copied().zip(self.point.iter().copied()).filter(|own| own.1 > 0.0).collect();
        saddle.slowings = self.slowings;
    }

    /// Whether another step is worth it. A window is finished even past the pause, or a slow root would branch too soon.
    pub fn goes_on(&mut self, bounder: &Bounder<'_>, wants_more: bool) -> bool {
        let (bound, last) = (bounder.proof.bound(), bounder.proof.last());
        let mut is_gaining = true;
        if self.steps.is_multiple_of(TUNING.window) {
            let before = std::mem::replace(&mut self.checkpoint, (bound, last));
            is_gaining = before.0 - bound > TUNING.progress * (bound - bounder.proof.cutoff());
            self.slowings += i32::from(last > before.1 && self.speed() > TUNING.least_speed);
        }
        self.steps += 1;
        let is_over = bounder.proof.is_closed() || bounder.will_restart() || bounder.must_stop();
        is_gaining && (wants_more || self.steps <= TUNING.window && !is_over)
    }

    /// Moves the point, and returns where it would be after another such move.
    pub fn advance(&mut self, bounder: &Bounder<'_>, node: &Node, gains: &[f64]) -> Vec<f64> {
        let pace = self.speed() * TUNING.share_pace * bounder.polytope.most as f64 / node.total_level();
        let mobility: Vec<f64> = self.point.iter().map(|share| pace * (share + TUNING.lift)).collect();
        let mut ahead: Vec<f64> =
            self.point.iter().zip(&mobility).zip(gains).map(|((x, m), gain)| x + m * gain).collect();
        self.projection.project(bounder.polytope.rows(), &mut ahead, &mobility);
        for (share, ahead) in self.point.iter_mut().zip(&mut ahead) {
            let moved = if *ahead > 0.0 { ahead.min(1.0) } else { 0.0 };
            (*ahead, *share) = (2.0 * moved - *share, moved);
        }
        ahead
    }

    pub fn level_pace(&self) -> f64 {
        self.speed() * TUNING.level_pace
    }

    fn speed(&self) -> f64 {
        TUNING.slowing.powi(self.slowings)
    }
}
