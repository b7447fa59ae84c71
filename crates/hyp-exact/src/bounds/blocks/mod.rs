//! The bound for blocks that only links tie together, such as stores under a shared range.
//!
//! Put a price `μ ≥ 0` on each link `y ≤ x`. Since `μ(x − y) ≥ 0`,
//!
//! ```text
//! Σ_s F_s(y_s) ≤ Σ_s max_y (F_s(y) − μ_s · y) + Σ_s μ_s · x,
//! ```
//!
//! which is linear in the leaders. Their own ratios count as one more block, whose variables equal them, so that its
//! prices may have either sign. The method of multipliers finds the prices, with local search in the blocks. Only then
//! is each block's maximum proved, by a search of its own. This bound reads the problem's own coefficients.

mod hierarchy;
mod leaders;
mod member;
mod mixture;
mod pricing;

use std::sync::Arc;

use hyp_core::Problem;

use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::model::Model;
use crate::outcome::Subsolver;
use hierarchy::Hierarchy;
use mixture::Bench;
use pricing::{BlockState, Effort, Pricing};

const ROOT_EFFORT: Effort = Effort { window: 6, progress: 0.02, proofs: 3 };
const NODE_EFFORT: Effort = Effort { window: 2, progress: 0.15, proofs: 2 };
const MAX_BATCHES: usize = 200;

/// The blocks' searches may together leave this share of the excess open.
const LOOSENESS: f64 = 0.05;

pub(crate) struct Blocks {
    hierarchy: Arc<Hierarchy>,
    benches: Vec<Bench>,
}

impl Blocks {
    pub fn new(problem: &Problem, model: &Model, subsolve: Subsolver) -> Option<Self> {
        Some(Self::on(Arc::new(Hierarchy::new(problem, model, subsolve)?)))
    }

    fn on(hierarchy: Arc<Hierarchy>) -> Self {
        Self { benches: hierarchy.members.iter().map(|_| Bench::default()).collect(), hierarchy }
    }
}

impl Bound for Blocks {
    type State = BlockState;

    fn work_per_pair(&self) -> f64 {
        500.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, state: &mut BlockState) -> Advice {
        let (hierarchy, unit) = (&*self.hierarchy, bounder.model.unit.abs());
        // A first bound comes quickly, in case the time is short.
        let mut most_batches = if state.mixtures.is_empty() && bounder.is_root { 2 } else { MAX_BATCHES };
        let Some(mut pricing) = Pricing::new(hierarchy, bounder, state, &mut self.benches) else {
            return Advice::default();
        };
        let effort = if bounder.is_root { &ROOT_EFFORT } else { &NODE_EFFORT };
        for _ in 0..effort.proofs {
            let estimate = pricing.descend(bounder, effort, most_batches);
            let excess = estimate - bounder.pool.cutoff() / unit;
            let tolerance = if excess > 0.0 { LOOSENESS * excess } else { -0.5 * excess };
            let Some(bounds) = pricing.certify(bounder, tolerance) else { break };
            if bounds.contains(&f64::NEG_INFINITY) {
                bounder.proof.declare_empty();
                break;
            }
            let goes_on = bounder.assess(&hierarchy.majorant(bounder, pricing.links(), bounds.into_iter()));
            let missed = bounder.proof.last() / unit - estimate;
            tracing::trace!(estimate, bound = bounder.proof.last() / unit, cutoff = bounder.pool.cutoff() / unit);
            let has_converged = most_batches == MAX_BATCHES && excess > 0.0 && missed < 4.0 * tolerance;
            if !goes_on || has_converged || bounder.proof.bound() <= bounder.pool.cutoff() {
                break;
            }
            most_batches = MAX_BATCHES;
        }
        pricing.advise(bounder)
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.hierarchy))
    }
}
