//! An exact solve: presolve, a search of the presolved problem, and the way back.
//!
//! The presolved problem is a relaxation whose objective is within a known error. So its answer stands if the selections are
//! feasible in the original, and the error fits in the gap. Otherwise the original is searched as it was written.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hyp_core::{Choice, Monitor, Stop};
use hyp_structure::{Penalties, Presolved, Structure};

use crate::error::Error;
use crate::outcome::{Outcome, Statistics};
use crate::parameters::{Parameters, Technique};
use crate::pool::SMALLEST_FLOAT_GAP;
use crate::search::{Search, Start};

pub(crate) const DEFAULT_GAP: f64 = 1e-9;

/// The part of the gap that is kept for presolve's rounding, if half of the gap is not less.
const ROUNDING_GAP: f64 = 5e-10;

/// How often the search may start again to be rid of penalties.
const MOST_RESTARTS: usize = 3;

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
    pub fn heuristic(self, start: impl Fn(&Arc<Monitor>, &Arc<Structure>) -> Box<dyn FnMut(Duration)> + 'a) -> Self {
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
        let mut statistics = Statistics::default();
        let presolved = self.parameters.uses(Technique::Presolve).then(|| self.search_presolved(&mut statistics));
        Ok(presolved.flatten().unwrap_or_else(|| self.search(self.monitor, self.gap, statistics)))
    }

    fn search(&self, monitor: &Arc<Monitor>, gap: f64, mut statistics: Statistics) -> Outcome {
        let started = Instant::now();
        let structure = Arc::new(Structure::of(monitor.problem()));
        statistics.presolve_seconds += started.elapsed().as_secs_f64();
        let mut heuristic = self.heuristic.as_ref().map(|start| start(monitor, &structure));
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
    fn search_presolved(&self, statistics: &mut Statistics) -> Option<Outcome> {
        let (whole, mut started) = (self.monitor, Instant::now());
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
            let outcome = self.search(&presolved.monitor(whole, target), gap, *statistics);
            (*statistics, started) = (outcome.statistics, Instant::now());
            let stop = match (outcome.stop, whole.should_stop()) {
                (Stop::Proved, _) => Stop::Proved,
                (_, Some(stop)) => stop,
                (Stop::Target, None) => continue,
                (_, None) => break,
            };
            return self.restore(&presolved, Outcome { stop, ..outcome });
        }
        None
    }

    fn restore(&self, presolved: &Presolved, outcome: Outcome) -> Option<Outcome> {
        let (problem, is_proved) = (self.monitor.problem(), outcome.stop == Stop::Proved);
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
        choices.extend(self.monitor.incumbent().filter(|best| !choices.contains(best)));
        choices.sort_by(|one, other| (sign * other.objective()).total_cmp(&(sign * one.objective())));
        choices.truncate(self.keep);
        let is_within_gap =
            |last: &Choice| sign * (bound - last.objective()) <= (self.gap - Choice::ERROR) * last.objective().abs();
        let stands = !is_proved || choices.get(self.keep - 1).is_none_or(is_within_gap);
        stands.then_some(Outcome { choices, bound, is_exact: false, ..outcome })
    }
}
