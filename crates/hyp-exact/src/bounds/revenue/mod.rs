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

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound, suits_dense_storage};
use crate::linear::Majorant;
use crate::model::{Model, Term};
use crate::probe::Probe;
use crate::rounding::precision;
use node::Node;
pub(super) use saddle::Saddle;
use saddle::Walk;
pub(super) use sparse::Sparse;

const PATIENCE: Patience = Patience { window: 5, progress: 0.2 };

/// No numerator's coefficient is larger, and no denominator is smaller than its inverse. With that and the limit on the
/// weights, nothing overflows.
const RANGE: f64 = 1e50;
const LARGEST_WEIGHT: f64 = 1e10;

/// Covers an underflow below a square root, divided by the smallest denominator.
const UNDERFLOW: f64 = 1e-100;

/// A matrix of more cells is stored whole only if half of them are filled.
const MANY_CELLS: usize = 1 << 24;

/// How the coefficients are stored.
pub(super) trait Layout: Clone + Send {
    /// Folds in the fixed products, and finds the reaches.
    fn prepare(&self, probe: &Probe<'_>, node: &mut Node);

    /// Adds `Σ_j ρ_ij` to each product's gain, or what it changes by itself if it is the last. Returns the sum of the magnitudes.
    fn add_gains(&self, probe: &Probe<'_>, node: &Node, gains: &mut [f64]) -> f64;

    /// Finds the pressures at a fractional selection.
    fn press(&self, probe: &Probe<'_>, point: &[f64], node: &mut Node);
}

pub(super) struct Revenue<L> {
    layout: L,
    node: Node,
}

/// Whether the matrix is too empty to store whole, and every product by itself raises its ratios.
pub(super) fn is_sparse_market(model: &Model) -> bool {
    let cells = model.variables * model.terms.len();
    let rises = |term: &Term| {
        let value = term.numerator / term.denominator;
        term.entries.iter().all(|entry| entry.numerator >= value * entry.denominator)
    };
    (!suits_dense_storage(model, model.terms.len()) || cells > MANY_CELLS.max(2 * model.entries))
        && model.terms.iter().all(|term| fits(term) && rises(term))
}

impl<L: Layout> Revenue<L> {
    pub fn new(model: &Model, layout: L) -> Option<Self> {
        model.terms.iter().all(fits).then(|| Self { layout, node: Node::default() })
    }

    /// Steps that converge from afar. Returns the fractional selection and the gains.
    fn walk(&mut self, probe: &mut Probe<'_>, saddle: &mut Saddle) -> (Vec<f64>, Vec<f64>) {
        let mut walk = Walk::resume(probe, saddle);
        loop {
            let majorant = self.majorant(probe);
            let wants_more = probe.assess(&majorant);
            if !walk.goes_on(probe, wants_more) {
                walk.remember(probe, &self.node, saddle);
                return (walk.point, majorant.gains);
            }
            let ahead = walk.advance(probe, &self.node, &majorant.gains);
            self.layout.press(probe, &ahead, &mut self.node);
            self.node.respond(walk.level_pace());
        }
    }

    /// The same by steps that aim at the cutoff, which close a node sooner.
    fn descend(&mut self, probe: &mut Probe<'_>, heights: &mut Vec<f64>) -> (Vec<f64>, Vec<f64>) {
        let (mut descent, mut best_gains) = (Descent::new(PATIENCE, probe), Vec::new());
        loop {
            let majorant = self.majorant(probe);
            let wants_more = probe.assess(&majorant);
            if descent.record(probe) {
                self.node.remember(heights);
                best_gains = majorant.gains;
            }
            if !wants_more || is_last(probe) {
                break;
            }
            self.layout.press(probe, &probe.vertex, &mut self.node);
            let Some(length) = descent.step(probe, self.node.turn()) else { break };
            self.node.descend(length);
        }
        (descent.average, best_gains)
    }

    fn majorant(&self, probe: &Probe<'_>) -> Majorant {
        let (node, ratios, mut majorant) = (&self.node, probe.model.terms.len(), probe.linear.clone());
        let size = self.layout.add_gains(probe, node, &mut majorant.gains);
        let levels = if is_last(probe) { 0.0 } else { node.total_level() };
        majorant.constant += node.value.value() + levels;
        // The rounding of `c` and of `c D_i` moves a ratio by a few ulps of `c`'s size. That of the node's denominator and of
        // `a_i` changes it by a factor near one. A heavy gain is a difference that carries the rounding of the level.
        let size = node.value_size + size + levels * (probe.polytope.most + 1) as f64;
        majorant.error += precision(ratios + probe.domain.ones().len()) * size
            + UNDERFLOW * (ratios * (probe.domain.free().len() + 1)) as f64;
        majorant
    }
}

/// With one product left to add, the objective is linear.
fn is_last(probe: &Probe<'_>) -> bool {
    probe.polytope.most <= 1
}

fn fits(term: &Term) -> bool {
    term.denominator >= 1.0 / RANGE
        && term.denominators().all(|value| (0.0..=LARGEST_WEIGHT).contains(&value))
        && term.numerators().all(|value| value.abs() <= RANGE)
}

impl<L: Layout> Bound for Revenue<L> {
    type State = Saddle;

    fn tighten(&mut self, probe: &mut Probe<'_>, saddle: &mut Saddle) -> Advice {
        self.layout.prepare(probe, &mut self.node);
        self.node.resume(&saddle.heights);
        let is_first = probe.is_root && !is_last(probe);
        let (point, gains) = if is_first { self.walk(probe, saddle) } else { self.descend(probe, &mut saddle.heights) };
        Advice::by_gains(point, &gains)
    }

    fn fork(&self) -> Self {
        Self { layout: self.layout.clone(), node: Node::default() }
    }
}
