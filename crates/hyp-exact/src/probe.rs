//! Turns majorants into a node's bound and into fixed variables.

use std::time::Instant;

use hyp_core::Choice;

use crate::domain::Domain;
use crate::linear::{Majorant, Maximum, Polytope};
use crate::model::Model;
use crate::pool::Pool;
use crate::rounding::{Sum, precision};

/// Once this share of the variables is settled, starting again without them is cheaper than going on.
const RESTART_SHARE: f64 = 0.3;

/// What a bound sees of a node, and where it hands in its majorants.
pub(crate) struct Probe<'a> {
    pub model: &'a Model,
    pub domain: &'a Domain,
    pub polytope: &'a mut Polytope,
    /// Whether the node is the root, where more work pays.
    pub is_root: bool,
    pub cutoff: f64,
    /// A majorant need only hold for selections that are worth more than this.
    pub level: f64,
    /// The maximum of the last majorant.
    pub maximum: Maximum,
    /// The least maximum so far.
    pub bound: f64,
    /// For each free variable, the value that it must have to beat the cutoff.
    pub settled: Vec<Option<bool>>,
    pub settled_count: usize,
    /// The model's linear part at this node.
    pub linear: Majorant,
    pool: &'a Pool<'a>,
    pause: Instant,
    assessments: usize,
}

impl<'a> Probe<'a> {
    pub fn new(
        model: &'a Model,
        domain: &'a Domain,
        polytope: &'a mut Polytope,
        pool: &'a Pool<'a>,
        pause: Instant,
    ) -> Self {
        let mut constant = Sum::of(model.constant);
        domain.ones().iter().for_each(|&variable| constant.add(model.linear[variable]));
        let gains: Vec<f64> = domain.free().iter().map(|&variable| model.linear[variable]).collect();
        let size = constant.size + gains.iter().map(|gain| gain.abs()).sum::<f64>();
        let error = precision(model.terms.len()) * size + model.slack;
        Self {
            model,
            domain,
            polytope,
            is_root: false,
            cutoff: pool.cutoff(),
            level: f64::NEG_INFINITY,
            maximum: Maximum::default(),
            bound: f64::INFINITY,
            settled: vec![None; gains.len()],
            settled_count: 0,
            linear: Majorant { constant: constant.value(), gains, error },
            pool,
            pause,
            assessments: 0,
        }
    }

    /// The value that a selection must beat to be kept.
    pub fn floor(&self) -> f64 {
        self.pool.floor()
    }

    /// Takes a majorant of the whole objective, and says whether another is worth computing.
    pub fn assess(&mut self, majorant: &Majorant) -> bool {
        self.polytope.maximise(majorant, &mut self.maximum);
        self.assessments += 1;
        let value = self.maximum.value;
        if value == f64::NEG_INFINITY {
            self.bound = value;
            return false;
        }
        self.bound = self.bound.min(value.max(self.level));
        if self.is_closed() {
            return false;
        }
        if self.level <= self.cutoff && value.is_finite() {
            self.settle_variables();
        }
        !self.is_closed()
            && (self.settled_count as f64) < RESTART_SHARE * self.settled.len() as f64
            && !self.must_stop()
            && (self.assessments < 8 || Instant::now() < self.pause)
    }

    /// Whether the bound has fallen far enough to discard the node.
    pub fn is_closed(&self) -> bool {
        self.bound <= self.cutoff
    }

    /// The best selection so far.
    pub fn incumbent(&self) -> Option<Choice> {
        self.pool.monitor().incumbent()
    }

    pub fn must_stop(&self) -> bool {
        self.pool.monitor().should_stop().is_some()
    }

    /// How far the last maximum is from discarding the node, or a guess while there is nothing to beat.
    pub fn excess(&self) -> f64 {
        let value = self.maximum.value;
        if self.cutoff.is_finite() { value - self.cutoff } else { value - self.bound + 0.05 * self.bound.abs() }
    }

    /// Reduced-cost fixing.
    fn settle_variables(&mut self) {
        let mut discarded = f64::NEG_INFINITY;
        for (settled, &regret) in self.settled.iter_mut().zip(&self.maximum.regrets) {
            let reversed = self.maximum.value - regret.abs();
            if reversed <= self.cutoff && *settled != Some(regret > 0.0) {
                discarded = discarded.max(reversed.max(self.level));
                if settled.replace(regret > 0.0).is_some() {
                    // Neither value of this variable beats the cutoff, and both bounds are noted.
                    self.bound = f64::NEG_INFINITY;
                }
                self.settled_count += 1;
            }
        }
        self.pool.note_discarded(discarded);
    }
}
