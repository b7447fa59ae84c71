//! An exact solve: presolve, a search of the presolved problem, and the way back.
//!
//! The presolved problem is a relaxation whose objective is within a known error. So its answer stands if the selections are
//! feasible in the original, and the error fits in the gap. Otherwise the original is searched as it was written.
//!
//! A problem with followers or products has two forms: over its leaders, and with rows for all that follows them. The first has the
//! quick moves and enumeration, and the second the linear program. They take turns.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hyp_core::{Budget, Choice, Monitor, Stop};
use hyp_structure::{Penalties, Presolved, Structure, suits_products};

use crate::error::Error;
use crate::outcome::{Outcome, Statistics};
use crate::parameters::{Parameters, Technique};
use crate::pool::SMALLEST_FLOAT_GAP;
use crate::products::ProductTree;
use crate::search::{Search, Start};

pub(crate) const DEFAULT_GAP: f64 = 1e-9;

/// The part of the gap that is kept for presolve's rounding, if half of the gap is not less.
const ROUNDING_GAP: f64 = 5e-10;

/// How often the search may start again to be rid of penalties.
const MOST_RESTARTS: usize = 3;

/// The first turn is one more time as long for so many nonzeros in the rows.
const NONZEROS_PER_TURN: f64 = 12_000.0;

/// Each turn over the leaders is this many times as long as the last.
const GROWTH: f64 = 2.5;

/// The time with rows, as a multiple of that over the leaders: at first, while it has the lower bound, and at least. It is halved
/// whenever it has not.
const FIRST_SHARE: f64 = 2.0;
const MOST_SHARE: f64 = 4.0;
const LEAST_SHARE: f64 = 0.15;

/// An exact solve of the monitor's problem, for callers that bring their own heuristic.
#[must_use]
pub struct Solver<'a> {
    monitor: &'a Arc<Monitor>,
    gap: f64,
    keep: usize,
    heuristic: Option<Box<Start<'a>>>,
    parameters: Parameters,
}

impl<'a> Solver<'a> {
    /// A solve for one optimum, at the default gap, that starts from the monitor's incumbent.
    pub fn new(monitor: &'a Arc<Monitor>) -> Self {
        Self { monitor, gap: DEFAULT_GAP, keep: 1, heuristic: None, parameters: Parameters::DEFAULT }
    }

    /// Sets the gap; see [`Settings::gap`](crate::Settings::gap).
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Asks for the `count` best distinct selections.
    pub fn keep(self, count: usize) -> Self {
        Self { keep: count, ..self }
    }

    /// `start` makes a heuristic for the problem that is searched. That gets slices of time while the gap is open, in which it
    /// offers selections to the monitor that it was made for. A slice of length zero asks for one quick attempt.
    pub fn heuristic(
        self,
        start: impl Fn(&Arc<Monitor>, Option<&Arc<Structure>>) -> Box<dyn FnMut(Duration)> + 'a,
    ) -> Self {
        Self { heuristic: Some(Box::new(start)), ..self }
    }

    /// Switches techniques off, or moves their thresholds.
    pub fn parameters(self, parameters: Parameters) -> Self {
        Self { parameters, ..self }
    }

    /// Searches until the proof is complete or the monitor says stop.
    pub fn run(self) -> Result<Outcome, Error> {
        if !(0.0..=1.0).contains(&self.gap) {
            return Err(Error::Gap(self.gap));
        }
        if self.keep == 0 {
            return Err(Error::NothingToKeep);
        }
        let _span = tracing::info_span!("exact").entered();
        let (whole, uses) = (self.monitor, |technique| self.parameters.uses(technique));
        let leaders = uses(Technique::Followers).then(|| Presolved::over_leaders(whole, self.keep == 1)).flatten();
        let over_leaders = leaders.map(Arc::new).and_then(|leaders| {
            let monitor = leaders.monitor(whole, whole.auxiliary_budget());
            if suits_products(&leaders.problem) {
                return self.search_both(&monitor, Some(&leaders));
            }
            self.restore_ended(&leaders, self.search_rows(&monitor, None)?)
        });
        let is_linear = || !(uses(Technique::Products) && suits_products(whole.problem()));
        let outcome = over_leaders.or_else(|| is_linear().then(|| self.search_rows(whole, None)).flatten());
        Ok(outcome.or_else(|| self.search_both(whole, None)).expect("an outcome stands in the problem that it is of"))
    }

