//! The bound for maximum capture, where each numerator is proportional to its denominator.
//!
//! Such a ratio is a constant plus `q φ(Σ v_i x_i)` with `φ(s) = s/(1 + s)`. For any share `u` in `[0, 1)`,
//! `φ(Σ v_i x_i) ≤ u² + Σ ρ_i x_i`, where `ρ_i = φ(v_i) − u²` if `φ(v_i) > u`, and `v_i (1 − u)²` otherwise.
//! This is the tangent at `u`, lifted because `x` is binary. The shares are the multipliers, one per customer.

mod kernels;
mod market;

use std::sync::Arc;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound, knob};
use crate::model::Model;
use crate::probe::Probe;
use crate::rounding::precision;
use kernels::Node;
use market::Market;

pub(super) struct Capture {
    market: Arc<Market>,
    node: Node,
}

impl Capture {
    pub fn new(model: &Model) -> Option<Self> {
        Some(Self { market: Arc::new(Market::recognise(model)?), node: Node::default() })
    }
}

impl Bound for Capture {
    /// The memory holds each customer's total pull at its tangent, which stays meaningful as sites are opened.
    fn tighten(&mut self, probe: &mut Probe<'_>, pulls: &mut Vec<f64>) -> Advice {
        let (market, node, free) = (&*self.market, &mut self.node, probe.domain.free());
        pulls.resize(market.width, 0.0);
        if probe.polytope.most == 1 {
            // With one site to add, the bound at zero is exact.
            pulls.fill(0.0);
        }
        let captured = kernels::prepare(market, node, probe.domain, pulls);
        let mut descent =
            Descent::new(Patience { window: knob("WINDOW", 5.0) as usize, progress: knob("PROGRESS", 0.2) }, probe);
        let mut best_gains = Vec::new();
        loop {
            let mut majorant = probe.linear.clone();
            let (intercept, size) = kernels::add_gains(market, node, free, &mut majorant.gains);
            majorant.constant += market.constant + captured + intercept;
            // The lifted gains are differences that each carry the rounding of the intercept.
            let size = market.constant_size + captured + size + intercept * (probe.polytope.most + 1) as f64;
            majorant.error += precision(market.width / 2 + probe.domain.ones().len()) * size;
            let goes_on = probe.assess(&majorant);
            if descent.record(probe) {
                node.keep_shares();
                best_gains = majorant.gains;
            }
            if !goes_on {
                break;
            }
            let squared_length =
                kernels::turn(market, node, free, &probe.maximum.vertex, knob("MOM", 0.5), knob("METRIC", 0.05));
            let Some(step) = descent.step(probe, squared_length) else { break };
            kernels::step(node, step, knob("METRIC", 0.05));
        }
        kernels::remember(node, pulls);
        let mode = knob("BRANCH", 0.0);
        let urgency = descent
            .average
            .iter()
            .zip(&best_gains)
            .map(|(x, gain)| {
                if mode == 0.0 {
                    (x * (1.0 - x) + 1e-3) * gain.abs()
                } else if mode == 1.0 {
                    x * gain
                } else {
                    x * x * (1.05 - x) * gain
                }
            })
            .collect();
        Advice { urgency, ..Advice::at(descent.average) }
    }

    fn fork(&self) -> Box<dyn Bound> {
        Box::new(Self { market: Arc::clone(&self.market), node: Node::default() })
    }
}
