//! The bound for a few products with heavy weights and differing revenues.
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

mod kernels;

use std::sync::Arc;

use super::columns::Columns;
use super::subgradient::{Descent, Patience};
use super::{Advice, Bound};
use crate::linear::Majorant;
use crate::model::{Model, Term};
use crate::probe::Probe;
use crate::rounding::precision;
use kernels::Node;

const PATIENCE: Patience = Patience { window: 5, progress: 0.2 };

/// No coefficient is larger, and no denominator is smaller than its inverse. So the kernels cannot overflow.
const RANGE: f64 = 1e30;

/// Covers an underflow below a square root, divided by the smallest denominator.
const UNDERFLOW: f64 = 1e-120;

/// A product of share `x` has the urgency `x² (URGENCY_ROOT − x)`, times its gain.
const URGENCY_ROOT: f64 = 1.3;

pub(super) struct Revenue {
    columns: Arc<Columns>,
    node: Node,
}

impl Revenue {
    pub fn new(model: &Model, columns: Arc<Columns>) -> Option<Self> {
        model.terms.iter().all(fits).then(|| Self { columns, node: Node::default() })
    }

    /// The linear part plus `Σ (c + γ + Σ ρ_i x_i)`, or plus the ratios' very values if one product is left to add.
    fn majorant(&self, probe: &Probe<'_>) -> Majorant {
        let (columns, node, free) = (&*self.columns, &self.node, probe.domain.free());
        let mut majorant = probe.linear.clone();
        let (levels, size) = match probe.polytope.most {
            ..=1 => (0.0, kernels::add_lone_gains(columns, node, free, &mut majorant.gains)),
            _ => (node.total_level(), kernels::add_gains(columns, node, free, &mut majorant.gains)),
        };
        majorant.constant += node.value + levels;
        // The rounding of `c` and of `c D_i` moves a ratio by a few ulps of `c`'s size. That of the node's denominator and of
        // `a_i` changes it by a factor near one. A heavy gain is a difference that carries the rounding of the level.
        let size = node.value_size + size + levels * (probe.polytope.most + 1) as f64;
        majorant.error += precision(columns.width + probe.domain.ones().len()) * size
            + UNDERFLOW * (columns.width * (free.len() + 1)) as f64;
        majorant
    }
}

fn fits(term: &Term) -> bool {
    term.denominator >= 1.0 / RANGE
        && term.denominators().all(|value| (0.0..=RANGE).contains(&value))
        && term.numerators().all(|value| value.abs() <= RANGE)
}

impl Bound for Revenue {
    /// Each ratio's `c + γ`, which stays meaningful as products are fixed.
    type State = Vec<f64>;

    fn tighten(&mut self, probe: &mut Probe<'_>, heights: &mut Vec<f64>) -> Advice {
        kernels::prepare(&self.columns, &mut self.node, probe.domain, heights);
        let (mut descent, mut best_gains) = (Descent::new(PATIENCE, probe), Vec::new());
        loop {
            let majorant = self.majorant(probe);
            let wants_more = probe.assess(&majorant);
            if descent.record(probe) {
                self.node.remember(heights);
                best_gains = majorant.gains;
            }
            if !wants_more || probe.polytope.most <= 1 {
                break;
            }
            let squared_length = kernels::turn(&self.columns, &mut self.node, probe.domain.free(), &probe.vertex);
            let Some(step) = descent.step(probe, squared_length) else { break };
            self.node.step(step);
        }
        let urgency = descent.average.iter().zip(&best_gains).map(|(x, gain)| x * x * (URGENCY_ROOT - x) * gain);
        Advice { urgency: urgency.collect(), ..Advice::at(descent.average) }
    }

    fn fork(&self) -> Self {
        Self { columns: Arc::clone(&self.columns), node: Node::default() }
    }
}