    /// Searches the problem of `monitor`, which has products, in turns with the one that was given. They differ by the `leaders`.
    /// `None` if the answer over those does not stand.
    fn search_both(&self, monitor: &Arc<Monitor>, leaders: Option<&Arc<Presolved>>) -> Option<Outcome> {
        let (whole, problem) = (self.monitor, self.monitor.problem());
        let mut heuristic = self.heuristic.as_ref().map(|start| start(monitor, None));
        heuristic.iter_mut().for_each(|heuristic| heuristic(Duration::ZERO));
        let in_rows = whole.problem().constraints().iter().map(|row| row.coefficients().terms().count());
        let size = in_rows.sum::<usize>() + 3 * whole.problem().products().total_factors();
        let mut turn = self.parameters.first_turn.mul_f64(1.0 + size as f64 / NONZEROS_PER_TURN);
        let (mut share, mut owed, mut last, mut of_rows) = (FIRST_SHARE, Duration::ZERO, Duration::ZERO, None);

        let outcome = ProductTree::with(monitor, (self.keep, self.gap, self.parameters), |tree| {
            loop {
                if let Some(stop) = tree.run_for(turn, heuristic.as_deref_mut().map(|own| own as _)) {
                    return Some(stop);
                }
                (owed, turn) = (owed + turn.mul_f64(share), turn.mul_f64(GROWTH));
                // The search with rows starts anew each time, so only a longer turn can get further.
                if owed < 2 * last || tree.is_soon_enumerated() || !self.parameters.uses(Technique::Rows) {
                    continue;
                }
                last = std::mem::take(&mut owed);
                let Some(outcome) = self.search_rows(whole, Some(last)) else { continue };
                if outcome.stop == Stop::Proved {
                    of_rows = Some(outcome);
                    return None;
                }
                leaders.into_iter().for_each(|leaders| leaders.pass_down(whole, monitor));
                whole.bound().into_iter().for_each(|bound| monitor.tighten_bound(bound));
                if let Some(stop) = whole.should_stop() {
                    return Some(stop);
                }
                let is_ahead = Some(problem.sense().sign() * outcome.bound) < tree.open_bound();
                share = if is_ahead { MOST_SHARE } else { LEAST_SHARE.max(0.5 * share) };
            }
        });
        match (outcome, leaders) {
            (Some(outcome), Some(leaders)) => self.restore_ended(leaders, outcome),
            (outcome, _) => outcome.or(of_rows),
        }
    }

    /// A search over the leaders also stops at a selection that is infeasible as given. Its outcome then does not stand.
    fn restore_ended(&self, leaders: &Presolved, outcome: Outcome) -> Option<Outcome> {
        let stop = if outcome.stop == Stop::Proved { Stop::Proved } else { self.monitor.should_stop()? };
        self.restore(self.monitor, leaders, Outcome { stop, ..outcome })
    }

    /// Searches with a variable and rows for each product, for at most a `turn`. `None` if those would be too many.
    fn search_rows(&self, whole: &Arc<Monitor>, turn: Option<Duration>) -> Option<Outcome> {
        if whole.problem().products().is_empty() && turn.is_none() {
            return Some(self.search_linear(whole));
        }
        let linearised = Arc::new(Presolved::linearised(whole.problem())?);
        let limit = turn.into_iter().chain(whole.remaining()).min();
        let monitor =
            linearised.monitor(whole, limit.into_iter().fold(whole.auxiliary_budget(), Budget::with_time_limit));
        let outcome = self.search_linear(&monitor);
        let stop = whole.should_stop().filter(|_| outcome.stop != Stop::Proved).unwrap_or(outcome.stop);
        self.restore(whole, &linearised, Outcome { stop, ..outcome })
    }

    /// For a problem without products.
    fn search_linear(&self, whole: &Arc<Monitor>) -> Outcome {
        let mut statistics = Statistics::default();
        let presolved =
            self.parameters.uses(Technique::Presolve).then(|| self.search_presolved(whole, &mut statistics));
        presolved.flatten().unwrap_or_else(|| self.search(whole, self.gap, statistics))
    }

