//! Chooses the [multipliers](Multipliers) that mix scenarios and limits into one sum. No proof rests on the choice.
//!
//! The mixture's maximum is a convex function of the multipliers, and each selection gives a linear function below it.
//! Short searches find such selections, and the next multipliers are the best for those found, within a box around the
//! best so far. See Marsten, Hogan and Blankenship, "The boxstep method for large-scale optimization" (1975).

use std::sync::Arc;
use std::time::{Duration, Instant};

use hyp_core::{Affine, Monitor, Problem, Ratio, RatioSum, Sense};

use crate::master::lowest_point;
use crate::model::{Model, Multipliers};
use crate::outcome::Outcome;
use crate::parameters::{Parameters, Technique};
use crate::pool::Pool;
use crate::schedule::{Account, Heuristic};

struct Tuning {
    /// The most searches: so many, so many more per multiplier, and no more than the last number.
    searches: (usize, usize, usize),
    /// A search ends after about this many nodes, after its root if that took this work, or within this gap.
    nodes: u64,
    work: f64,
    gap: f64,
    /// The share of the time left that this may take.
    time_share: f64,
    /// The first searches lower the bound most, and do not wait for the heuristic.
    searches_first: usize,
    /// After this time, the heuristic gets at least this share of what the searches take.
    heuristic: (Duration, f64),
    /// It ends once the multipliers can gain no more than this share of the gap that they leave.
    converged: f64,
    /// The box's first half-width, where a price of 1 makes a limit weigh about as much as the objective.
    first_radius: f64,
    /// With more multipliers, subgradient steps come first. They shrink by this factor after each that fails, and leave a box of
    /// this half-width.
    few_multipliers: usize,
    slowing: f64,
    later_radius: f64,
}

const TUNING: Tuning = Tuning {
    searches: (20, 5, 150),
    nodes: 30,
    work: 1e7,
    gap: 1e-6,
    time_share: 0.5,
    searches_first: 3,
    heuristic: (Duration::from_millis(100), 2.0),
    converged: 0.01,
    first_radius: 1.0,
    few_multipliers: 8,
    slowing: 0.7,
    later_radius: 0.01,
};

/// Shares are whole multiples of this, so that they sum to exactly 1.
const SHARE_STEP: f64 = 1.0 / (1 << 24) as f64;

/// A price that weighs less is left out, since its ratios might keep a bound from fitting.
const LEAST_PRICE: f64 = 1e-9;

/// Searches a mixture to a gap, with a heuristic of its own if the last argument says so.
pub(crate) type Solve<'a> = &'a dyn Fn(&Arc<Monitor>, f64, Parameters, bool) -> Outcome;

/// A point has a coordinate for each sum of the objective, and then one for each limit.
struct Mixer<'a> {
    pool: &'a Pool<'a>,
    problem: &'a Problem,
    parameters: Parameters,
    solve: Solve<'a>,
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

/// Improves on `first`, within the most work that the parameters allow. Feasible selections that turn up go to the pool, and the
/// heuristic has its turns meanwhile.
pub(crate) fn choose(
    pool: &Pool<'_>,
    first: Multipliers,
    parameters: Parameters,
    heuristic: Option<&mut Heuristic<'_>>,
    solve: Solve<'_>,
) -> Multipliers {
    let _span = tracing::debug_span!("mixing").entered();
    let mixer = parameters.uses(Technique::Mixing).then(|| Mixer::new(pool, first.clone(), parameters, solve));
    mixer.flatten().map_or(first, |mixer| mixer.run(heuristic))
}

impl<'a> Mixer<'a> {
    fn new(pool: &'a Pool<'a>, multipliers: Multipliers, parameters: Parameters, solve: Solve<'a>) -> Option<Self> {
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
        Some(Self {
            pool,
            problem,
            parameters,
            solve,
            relaxed,
            multipliers,
            scale,
            limit_scales,
            selections,
            functions,
        })
    }

