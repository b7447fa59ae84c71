//! Chooses the [multipliers](Multipliers) that mix scenarios and limits into one sum. No proof rests on the choice.
//!
//! The mixture's maximum is a convex function of the multipliers, and each selection gives a linear function below it.
//! Short searches find such selections, and the next multipliers are the best for those found, within a box around the
//! best so far. See Marsten, Hogan and Blankenship, "The boxstep method for large-scale optimization" (1975).

use std::time::Duration;

use hyp_core::{Monitor, Problem, Ratio, RatioSum, Sense};

use crate::Search;
use crate::master::lowest_point;
use crate::model::{Model, Multipliers};
use crate::pool::Pool;
use crate::techniques::Techniques;

struct Tuning {
    /// The most searches: so many, so many more per multiplier, and no more than the last number.
    searches: (usize, usize, usize),
    /// A search ends after about this many nodes, or within this gap.
    nodes: u64,
    gap: f64,
    /// The shares of the time left that one search and all of them may take.
    time_shares: (f64, f64),
    /// It ends once the multipliers can gain no more than this share of the gap that they leave.
    converged: f64,
    /// The box's first half-width, where a price of 1 makes a limit weigh about as much as the objective.
    first_radius: f64,
}

const TUNING: Tuning = Tuning {
    searches: (20, 5, 150),
    nodes: 30,
    gap: 1e-6,
    time_shares: (0.02, 0.2),
    converged: 0.01,
    first_radius: 1.0,
};

/// Shares are whole multiples of this, so that they sum to exactly 1.
const SHARE_STEP: f64 = 1.0 / (1 << 24) as f64;

/// A price that weighs less is left out, since its ratios might keep a bound from fitting.
const LEAST_PRICE: f64 = 1e-9;

/// A point has a coordinate for each sum of the objective, and then one for each limit.
struct Mixer<'a> {
    pool: &'a Pool<'a>,
    problem: &'a Problem,
    /// The problem with the limits left out.
    relaxed: Problem,
    multipliers: Multipliers,
    /// The size of the objective's values, and that of each limit's.
    scale: f64,
    limit_scales: Vec<f64>,
    /// Each selection found, and its value by coordinate.
    selections: Vec<Vec<usize>>,
    functions: Vec<Vec<f64>>,
}

/// Improves on `first`. Feasible selections that turn up go to the pool. `is_flat` says that the objective is zero.
pub(crate) fn choose(pool: &Pool<'_>, first: Multipliers, is_flat: bool) -> Multipliers {
    let _span = tracing::debug_span!("mixing").entered();
    Mixer::new(pool, first.clone()).and_then(|mixer| mixer.run(is_flat)).unwrap_or(first)
}

impl<'a> Mixer<'a> {
    fn new(pool: &'a Pool<'a>, multipliers: Multipliers) -> Option<Self> {
        let problem = pool.monitor().problem();
        let is_row = |index: &usize| multipliers.limits.binary_search_by_key(index, |own| own.0.constraint).is_err();
        let rows = (0..problem.ratio_constraints().len()).filter(is_row);
        let (fewest, most) = problem.cardinality().into_inner();
        let relaxed = Problem::builder(Sense::Maximize, problem.variables())
            .denominator_rule(problem.denominator_rule())
            .constraints(problem.constraints().iter().cloned())
            .ratio_constraints(rows.map(|index| problem.ratio_constraints()[index].clone()));
        let relaxed = relaxed.at_least(fewest).at_most(most).build().ok()?;
        let size = |value: f64, unit: f64| if value.is_normal() { value.abs() } else { 1.0 / unit.abs() };
        let limit_scales = multipliers.limits.iter().map(|(limit, _)| {
            size(limit.value, Model::unit_of_sum(problem.ratio_constraints()[limit.constraint].sum()))
        });
        let (scale, limit_scales) =
            (size(pool.monitor().objective().unwrap_or(0.0), pool.unit()), limit_scales.collect());
        let (selections, functions) = Default::default();
        Some(Self { pool, problem, relaxed, multipliers, scale, limit_scales, selections, functions })
    }

