//! The bound for products that each earn a revenue: a few heavy ones among many, or those of a large sparse market.
//!
//! Less its value `c` at the node, a ratio is at most `Σ a_i x_i / (1 + Σ v_i x_i)`, where `v ≥ 0` and `a_i` is the positive
//! part of `N_i − c D_i`, both over the node's denominator. For any level `γ ≥ 0` this is at most `γ + Σ ρ_i x_i`, with
//!
//! ```text
//! ρ_i = a_i/(1 + v_i) − γ         for a heavy product, one with a_i v_i ≥ γ (1 + v_i)², which means ρ_i v_i ≥ γ,
//! ρ_i = ((√a_i − √(γ v_i))⁺)²     for any other.
//! ```
//!
//! Proof. Let `t = Σ ρ_i x_i` and `z = γ + t`. The claim is `Σ (a_i − z v_i) x_i ≤ z`, which follows if each selected
//! product has `a_i − z v_i ≤ ρ_i z/t`. For a heavy one that is `(t − ρ_i)(t v_i − γ) ≥ 0`, and `t ≥ ρ_i`. For any other,
//! `a_i ≤ (√ρ_i + √(γ v_i))² ≤ (ρ_i/t + v_i)(t + γ)` by Cauchy–Schwarz. If `t = 0`, then `a_i ≤ γ v_i` for all of them.
//!
//! No product counts for more than it earns alone, which the cone does not know. In turn this bound does not know that a
//! cheap product takes buyers from a dear one, until the cheap one is fixed. The levels are the multipliers.

mod cell;
mod dense;
mod node;
mod saddle;
mod sparse;
mod storage;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::linear::Majorant;
use crate::model::{Model, Term};
use crate::rounding::precision;
use node::Node;
use saddle::{Saddle, Walk};
pub(crate) use sparse::Sparse;
use storage::{Storage, is_last};

const PATIENCE: Patience = Patience { window: 5, progress: 0.2 };

/// No numerator's coefficient is larger, and no denominator is smaller than its inverse. With that and the limit on the
/// weights, nothing overflows.
const RANGE: f64 = 1e50;
const LARGEST_WEIGHT: f64 = 1e10;

/// Covers an underflow below a square root, divided by the smallest denominator.
const UNDERFLOW: f64 = 1e-100;

pub(crate) struct Revenue<M> {
    storage: M,
    node: Node,
}

/// Whether the bound fits a ratio, and every product by itself raises it.
pub(crate) fn is_rising(term: &Term) -> bool {
    let value = term.numerator / term.denominator;
    fits(term) && term.entries.iter().all(|entry| entry.numerator >= value * entry.denominator)
}

impl<M: Storage> Revenue<M> {
    pub fn new(model: &Model, storage: M) -> Option<Self> {
        model.terms.iter().all(fits).then(|| Self { storage, node: Node::default() })
    }

    /// Steps that converge from afar. Returns the fractional selection and the gains.
    fn walk(&mut self, bounder: &mut Bounder<'_>, saddle: &mut Saddle) -> (Vec<f64>, Vec<f64>) {
        let mut walk = Walk::resume(bounder, saddle);
        loop {
            let majorant = self.majorant(bounder);
            let wants_more = bounder.assess(&majorant);
            if !walk.goes_on(bounder, wants_more) {
                walk.remember(bounder, &self.node, saddle);
                return (walk.point, majorant.gains);
            }
            let ahead = walk.advance(bounder, &self.node, &majorant.gains);
            self.storage.press(bounder, &ahead, &mut self.node);
            self.node.respond(walk.level_pace());
        }
    }

    /// The same by steps that aim at the cutoff, which close a node sooner.
    fn descend(&mut self, bounder: &mut Bounder<'_>, heights: &mut Vec<f64>) -> (Vec<f64>, Vec<f64>) {
        let (mut descent, mut best_gains) = (Descent::new(PATIENCE, bounder), Vec::new());
        loop {
            let majorant = self.majorant(bounder);
            let wants_more = bounder.assess(&majorant);
            if descent.record(bounder) {
                self.node.remember(heights);
                best_gains = majorant.gains;
            }
            if !wants_more || is_last(bounder) {
                break;
            }
            self.storage.press(bounder, &bounder.vertex, &mut self.node);
            let Some(length) = descent.step(bounder, self.node.turn()) else { break };
            self.node.descend(length);
        }
        (descent.average, best_gains)
    }

    fn majorant(&self, bounder: &Bounder<'_>) -> Majorant {
        let (node, ratios, mut majorant) = (&self.node, bounder.model.terms.len(), bounder.linear.clone());
        let size = self.storage.add_gains(bounder, node, &mut majorant.gains);
        let levels = if is_last(bounder) { 0.0 } else { node.total_level() };
        majorant.constant += node.value.value() + levels;
        // The rounding of `c` and of `c D_i` moves a ratio by a few ulps of `c`'s size. That of the node's denominator and of
        // `a_i` changes it by a factor near one. A heavy gain is a difference that carries the rounding of the level.
        let size = node.value_size + size + levels * (bounder.polytope.most + 1) as f64;
        majorant.error += precision(ratios + bounder.domain.ones().len()) * size
            + UNDERFLOW * (ratios * (bounder.domain.free().len() + 1)) as f64;
        majorant
    }
}

fn fits(term: &Term) -> bool {
    term.denominator >= 1.0 / RANGE
        && term.denominators().all(|value| (0.0..=LARGEST_WEIGHT).contains(&value))
        && term.numerators().all(|value| value.abs() <= RANGE)
}

impl<M: Storage> Bound for Revenue<M> {
    type State = Saddle;

    fn work_per_pair(&self) -> f64 {
        M::WORK
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, saddle: &mut Saddle) -> Advice {
        self.storage.prepare(bounder, &mut self.node);
        self.node.resume(&saddle.heights);
        let is_first = bounder.is_root && !is_last(bounder);
        let (point, gains) =
            if is_first { self.walk(bounder, saddle) } else { self.descend(bounder, &mut saddle.heights) };
        Advice::by_gains(point, &gains)
    }

    fn fork(&self) -> Self {
        Self { storage: self.storage.clone(), node: Node::default() }
    }
}