    fn run(mut self, mut heuristic: Option<&mut Heuristic<'_>>) -> Multipliers {
        let is_flat = self.problem.objective().all_ratios().all(|ratio| ratio.weight() == 0.0);
        let (monitor, sums) = (self.pool.monitor(), self.multipliers.shares.len());
        let width = sums + self.limit_scales.len();
        // With nothing to gain, only the prices' proportions matter, so they take the place of the shares.
        let shares = if is_flat { width } else { sums };
        let is_used = |index: usize| index < shares && (!is_flat || index >= sums);
        let even = 1.0 / (0..width).filter(|&index| is_used(index)).count() as f64;
        let mut point: Vec<f64> = (0..width).map(|index| if is_used(index) { even } else { 0.0 }).collect();
        monitor.incumbent().into_iter().for_each(|choice| self.record(choice.selected()));

        let end = monitor.remaining().map(|left| monitor.elapsed() + left.mul_f64(TUNING.time_share));
        let (mut centre, mut radius) = (point.clone(), TUNING.first_radius);
        // Where searches are cut short, a point may look good only because little was found there. Their bounds do not mislead.
        let mut lowest = (f64::INFINITY, point.clone());
        let (mut account, mut pace) = (Account::default(), 1.0);
        for searches in 1..=(TUNING.searches.0 + TUNING.searches.1 * width).min(TUNING.searches.2) {
            let is_done = is_flat && monitor.objective().is_some() || self.pool.work() >= self.parameters.most_work;
            let (begun, allowed) = (Instant::now(), end.map(|end| end.saturating_sub(monitor.elapsed())));
            let ceiling = (!is_done && allowed != Some(Duration::ZERO)).then(|| self.search(&point, allowed)).flatten();
            let Some(ceiling) = ceiling else { break };
            if ceiling < lowest.0 {
                lowest = (ceiling, point.clone());
            }
            if let Some(heuristic) = heuristic
                .as_mut()
                .filter(|_| searches >= TUNING.searches_first && monitor.elapsed() >= TUNING.heuristic.0)
            {
                account.take_turn(begun.elapsed(), TUNING.heuristic.1, monitor, heuristic);
                self.pool.adopt_incumbent();
                monitor.incumbent().into_iter().for_each(|choice| self.record(choice.selected()));
            }
            // A model of many prices says nothing until it has about as many selections.
            if sums == 1 && !is_flat && width > TUNING.few_multipliers && self.selections.len() < width {
                pace *= if ceiling > lowest.0 { TUNING.slowing } else { 1.0 };
                let Some(next) = self.subgradient_step(&point, pace) else { break };
                (centre, radius, point) = (lowest.1.clone(), TUNING.later_radius, next);
                continue;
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
        tracing::debug!(selections = self.selections.len(), point = ?lowest.1, ceiling = lowest.0 * self.scale);
        self.adopt(&lowest.1);
        self.multipliers
    }

    /// Polyak's step from `point` towards the incumbent's value, against the surpluses of the best selection there.
    fn subgradient_step(&self, point: &[f64], pace: f64) -> Option<Vec<f64>> {
        let best = self.functions.iter().max_by(|one, other| dot(one, point).total_cmp(&dot(other, point)))?;
        let (value, incumbent) = (dot(best, point), self.pool.monitor().objective());
        let goal = incumbent.map_or(value - 0.05 * value.abs(), |own| self.problem.sense().sign() * own / self.scale);
        // The objective's share stays, and a price of zero cannot fall.
        let slope =
            |index: usize| if index > 0 && (point[index] > 0.0 || best[index] < 0.0) { best[index] } else { 0.0 };
        let length = pace * (value - goal) / (0..point.len()).map(|index| slope(index).powi(2)).sum::<f64>();
        let moved = (0..point.len()).map(|index| (point[index] - length * slope(index)).max(0.0));
        (length.is_finite() && length > 0.0).then(|| moved.collect())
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

    /// Looks for the best selection in the mixture at `point`, and returns about how high the mixture can be. `None` if there is
    /// no selection to be had.
    fn search(&mut self, point: &[f64], allowed: Option<Duration>) -> Option<f64> {
        self.adopt(point);
        let mixture = self.relaxed.to_builder().ratios(self.mixed_ratios()).build().ok()?;
        let budget = allowed
            .into_iter()
            .fold(self.pool.monitor().auxiliary_budget(), |budget, limit| budget.with_time_limit(limit));
        let monitor = Arc::new(Monitor::new(&mixture, &budget));
        let known = self.selections.iter().zip(&self.functions).map(|(selected, own)| (selected, dot(own, point)));
        if let Some((start, _)) = known.max_by(|one, other| one.1.total_cmp(&other.1)) {
            monitor.offer(start).ok()?;
        }
        let most_work = TUNING.work.min(self.parameters.most_work - self.pool.work());
        let parameters = Parameters { most_nodes: TUNING.nodes, most_work, ..self.parameters.nested() };

        // With no price on any limit, the mixture is the objective itself, and so bounds it.
        let is_relaxation =
            self.multipliers.shares.len() == 1 && self.multipliers.limits.iter().all(|own| own.1 == 0.0);
        let gap = if is_relaxation { 0.25 * self.pool.gap() } else { TUNING.gap };
        // Subgradient steps go by one selection each, so that must be a good one.
        let outcome = (self.solve)(&monitor, gap, parameters, point.len() > TUNING.few_multipliers);
        self.pool.add_work(outcome.statistics.work);
        if is_relaxation {
            self.pool.monitor().tighten_bound(self.problem.sense().sign() * outcome.ceiling(Sense::Maximize));
        }
        let found = monitor.incumbent()?;
        self.pool.offer(found.selected());
        self.record(found.selected());
        Some(self.height(point) + outcome.regret(Sense::Maximize) / self.scale)
    }

    /// A ratio of weight zero stays if its denominator may rule selections out.
    fn mixed_ratios(&self) -> impl Iterator<Item = Ratio> {
        let sums = self.problem.objective().sums().iter().zip(&self.multipliers.shares);
        let limits = self.multipliers.limits.iter();
        let limits =
            limits.map(|(own, price)| (self.problem.ratio_constraints()[own.constraint].sum(), own.sign * price));
        let weighted = |(sum, factor): (&'a RatioSum, f64)| {
            sum.ratios().iter().map(move |ratio| ratio.clone().with_weight(factor * ratio.weight()))
        };
        let is_positive = |form: &Affine| form.constant() > 0.0 && form.terms().all(|(_, value)| value > 0.0);
        sums.map(|(sum, share)| (sum, self.problem.sense().sign() * share))
            .chain(limits)
            .flat_map(weighted)
            .filter(move |own| own.weight() != 0.0 || !is_positive(own.denominator()))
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