    fn run(mut self, is_flat: bool) -> Option<Multipliers> {
        let (monitor, sums) = (self.pool.monitor(), self.multipliers.shares.len());
        let width = sums + self.limit_scales.len();
        // With nothing to gain, only the prices' proportions matter, so they take the place of the shares.
        let shares = if is_flat { width } else { sums };
        let is_used = |index: usize| index < shares && (!is_flat || index >= sums);
        let even = 1.0 / (0..width).filter(|&index| is_used(index)).count() as f64;
        let mut point: Vec<f64> = (0..width).map(|index| if is_used(index) { even } else { 0.0 }).collect();
        monitor.incumbent().into_iter().for_each(|choice| self.record(choice.selected()));

        let (left, started) = (monitor.remaining(), monitor.elapsed());
        let is_late = || left.is_some_and(|left| monitor.elapsed() - started >= left.mul_f64(TUNING.time_shares.1));
        let (mut centre, mut radius) = (point.clone(), TUNING.first_radius);
        for _ in 0..(TUNING.searches.0 + TUNING.searches.1 * width).min(TUNING.searches.2) {
            let is_done = is_flat && monitor.objective().is_some();
            if is_done || is_late() || self.search(&point, left).is_none() {
                break;
            }
            let (value, before) = (self.height(&point), self.height(&centre));
            let limits = |centre: &[f64], radius: f64| -> Vec<(f64, f64)> {
                let around = |own: f64| ((own - radius * (1.0 + own)).max(0.0), own + radius * (1.0 + own));
                (0..width)
                    .map(|index| if is_flat && index < sums { (0.0, 0.0) } else { around(centre[index]) })
                    .collect()
            };
            let is_at_edge = |point: &[f64], limits: &[(f64, f64)]| {
                point.iter().zip(limits).any(|(&own, &(low, high))| own > 0.0 && (own <= low || own >= high))
            };
            if value < before {
                radius *= if is_at_edge(&point, &limits(&centre, radius)) { 2.0 } else { 1.0 };
                centre = point;
            } else if value > before && width > 2 {
                radius *= 0.7;
            }
            let limits = limits(&centre, radius);
            let Some((next, promised)) = lowest_point(&self.functions, &limits, shares) else { break };
            let reached = value.min(before);
            let goal = monitor.objective().map_or(0.0, |best| self.problem.sense().sign() * best / self.scale);
            let needed = (TUNING.converged * (reached - goal).abs()).max(TUNING.gap * reached.abs());
            if reached - promised <= if is_at_edge(&next, &limits) { 0.1 * needed } else { needed } {
                break;
            }
            point = next;
        }
        tracing::debug!(selections = self.selections.len(), ?centre, height = self.height(&centre) * self.scale);
        self.adopt(&centre);
        Some(self.multipliers)
    }

    /// The best that a known selection does in the mixture at `point`.
    fn height(&self, point: &[f64]) -> f64 {
        self.functions.iter().map(|function| dot(function, point)).fold(f64::NEG_INFINITY, f64::max)
    }

    fn adopt(&mut self, point: &[f64]) {
        let (shares, prices) = point.split_at(self.multipliers.shares.len());
        let own = &mut self.multipliers;
        let total = shares.iter().sum::<f64>().max(1.0);
        own.shares = shares.iter().map(|share| (share / total / SHARE_STEP).floor() * SHARE_STEP).collect();
        let largest = (0..shares.len()).max_by(|&one, &other| shares[one].total_cmp(&shares[other])).unwrap_or(0);
        own.shares[largest] += 1.0 - own.shares.iter().sum::<f64>();
        for (((_, price), &weight), scale) in own.limits.iter_mut().zip(prices).zip(&self.limit_scales) {
            *price =
                Some(weight * self.scale / scale).filter(|own| weight >= LEAST_PRICE && own.is_normal()).unwrap_or(0.0);
        }
    }

    /// Looks for the best selection in the mixture at `point`. `None` if there is none to be had.
    fn search(&mut self, point: &[f64], left: Option<Duration>) -> Option<()> {
        self.adopt(point);
        let mixture = self.relaxed.to_builder().ratios(self.mixed_ratios()).build().ok()?;
        let mut budget = self.pool.monitor().auxiliary_budget();
        if let Some(left) = left {
            budget = budget.with_time_limit(left.mul_f64(TUNING.time_shares.0));
        }
        let monitor = Monitor::new(&mixture, &budget);
        let known = self.selections.iter().zip(&self.functions).map(|(selected, own)| (selected, dot(own, point)));
        if let Some((start, _)) = known.max_by(|one, other| one.1.total_cmp(&other.1)) {
            monitor.offer(start).ok()?;
        }
        let techniques = Techniques { components: false, threads: false, most_nodes: TUNING.nodes, ..Techniques::ALL };
        Search::new(&monitor).gap(TUNING.gap).techniques(techniques).run().ok()?;
        let found = monitor.incumbent()?;
        self.pool.offer(found.selected());
        self.record(found.selected());
        Some(())
    }

    /// Ratios of weight zero stay, for the sake of their denominators.
    fn mixed_ratios(&self) -> impl Iterator<Item = Ratio> {
        let sums = self.problem.objective().sums().iter().zip(&self.multipliers.shares);
        let limits = self.multipliers.limits.iter();
        let limits =
            limits.map(|(own, price)| (self.problem.ratio_constraints()[own.constraint].sum(), own.sign * price));
        let weighted = |(sum, factor): (&'a RatioSum, f64)| {
            sum.ratios().iter().map(move |ratio| ratio.clone().with_weight(factor * ratio.weight()))
        };
        sums.map(|(sum, share)| (sum, self.problem.sense().sign() * share)).chain(limits).flat_map(weighted)
    }

    fn record(&mut self, selected: &[usize]) {
        let values =
            self.problem.objective_values(selected).ok().zip(self.problem.ratio_constraint_values(selected).ok());
        let Some((sums, limited)) = values.filter(|_| self.selections.iter().all(|known| known != selected)) else {
            return;
        };
        let sums = sums.iter().map(|value| self.problem.sense().sign() * value / self.scale);
        let limits = self.multipliers.limits.iter().zip(&self.limit_scales);
        let surpluses = limits.map(|((own, _), scale)| own.sign * (limited[own.constraint] - own.value) / scale);
        let function: Vec<f64> = sums.chain(surpluses).collect();
        if function.iter().all(|value| value.is_finite()) {
            self.functions.push(function);
            self.selections.push(selected.to_vec());
        }
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}
