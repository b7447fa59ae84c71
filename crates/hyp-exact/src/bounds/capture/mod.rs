//! The bound for maximum capture, where each numerator is proportional to its denominator.
//!
//! Such a ratio is a constant plus `q φ(Σ v_i x_i)` with `φ(s) = s/(1 + s)`. For any share `u` in `[0, 1)`,
//! `φ(Σ v_i x_i) ≤ u² + Σ ρ_i x_i`, where `ρ_i = φ(v_i) − u²` if `φ(v_i) > u`, and `v_i (1 − u)²` otherwise.
//! This is the tangent at `u`, lifted because `x` is binary. The shares are the multipliers, one per customer.

mod clusters;
mod forecast;
mod kernels;
mod market;
mod newton;
mod shares;
mod start;

use std::sync::Arc;

use hyp_core::Monitor;

use super::subgradient::{Descent, Patience};
use super::{Advice, Bound};
use crate::bounder::Bounder;
use crate::model::Model;
use crate::parameters::Technique;
use crate::rounding::precision;
use kernels::Node;
use market::Market;
pub(crate) use market::customer;
use newton::Newton;
use shares::Shares;
use start::Start;

const PATIENCE: Patience = Patience { window: 7, progress: 0.2 };
const FINER_PATIENCE: Patience = Patience { window: 3, progress: 0.3 };

/// A climb that subgradient steps must finish costs this many boundings' credit, and any other bounding earns one.
const FAILURE_COST: f64 = 4.0;
const MOST_CREDIT: f64 = 120.0;

pub(crate) struct Capture {
    /// The last is the market itself. Those before it merge similar customers, the first the most.
    markets: Arc<[Market]>,
    node: Node,
    newton: Newton,
    /// Newton's method is used while this is at least the parameters' number of nodes.
    credit: f64,
}

impl Capture {
    pub fn new(model: &Model, monitor: &Monitor) -> Option<Self> {
        let parameters = &model.parameters;
        let largest = if parameters.uses(Technique::Clusters) { parameters.largest_unclustered } else { usize::MAX };
        Some(Self::on(clusters::coarsenings(Market::recognise(model)?, largest, monitor).into(), Newton::default()))
    }

    fn on(markets: Arc<[Market]>, newton: Newton) -> Self {
        Self { markets, node: Node::default(), newton, credit: 0.0 }
    }

    /// Bounds the node on the coarsest market, and says whether the bounder wants more.
    fn begin(&mut self, bounder: &mut Bounder<'_>, start: &mut Start) -> (Advice, bool) {
        let market = &self.markets[0];
        if start.shares.is_empty() {
            let incumbent = bounder.incumbent();
            start.shares = Shares::new(incumbent.iter().flat_map(|choice| choice.selected()).map(|&site| (site, 1.0)));
        }
        let parameters = &bounder.model.parameters;
        let is_due = parameters.uses(Technique::Newton) && self.credit >= parameters.nodes_before_newton;
        let takes_newton = is_due && bounder.polytope.most > 1 && bounder.proof.cutoff().is_finite();
        self.credit = (self.credit + 1.0).min(MOST_CREDIT);
        let summit = takes_newton.then(|| self.newton.climb(market, bounder, start)).flatten();
        let Start { shares, pulls, forecast } = start;
        if let Some(summit) = summit {
            *pulls = Vec::new();
            if !summit.wants_more || summit.is_sharp {
                return (summit.advice, summit.wants_more);
            }
            self.credit -= FAILURE_COST;
            pulls.extend(self.newton.pulls().take(market.width));
            return (summit.advice, descend(market, &mut self.node, bounder, pulls, FINER_PATIENCE).1);
        }
        *forecast = None;
        if pulls.is_empty() {
            *pulls = shares.first_pulls(market);
        }
        let (advice, wants_more) = descend(market, &mut self.node, bounder, pulls, PATIENCE);
        let point = bounder.domain.free().iter().copied().zip(advice.point.iter().copied());
        *shares = Shares::new(point.filter(|&(_, share)| share > 0.0));
        (advice, wants_more)
    }
}

impl Bound for Capture {
    type State = Start;

    fn work_per_pair(&self) -> f64 {
        0.6
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, start: &mut Start) -> Advice {
        let (mut advice, mut wants_more) = self.begin(bounder, start);
        // A finer market's multipliers are too many to keep for each node.
        let mut finer_pulls: Option<Vec<f64>> = None;
        for pair in self.markets.windows(2) {
            // A finer market pays only where it may close the node.
            if !wants_more || bounder.proof.bound() - bounder.proof.cutoff() > pair[0].loss {
                break;
            }
            let coarser = finer_pulls.take().unwrap_or_else(|| match start.pulls.is_empty() {
                true => self.newton.pulls().collect(),
                false => start.pulls.clone(),
            });
            let inherited = pair[1].inherit(&coarser);
            let pulls = finer_pulls.insert(inherited);
            (advice, wants_more) = descend(&pair[1], &mut self.node, bounder, pulls, FINER_PATIENCE);
        }
        advice
    }

    fn estimate(&self, selected: &[usize]) -> Option<f64> {
        self.markets.last().map(|market| market.value(selected))
    }

    fn fork(&self) -> Self {
        Self::on(Arc::clone(&self.markets), self.newton.fork())
    }
}

/// Lowers one market's bound by subgradient steps, and says whether the bounder wants more.
fn descend(
    market: &Market,
    node: &mut Node,
    bounder: &mut Bounder<'_>,
    pulls: &mut [f64],
    patience: Patience,
) -> (Advice, bool) {
    let free = bounder.domain.free();
    if bounder.polytope.most == 1 {
        // With one site to add, the bound at zero is exact.
        pulls.fill(0.0);
    }
    let captured = kernels::prepare(market, node, bounder.domain, pulls);
    let mut descent = Descent::new(patience, bounder);
    let mut best_gains = Vec::new();
    let wants_more = loop {
        let mut majorant = bounder.linear.clone();
        let (intercept, size) = kernels::add_gains(market, node, free, &mut majorant.gains);
        majorant.constant += market.constant + captured + intercept;
        // The lifted gains are differences that each carry the rounding of the intercept.
        let size = market.constant_size + captured + size + intercept * (bounder.polytope.most + 1) as f64;
        majorant.error += precision(market.width / 2 + bounder.domain.ones().len()) * size;
        let wants_more = bounder.assess(&majorant);
        if descent.record(bounder) {
            node.keep_shares();
            best_gains = majorant.gains;
        }
        if !wants_more {
            break false;
        }
        let squared_length = kernels::turn(market, node, free, &bounder.vertex);
        let Some(step) = descent.step(bounder, squared_length) else { break true };
        kernels::step(node, step);
    };
    kernels::remember(node, pulls);
    (Advice::by_gains(descent.average, &best_gains), wants_more)
}
