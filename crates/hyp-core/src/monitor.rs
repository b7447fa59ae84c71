//! The state that all threads and methods of one solve share.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::budget::Observer;
use crate::{Budget, Choice, Problem, Progress, Solution, Stop, Violation};

/// The clock, incumbent and bound of one running solve.
///
/// Solvers offer it selections and ask it when to stop. Several may share one, which is how a heuristic and an exact
/// method help each other.
#[derive(Debug)]
pub struct Monitor {
    problem: Problem,
    budget: Budget,
    started: Instant,
    stop: OnceLock<Stop>,
    /// The bits of the incumbent's objective, or of NaN, for reading without the lock.
    objective: AtomicU64,
    record: Mutex<Record>,
    /// Held while the observers run, so that they see one state at a time and in order. It holds the last selection that they saw.
    reporting: Mutex<Option<Choice>>,
}

#[derive(Clone, Debug, Default)]
struct Record {
    incumbent: Option<Choice>,
    seconds_to_best: Option<f64>,
    bound: Option<f64>,
}

impl Monitor {
    /// Starts the clock.
    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        Self {
            problem: problem.clone(),
            budget: budget.clone(),
            started: Instant::now(),
            stop: OnceLock::new(),
            objective: AtomicU64::new(f64::NAN.to_bits()),
            record: Mutex::default(),
            reporting: Mutex::default(),
        }
    }

    /// The problem being solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The time since the solve began.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The time until the limit, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.budget.time_limit().map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// The budget for a solve that serves this one: the time left and the same cancel handle.
    pub fn auxiliary_budget(&self) -> Budget {
        let budget = self.budget.auxiliary();
        match self.remaining() {
            Some(remaining) => budget.with_time_limit(remaining),
            None => budget,
        }
    }

    /// The reason to stop now, if there is one. The first reason stays. A call reads the clock, about 30 ns.
    pub fn should_stop(&self) -> Option<Stop> {
        if self.budget.cancel_handle().is_cancelled() {
            self.halt(Stop::Interrupted);
        } else if self.remaining() == Some(Duration::ZERO) {
            self.halt(Stop::TimeLimit);
        }
        self.stop.get().copied()
    }

    /// The incumbent's objective, by one atomic load.
    pub fn objective(&self) -> Option<f64> {
        Some(f64::from_bits(self.objective.load(Ordering::Relaxed))).filter(|objective| !objective.is_nan())
    }

    /// The tightest bound so far. It may share the incumbent's rounding.
    pub fn bound(&self) -> Option<f64> {
        self.bound_of(&self.record())
    }

    /// The best selection so far.
    pub fn incumbent(&self) -> Option<Choice> {
        self.record().incumbent.clone()
    }

    /// Evaluates a selection on the original problem, keeps it if it is the best so far, and returns its objective.
    /// Of equal objectives the lexicographically first selection stays, so the order of offers does not matter.
    pub fn offer(&self, selected: &[usize]) -> Result<f64, Violation> {
        let choice = self.problem.evaluate(selected)?;
        let (objective, sense) = (choice.objective, self.problem.sense());
        let mut record = self.record();
        if let Some(best) = record.incumbent.as_mut().filter(|best| !sense.prefers(objective, best.objective)) {
            if objective == best.objective && choice.selected < best.selected {
                *best = choice;
                drop(record);
                self.report(None);
            }
            return Ok(objective);
        }
        record.incumbent = Some(choice);
        record.seconds_to_best = Some(self.elapsed().as_secs_f64());
        self.objective.store(objective.to_bits(), Ordering::Relaxed);
        drop(record);
        if self.budget.target().is_some_and(|target| sense.sign() * objective >= sense.sign() * target) {
            self.halt(Stop::Target);
        }
        self.report(self.budget.observer.as_deref());
        Ok(objective)
    }

    /// Records a proof that no feasible selection beats both `bound` and the incumbent. The tightest one stays.
    pub fn tighten_bound(&self, bound: f64) {
        let mut record = self.record();
        if bound.is_finite() && record.bound.is_none_or(|known| self.problem.sense().prefers(known, bound)) {
            record.bound = Some(bound + 0.0);
            drop(record);
            self.report(self.budget.observer.as_deref());
        }
    }

    /// The solution as it stands. [`Stop::Proved`] makes it `optimal`, or `infeasible` if there is no incumbent.
    pub fn finish(&self, stop: Stop, method: &str, seed: u64) -> Solution {
        let record = self.record().clone();
        self.solution(record, stop, method, seed)
    }

    /// Like [`finish`](Self::finish), for a selection and bound that the solver ranked itself: one of the K best, or
    /// the winner of a comparison finer than floats.
    pub fn finish_with(&self, choice: Choice, bound: Option<f64>, stop: Stop, method: &str, seed: u64) -> Solution {
        let seconds_to_best = self.record().seconds_to_best;
        let bound = bound.filter(|bound| bound.is_finite());
        self.solution(Record { incumbent: Some(choice), seconds_to_best, bound }, stop, method, seed)
    }

    fn solution(&self, record: Record, stop: Stop, method: &str, seed: u64) -> Solution {
        let is_infeasible = stop == Stop::Proved && record.incumbent.is_none();
        let mut solution = Solution {
            stop,
            bound: self.bound_of(&record).filter(|_| !is_infeasible),
            selected_names: None,
            scenarios: Vec::new(),
            choice: None,
            method: method.to_owned(),
            seed,
            seconds: self.elapsed().as_secs_f64(),
            seconds_to_best: record.seconds_to_best,
            details: BTreeMap::new(),
            notes: Vec::new(),
        };
        record.incumbent.into_iter().for_each(|choice| solution.select(&self.problem, choice));
        solution
    }

    fn bound_of(&self, record: &Record) -> Option<f64> {
        let bound = record.bound?;
        let objective = record.incumbent.as_ref().map(Choice::objective);
        Some(objective.filter(|&objective| self.problem.sense().prefers(objective, bound)).unwrap_or(bound))
    }

    fn halt(&self, stop: Stop) {
        self.stop.get_or_init(|| stop);
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Calls `observer`, and the budget's observer of selections if it has not seen the incumbent.
    fn report(&self, observer: Option<&Observer>) {
        let best_observer = self.budget.best_observer.as_deref();
        if observer.is_none() && best_observer.is_none() {
            return;
        }
        let mut seen = self.reporting.lock().unwrap_or_else(PoisonError::into_inner);
        let record = self.record();
        let objective = record.incumbent.as_ref().map(Choice::objective);
        let progress = Progress { seconds: self.elapsed().as_secs_f64(), objective, bound: self.bound_of(&record) };
        let best_observer = best_observer.filter(|_| *seen != record.incumbent);
        if best_observer.is_some() {
            seen.clone_from(&record.incumbent);
        }
        drop(record);
        let replies = [
            best_observer.zip(seen.as_ref()).map(|(observer, best)| observer(best, &progress)),
            observer.map(|observer| observer(&progress)),
        ];
        if replies.contains(&Some(ControlFlow::Break(()))) {
            self.halt(Stop::Interrupted);
        }
    }
}
