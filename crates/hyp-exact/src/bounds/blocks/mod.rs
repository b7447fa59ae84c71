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

mod leaders;
mod member;
mod mixture;
mod pricing;

use std::sync::Arc;

use hyp_core::Problem;

use super::{Advice, Bound, State};
use crate::linear::Majorant;
use crate::model::Model;
use crate::probe::Probe;
use crate::rounding::{Sum, precision};
use leaders::Leaders;
use member::Member;
use mixture::{Bench, Mixture};
use pricing::Pricing;

/// How long prices are sought, in batches of rounds.
struct Effort {
    /// Progress is judged over this many batches.
    window: usize,
    /// The share of the excess over the cutoff that a window must remove.
    progress: f64,
    /// The most proofs. Each gives the blocks the selections that their local search has missed.
    proofs: usize,
}

const ROOT_EFFORT: Effort = Effort { window: 6, progress: 0.02, proofs: 3 };
const NODE_EFFORT: Effort = Effort { window: 2, progress: 0.15, proofs: 2 };
const MAX_BATCHES: usize = 200;

/// The blocks' searches may together leave this share of the excess open.
const LOOSENESS: f64 = 0.05;

/// With no curved ratio and up to this many rows, the master does better alone.
const MAX_LINEAR_ROWS: usize = 5000;

pub(super) struct Blocks {
    layout: Arc<Layout>,
    benches: Vec<Bench>,
}

/// Values are in the problem's own unit, and larger is better.
struct Layout {
    leaders: Leaders,
    members: Vec<Member>,
    /// What the ratios over a constant are worth with nothing selected, rounded up.
    constant: f64,
}

/// Empty at the root.
#[derive(Clone, Default)]
pub(super) struct BlockState {
    mixtures: Vec<Mixture>,
    /// The leaders' shares.
    shares: Vec<f64>,
}

impl State for BlockState {
    fn bytes(&self) -> usize {
        self.shares.bytes() + self.mixtures.iter().map(Mixture::bytes).sum::<usize>()
    }
}

impl Blocks {
    pub fn are_needed(model: &Model) -> bool {
        !model.terms.is_empty() || model.rows.len() > MAX_LINEAR_ROWS
    }

    pub fn new(problem: &Problem, model: &Model) -> Option<Self> {
        let (blocks, rows) = (model.structure.blocks.as_ref()?, &model.structure.rows);
        let (constant, gains) = linear_part(problem)?;
        let (leading, following) = blocks.parts(problem, rows);
        let members = blocks.following.iter().zip(following);
        let mut members: Vec<_> =
            members.map(|(block, part)| Member::new(problem, block, part, &gains, rows)).collect();
        let (variables, has_copy) = (&blocks.leading.variables, !blocks.leading.ratios.is_empty());
        let own_gains = variables.iter().map(|&variable| if has_copy { 0.0 } else { gains[variable] }).collect();
        let leaders = Leaders::new(variables, &leading, own_gains);
        if has_copy {
            let mut copy = Member::new(problem, &blocks.leading, leading, &gains, rows);
            (copy.leaders, copy.is_copy) = ((0..variables.len()).map(Some).collect(), true);
            members.push(copy);
        }
        Some(Self::on(Arc::new(Layout { leaders, members, constant })))
    }

    fn on(layout: Arc<Layout>) -> Self {
        Self { benches: layout.members.iter().map(|_| Bench::default()).collect(), layout }
    }
}

/// The constant and the gains of the ratios over a constant, rounded up. `None` if they are out of range.
fn linear_part(problem: &Problem) -> Option<(f64, Vec<f64>)> {
    let (mut constant, mut gains) = (Sum::default(), vec![Sum::default(); problem.variables()]);
    for ratio in problem
        .ratios()
        .ok()?
        .iter()
        .filter(|ratio| ratio.denominator().terms().next().is_none() && ratio.weight() != 0.0)
    {
        let factor = Some(problem.sense().sign() * ratio.weight() / ratio.denominator().constant())
            .filter(|factor| factor.is_normal())?;
        let terms = ratio.numerator().terms().map(|(variable, value)| (Some(variable), value));
        for (variable, value) in terms.chain([(None, ratio.numerator().constant())]).filter(|term| term.1 != 0.0) {
            variable
                .map_or(&mut constant, |variable| &mut gains[variable])
                .add(Some(factor * value).filter(|gain| gain.is_normal())?);
        }
    }
    let raised = |sum: &Sum| sum.value() + precision(0) * sum.size;
    Some((raised(&constant), gains.iter().map(raised).collect()))
}

impl Layout {
    /// The majorant for these prices, given a bound on each block under them.
    fn majorant(&self, probe: &Probe<'_>, pricing: &Pricing<'_>, bounds: impl Iterator<Item = f64>) -> Majorant {
        let mut constant = Sum::of(self.constant);
        bounds.for_each(|bound| constant.add(bound));
        let mut earnings: Vec<Sum> = self.leaders.gains.iter().map(|&gain| Sum::of(gain)).collect();
        pricing.links().for_each(|(leader, price)| earnings[leader].add(price));
        let (unit, mut gains, mut size) = (probe.model.unit.abs(), vec![0.0; probe.polytope.variables], 0.0);
        for (&variable, earning) in self.leaders.variables.iter().zip(earnings) {
            match probe.domain.value(variable) {
                None => gains[probe.domain.place(variable)] = unit * earning.value(),
                Some(true) => constant.add(earning.value()),
                Some(false) => {}
            }
            size += earning.size;
        }
        // The unit is a power of two, so scaling by it can only underflow.
        let error = precision(0) * (constant.size + size) * unit + f64::MIN_POSITIVE;
        Majorant { constant: unit * constant.value(), gains, error }
    }
}

impl Bound for Blocks {
    type State = BlockState;

    fn tighten(&mut self, probe: &mut Probe<'_>, state: &mut BlockState) -> Advice {
        let (layout, unit) = (&*self.layout, probe.model.unit.abs());
        // A first bound comes quickly, in case the time is short.
        let mut most_batches = if state.mixtures.is_empty() && probe.is_root { 2 } else { MAX_BATCHES };
        let Some(mut pricing) = Pricing::new(layout, probe, state, &mut self.benches) else { return Advice::default() };
        let effort = if probe.is_root { &ROOT_EFFORT } else { &NODE_EFFORT };
        for _ in 0..effort.proofs {
            let estimate = pricing.descend(probe, effort, most_batches);
            let excess = estimate - probe.pool.cutoff() / unit;
            let tolerance = if excess > 0.0 { LOOSENESS * excess } else { -0.5 * excess };
            let Some(bounds) = pricing.certify(probe, tolerance) else { break };
            if bounds.contains(&f64::NEG_INFINITY) {
                probe.proof.declare_empty();
                break;
            }
            let goes_on = probe.assess(&layout.majorant(probe, &pricing, bounds.into_iter()));
            let missed = probe.proof.last() / unit - estimate;
            tracing::trace!(estimate, bound = probe.proof.last() / unit, cutoff = probe.pool.cutoff() / unit);
            let is_settled = most_batches == MAX_BATCHES && excess > 0.0 && missed < 4.0 * tolerance;
            if !goes_on || is_settled || probe.proof.bound() <= probe.pool.cutoff() {
                break;
            }
            most_batches = MAX_BATCHES;
        }
        pricing.advise(probe)
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.layout))
    }
}
