//! Restarts in batches, over rayon.
//!
//! A restart depends only on its number and on what was known when its batch began, and batches do not depend on the
//! thread count. That makes results reproducible.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use hyp_core::{Choice, Detail, Monitor, Problem, Solution, Stop};
use hyp_eval::Model;
use hyp_structure::{Presolved, Structure, suits_products};
use rayon::prelude::*;

use crate::elite::Elite;
use crate::outcome::{Outcome, above};
use crate::restart::{Restart, is_past};
use crate::stall::Stall;
use crate::structured::{Balance, Moves};
use crate::{Error, Settings, Variant, paper, products, sample, start, tested, tuned};

/// Early batches are short, to fill the elite pool soon. Later ones are long, so that threads seldom wait.
const SHORTEST_BATCH: u64 = 8;
const LONGEST_BATCH: u64 = 512;

/// A restart takes about as long as so many descents.
const DESCENTS_PER_TURN: u32 = 4;

/// A search that can be run in slices, with other work in between. It borrows nothing, so a host can keep it anywhere.
#[derive(Debug)]
pub struct Search {
    /// That of the problem as it was given, and that of the one that is searched. They differ if presolve has changed it.
    whole: Arc<Monitor>,
    monitor: Arc<Monitor>,
    presolved: Option<Arc<Presolved>>,
    is_presolve_due: bool,
    settings: Settings,
    /// What became of a start that could not be used as it was.
    note: Option<String>,
    ended: Option<Stop>,
    /// `None` until it is needed, and if the solve was stopped while the coefficients were copied.
    model: Option<Model>,
    /// In place of the model, if the problem has products.
    polynomials: Option<products::Polynomials>,
    structure: Option<Arc<Structure>>,
    /// If the problem has a structure to follow.
    moves: Option<Moves>,
    balance: Balance,
    /// The restarts that were not cut short.
    completed: u64,
    stall: Stall,
    /// The best value that a restart has ended on without being cut short.
    settled: f64,
    /// Whether the last batch tried in vain to improve the incumbent, so that the next one should look elsewhere.
    is_resting: bool,
    elite: Elite,
    /// Beside another method: the least time that is of use, and what the last turn took beyond its due.
    shortest_turn: Duration,
    overdraft: Duration,
}

/// The limits of one call.
#[derive(Clone, Copy)]
struct Slice {
    deadline: Option<Instant>,
    threads: usize,
}

struct Report {
    index: u64,
    outcome: Option<Outcome>,
    is_structured: bool,
    work: u64,
    /// Whether it was not cut short.
    is_complete: bool,
}