    fn search(&self, monitor: &Arc<Monitor>, gap: f64, mut statistics: Statistics) -> Outcome {
        let started = Instant::now();
        let structure = Structure::in_time(monitor).map(Arc::new);
        statistics.presolve_seconds += started.elapsed().as_secs_f64();
        let Some(structure) = structure else {
            let (stop, sign) = (monitor.should_stop().unwrap_or(Stop::Stalled), monitor.problem().sense().sign());
            let (choices, bound) =
                (Vec::from_iter(monitor.incumbent()), monitor.bound().unwrap_or(sign * f64::INFINITY));
            return Outcome { stop, choices, bound, is_exact: false, statistics };
        };
        let mut heuristic = self.heuristic.as_ref().map(|start| start(monitor, Some(&structure)));
        let (keep, parameters, heuristic) = (self.keep, self.parameters, heuristic.as_deref_mut());
        Search {
            monitor,
            structure,
            gap,
            keep,
            parameters,
            heuristic: heuristic.map(|own| own as _),
            start: self.heuristic.as_deref(),
            statistics,
        }
        .run()
    }

    /// `None` if presolve changes nothing, or if its answer does not stand.
    fn search_presolved(&self, whole: &Arc<Monitor>, statistics: &mut Statistics) -> Option<Outcome> {
        let mut started = Instant::now();
        let narrower = (self.gap - ROUNDING_GAP).max(0.5 * self.gap);
        // A fixing drops selections that may be among the second best.
        let penalties = if self.keep == 1 { Penalties::of(whole.problem()) } else { Penalties::default() };
        for restart in 0.. {
            let presolved = Presolved::of(whole, &penalties.fixings(whole.objective()), narrower >= SMALLEST_FLOAT_GAP);
            let target = penalties.next_target(whole.objective()).filter(|_| restart < MOST_RESTARTS);
            statistics.presolve_seconds += started.elapsed().as_secs_f64();
            (presolved.is_changed() || target.is_some()).then_some(())?;

            let presolved = Arc::new(presolved);
            let gap = if presolved.error > 0.0 { narrower } else { self.gap };
            let budget = target.into_iter().fold(whole.auxiliary_budget(), Budget::with_target);
            let outcome = self.search(&presolved.monitor(whole, budget), gap, *statistics);
            (*statistics, started) = (outcome.statistics, Instant::now());
            let stop = match (outcome.stop, whole.should_stop()) {
                (Stop::Proved, _) => Stop::Proved,
                (_, Some(stop)) => stop,
                (Stop::Target, None) => continue,
                (_, None) => break,
            };
            return self.restore(whole, &presolved, Outcome { stop, ..outcome });
        }
        None
    }

    /// The outcome in the terms of `whole`, or `None` if it does not stand there.
    fn restore(&self, whole: &Monitor, presolved: &Presolved, outcome: Outcome) -> Option<Outcome> {
        let (problem, is_proved) = (whole.problem(), outcome.stop == Stop::Proved);
        let restored = |choice: &Choice| problem.evaluate(&presolved.restore(choice.selected())).ok();
        let mut choices: Vec<Choice> = outcome.choices.iter().filter_map(restored).collect();
        if presolved.error == 0.0 && choices.len() == outcome.choices.len() {
            return Some(Outcome { choices, ..outcome });
        }
        (!is_proved || choices.len() == outcome.choices.len()).then_some(())?;

        // The images of the selections that are left are no better than the bound, or than the last one that was kept.
        let (sign, last) = (problem.sense().sign(), outcome.choices.get(self.keep - 1).map(Choice::objective));
        let lost = outcome.choices.first().map(Choice::objective).filter(|_| choices.len() < outcome.choices.len());
        let highest = [last, lost].into_iter().flatten().fold(sign * outcome.bound, |all, own| all.max(sign * own));
        let bound = presolved.restore_bound(sign * highest);

        // Rounding may have changed the order, and may have hidden that the start is the best.
        choices.extend(whole.incumbent().filter(|best| !choices.contains(best)));
        choices.sort_by(|one, other| (sign * other.objective()).total_cmp(&(sign * one.objective())));
        choices.truncate(self.keep);
        let is_within_gap =
            |last: &Choice| sign * (bound - last.objective()) <= (self.gap - Choice::ERROR) * last.objective().abs();
        let stands = !is_proved || choices.get(self.keep - 1).is_none_or(is_within_gap);
        stands.then_some(Outcome { choices, bound, is_exact: false, ..outcome })
    }
}