impl Search {
    /// Starts the budget's clock, and takes in the start. The first slice copies the coefficients.
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        if settings.variant == Variant::Paper {
            problem.require_plain(settings.variant.as_str()).map_err(Error::Unsupported)?;
        }
        let mut search = Self::on(Arc::new(Monitor::new(problem, &settings.budget)), settings.clone());
        // The paper has no presolve, and a test speaks of the variables as they were given.
        search.is_presolve_due = settings.variant == Variant::Tuned && settings.test.is_none();
        if let Some(start) = &settings.start {
            let offered = start::offer_tested_start(&search.monitor, start, settings.seed, settings.test.as_ref());
            search.note = offered.map_err(Error::Start)?;
        }
        Ok(search)
    }

    /// Searches on in the current rayon pool for about `duration`, not counting the copy of the coefficients.
    ///
    /// Gives the reason once the search has ended: by its restarts, by stalling or by its budget.
    pub fn run_for(&mut self, duration: Duration) -> Option<Stop> {
        self.run_slice(duration, rayon::current_num_threads())
    }

    /// Like [`run_for`](Self::run_for), without touching rayon.
    pub fn run_on_this_thread_for(&mut self, duration: Duration) -> Option<Stop> {
        self.run_slice(duration, 1)
    }

    /// The best selection so far.
    pub fn best(&self) -> Option<Choice> {
        // Among equals, the whole monitor's choice could depend on which of them the threads passed on.
        let best = self.whole.incumbent()?;
        let restored =
            self.presolved.as_ref().zip(self.monitor.incumbent()).map(|(own, image)| own.restore(image.selected()));
        let restored = restored.and_then(|selected| self.whole.problem().evaluate(&selected).ok());
        Some(restored.filter(|own| own.objective() == best.objective()).unwrap_or(best))
    }

    /// The solution as it stands. Its stop is `interrupted` if the search could go on.
    pub fn solution(&self) -> Solution {
        let stop = self.ended.unwrap_or(Stop::Interrupted);
        let (method, seed) = (self.settings.variant.as_str(), self.settings.seed);
        let solution = match self.best() {
            Some(best) => self.whole.finish_with(best, None, stop, method, seed),
            None => self.whole.finish(stop, method, seed),
        };
        let solution = solution.with_detail("restarts", Detail::Count(self.completed));
        self.note.iter().fold(solution, Solution::with_note)
    }

    /// The tuned search beside another method, which never stalls. It offers what it finds to the monitor, and improves on the
    /// incumbents that others put there. It costs nothing until it is used.
    #[doc(hidden)]
    pub fn beside(monitor: &Arc<Monitor>, seed: u64) -> Self {
        Self::on(Arc::clone(monitor), Settings::default().with_seed(seed).with_restarts(u64::MAX))
    }

    fn on(monitor: Arc<Monitor>, settings: Settings) -> Self {
        Self {
            whole: Arc::clone(&monitor),
            monitor,
            presolved: None,
            is_presolve_due: false,
            settings,
            note: None,
            ended: None,
            model: None,
            polynomials: None,
            structure: None,
            moves: None,
            balance: Balance::default(),
            completed: 0,
            stall: Stall::default(),
            settled: f64::NEG_INFINITY,
            is_resting: false,
            elite: Elite::default(),
            shortest_turn: Duration::ZERO,
            overdraft: Duration::ZERO,
        }
    }

    /// Shares the structure of the monitor's problem with another solver.
    #[doc(hidden)]
    pub fn with_structure(self, structure: Option<Arc<Structure>>) -> Self {
        Self { structure, ..self }
    }

    /// For a search [`beside`](Self::beside) another: searches for about `slice`, or makes one descent if that is zero.
    #[doc(hidden)]
    pub fn take_turn(&mut self, slice: Duration) {
        let started = Instant::now();
        if slice.is_zero() {
            self.descend();
            // Under limits on ratios, a restart that is cut short before it is feasible leaves nothing.
            let is_limited = self.model.as_ref().is_some_and(tuned::is_priced);
            self.shortest_turn = if is_limited { DESCENTS_PER_TURN * started.elapsed() } else { Duration::ZERO };
        } else if let Some(rest) = slice.checked_sub(self.overdraft) {
            let length = rest.max(self.shortest_turn);
            self.run_for(length);
            self.overdraft = length - rest;
        } else {
            self.overdraft -= slice;
        }
    }

    /// One greedy construction and descent on this thread. It may find nothing if few selections are feasible.
    ///
    /// Where each variable occurs in many thousands of ratios, it works on a sample of them.
    fn descend(&mut self) {
        let monitor = &Arc::clone(&self.monitor);
        let problem = monitor.problem();
        let mut restart = Restart::new(monitor, None, self.settings.seed, 0, f64::NEG_INFINITY);
        if !problem.products().is_empty() {
            self.prepare();
            let outcome = self.polynomials.as_ref().and_then(|own| products::descend(own, None, &mut restart));
            return outcome.into_iter().for_each(|outcome| self.elite.consider(outcome));
        }
        if let Some(ratios) = sample::draw(problem, &mut restart.rng).filter(|_| !problem.cardinality().is_empty()) {
            let model = Model::of_ratios(problem, &ratios, || monitor.should_stop().is_some());
            model.and_then(|model| tuned::descend(&model, &mut restart));
            return;
        }
        self.prepare();
        let structured = self.moves.as_ref().and_then(|moves| moves.descend(self.model.as_ref(), &mut restart));
        if let Some(outcome) = structured.or_else(|| tuned::descend(self.with_model()?, &mut restart)) {
            self.elite.consider(outcome);
        }
    }

    fn run_slice(&mut self, duration: Duration, threads: usize) -> Option<Stop> {
        self.prepare();
        let slice = Slice { deadline: Instant::now().checked_add(duration), threads };
        loop {
            if self.monitor.should_stop().is_some() && self.whole.should_stop().is_none() {
                // Presolve has widened a limit past a selection that breaks it, so the problem is searched as it was given.
                *self = Self { note: self.note.take(), ..Self::on(Arc::clone(&self.whole), self.settings.clone()) };
                self.prepare();
            }
            self.ended = self.ended.or_else(|| self.reason_to_end());
            if self.ended.is_some() || is_past(slice.deadline) {
                return self.ended;
            }
            self.run_batch(slice, self.settings.restarts.unwrap_or(u64::MAX) - self.stall.restarts());
        }
    }

    fn reason_to_end(&self) -> Option<Stop> {
        self.whole.should_stop().or_else(|| match self.settings.restarts {
            _ if self.model.is_none() && self.polynomials.is_none() && self.moves.is_none() => Some(Stop::Stalled),
            Some(restarts) => (self.stall.restarts() >= restarts).then_some(Stop::Restarts),
            None => self.stall.is_reached(self.settings.variant, &self.monitor).then_some(Stop::Stalled),
        })
    }

    fn is_over(&self, slice: Slice) -> bool {
        self.monitor.should_stop().is_some() || is_past(slice.deadline)
    }

    /// Makes the model, if there is anything to search.
    fn prepare(&mut self) {
        if std::mem::take(&mut self.is_presolve_due) {
            self.presolved = presolved(&self.whole).map(Arc::new);
            let monitor = self.presolved.as_ref().map(|own| own.monitor(&self.whole, self.whole.auxiliary_budget()));
            self.monitor = monitor.unwrap_or_else(|| Arc::clone(&self.whole));
        }
        let problem = self.monitor.problem();
        if !problem.products().is_empty() {
            self.polynomials.get_or_insert_with(|| products::Polynomials::of(problem));
        } else if self.model.is_none() && self.moves.is_none() && !problem.cardinality().is_empty() {
            if self.settings.variant == Variant::Tuned && self.monitor.should_stop().is_none() {
                self.structure = self.structure.take().or_else(|| Structure::in_time(&self.monitor).map(Arc::new));
                self.moves = self.structure.as_ref().and_then(|structure| Moves::of(&self.monitor, structure));
            }
            if self.settings.test.is_some()
                || !self.moves.as_ref().is_some_and(|own| own.stand_alone(problem.variables()))
            {
                self.with_model();
            }
        }
    }

    /// Copies the coefficients, unless that is done or the solve must stop.
    fn with_model(&mut self) -> Option<&Model> {
        if self.model.is_none() && !self.monitor.problem().cardinality().is_empty() {
            self.model = Model::new_until(self.monitor.problem(), || self.monitor.should_stop().is_some());
        }
        self.model.as_ref()
    }

    /// The incumbent's value.
    fn record(&self) -> f64 {
        self.monitor
            .objective()
            .map_or(f64::NEG_INFINITY, |objective| self.monitor.problem().sense().sign() * objective)
    }

    fn run_batch(&mut self, slice: Slice, at_most: u64) {
        let record = self.record();
        let size = (self.stall.restarts() / 2).clamp(SHORTEST_BATCH, LONGEST_BATCH).min(at_most);
        // An incumbent from elsewhere, or from a restart that was cut short, gets the batch's first restart.
        let unsettled = self.monitor.incumbent().filter(|_| record > above(self.settled) && !self.is_resting);
        let mut reports = self.run_restarts(slice, size, record, unsettled.as_ref().map(Choice::selected));
        reports.sort_unstable_by_key(|report| report.index);
        if unsettled.is_some() && reports.first().is_some_and(|report| report.is_complete) {
            self.settled = record;
        }
        // Where moves that stand alone end on infeasible selections, tabu search must step in.
        if self.moves.is_some() && reports.iter().any(|report| report.is_complete && report.outcome.is_none()) {
            self.with_model();
        }
        reports.into_iter().for_each(|report| self.absorb(report));
        let has_improved = self.record() > above(record);
        if has_improved {
            self.stall.note_record();
        }
        self.is_resting = unsettled.is_some() && !has_improved;
        tracing::debug!(restarts = self.completed, objective = self.monitor.objective(), "batch done");
    }

    fn absorb(&mut self, Report { outcome, is_structured, work, is_complete, .. }: Report) {
        self.stall.count_restart(work);
        self.balance.count(is_structured, work, outcome.as_ref().map(|outcome| outcome.value));
        if is_complete {
            self.completed += 1;
            self.settled = outcome.as_ref().map_or(self.settled, |outcome| self.settled.max(outcome.value));
        }
        if let Some(outcome) = outcome {
            self.elite.consider(outcome);
        }
    }

    fn run_restarts(&self, slice: Slice, size: u64, record: f64, start: Option<&[usize]>) -> Vec<Report> {
        let is_paper = self.settings.variant == Variant::Paper;
        let partial = self.model.as_ref().filter(|_| is_paper).map(Model::without_constants);
        let test = self.settings.test.as_ref();
        let run = |index: u64| {
            let number = self.settings.first_restart.wrapping_add(self.stall.restarts() + index);
            let mut restart =
                Restart::new(&self.monitor, slice.deadline, self.settings.seed, number, record).with_test(test);
            let start = start.filter(|_| index == 0);
            let mut moves = None;
            let outcome = match (&self.model, &partial) {
                (Some(model), Some(partial)) => paper::iterate(model, partial, start, &mut restart),
                (Some(model), None) => {
                    moves = self.moves.as_ref().filter(|moves| moves.take_turn(model, &self.balance, &mut restart));
                    let tuned = |restart: &mut Restart| {
                        let structured =
                            moves.and_then(|moves| moves.iterate(Some(model), &self.elite, start, restart));
                        structured.or_else(|| tuned::iterate(model, &self.elite, start, restart))
                    };
                    if test.is_some() {
                        tested::iterate(model, &self.elite, start, &mut restart, tuned)
                    } else {
                        tuned(&mut restart)
                    }
                }
                (None, _) => match &self.polynomials {
                    Some(polynomials) => products::iterate(polynomials, &self.elite, start, &mut restart),
                    None => self.moves.as_ref().and_then(|moves| moves.iterate(None, &self.elite, start, &mut restart)),
                },
            };
            Report {
                index,
                outcome,
                is_structured: moves.is_some(),
                work: restart.work(),
                is_complete: !restart.is_stopped(),
            }
        };
        // Threads take restarts in order, so a batch that is cut short has run its first ones.
        let next = AtomicU64::new(0);
        let take =
            || (!self.is_over(slice)).then(|| next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < size);
        let work = || std::iter::from_fn(take).map(run).collect::<Vec<_>>();
        match slice.threads.min(size as usize) {
            1 => work(),
            threads => (0..threads).into_par_iter().with_max_len(1).flat_map_iter(|_| work()).collect(),
        }
    }
}

/// The form that is searched, if it is not the one that was given.
fn presolved(monitor: &Monitor) -> Option<Presolved> {
    let problem = monitor.problem();
    Presolved::over_leaders(monitor, true).filter(|own| suits_products(&own.problem)).or_else(|| {
        match problem.products().len() {
            0 => Some(Presolved::of(monitor, &[], true)).filter(Presolved::is_changed),
            _ if suits_products(problem) => None,
            _ => Presolved::linearised(problem),
        }
    })
}
