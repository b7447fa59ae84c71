//! Restarts in batches, over rayon.
//!
//! A restart depends only on its number and on what was known when its batch began, and batches do not depend on the
//! thread count. That makes results reproducible.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use hyp_core::{Choice, Monitor, Stop};
use hyp_eval::Model;
use hyp_structure::Structure;
use rayon::prelude::*;

use crate::elite::Elite;
use crate::outcome::{Outcome, above};
use crate::restart::{Restart, is_past};
use crate::stall::Stall;
use crate::structured::{Balance, Moves};
use crate::{Settings, Variant, paper, sample, tuned};

/// Early batches are short, to fill the elite pool soon. Later ones are long, so that threads seldom wait.
const SHORTEST_BATCH: u64 = 8;
const LONGEST_BATCH: u64 = 512;

/// A search that can be resumed, for running beside another method on the same [`Monitor`].
///
/// It offers what it finds to the monitor, and improves on incumbents that others put there.
#[derive(Debug)]
pub struct Search<'a> {
    monitor: &'a Monitor,
    /// `None` until it is needed, and if the solve was stopped while the coefficients were copied.
    model: Option<Model>,
    structure: Option<Arc<Structure>>,
    /// Made with the model, if the problem has a structure to follow.
    moves: Option<Moves>,
    balance: Balance,
    variant: Variant,
    seed: u64,
    first_restart: u64,
    begun: u64,
    stall: Stall,
    /// The best value that a restart has ended on without being cut short.
    settled: f64,
    /// Whether the last batch tried in vain to improve the incumbent, so that the next one should look elsewhere.
    is_resting: bool,
    elite: Elite,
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

impl<'a> Search<'a> {
    /// The tuned search. It costs nothing until it is used: the first call that needs the coefficients copies them.
    pub fn new(monitor: &'a Monitor, seed: u64) -> Self {
        Self::with_settings(monitor, &Settings::default().with_seed(seed))
    }

    pub(crate) fn with_settings(monitor: &'a Monitor, settings: &Settings) -> Self {
        Self {
            monitor,
            model: None,
            structure: None,
            moves: None,
            balance: Balance::default(),
            variant: settings.variant,
            seed: settings.seed,
            first_restart: settings.first_restart,
            begun: 0,
            stall: Stall::default(),
            settled: f64::NEG_INFINITY,
            is_resting: false,
            elite: Elite::default(),
        }
    }

    /// Shares the structure of the monitor's problem with another solver.
    #[doc(hidden)]
    pub fn with_structure(self, structure: Arc<Structure>) -> Self {
        Self { structure: Some(structure), ..self }
    }

    /// One greedy construction and descent on this thread. It may find nothing if few selections are feasible.
    ///
    /// Where each variable occurs in many thousands of ratios, it works on a sample of them.
    pub fn descend(&mut self) {
        let (monitor, problem) = (self.monitor, self.monitor.problem());
        let mut restart = Restart::new(monitor, None, self.seed, 0, f64::NEG_INFINITY);
        if let Some(ratios) = sample::draw(problem, &mut restart.rng).filter(|_| !problem.cardinality().is_empty()) {
            let model = Model::of_ratios(problem, &ratios, || monitor.should_stop().is_some());
            model.and_then(|model| tuned::descend(&model, &mut restart));
            return;
        }
        self.prepare();
        let Some(model) = &self.model else { return };
        let structured = self.moves.as_ref().and_then(|moves| moves.descend(model, &mut restart));
        if let Some(outcome) = structured.or_else(|| tuned::descend(model, &mut restart)) {
            self.elite.consider(outcome);
        }
    }

    /// Searches on in the current rayon pool for at most `duration`, not counting the copy of the coefficients.
    pub fn run_for(&mut self, duration: Duration) {
        self.run_slice(duration, rayon::current_num_threads());
    }

    /// Like [`run_for`](Self::run_for), without touching rayon.
    pub fn run_on_this_thread_for(&mut self, duration: Duration) {
        self.run_slice(duration, 1);
    }

    /// Whether so many restarts have brought nothing that [`solve`](crate::solve) would stop.
    pub fn is_stalled(&self) -> bool {
        self.stall.is_reached(self.variant, self.monitor)
    }

    /// The number of restarts completed.
    pub fn restarts(&self) -> u64 {
        self.stall.restarts()
    }

    /// Runs the given number of restarts, or else until the search stalls.
    pub(crate) fn run(&mut self, restarts: Option<u64>) -> Stop {
        let slice = Slice { deadline: None, threads: rayon::current_num_threads() };
        self.prepare();
        loop {
            if let Some(stop) = self.monitor.should_stop() {
                return stop;
            }
            match restarts {
                _ if self.model.is_none() => return Stop::Stalled,
                Some(restarts) if self.begun >= restarts => return Stop::Restarts,
                Some(restarts) => self.run_batch(slice, restarts - self.begun),
                None if self.is_stalled() => return Stop::Stalled,
                None => self.run_batch(slice, u64::MAX),
            }
        }
    }

    fn run_slice(&mut self, duration: Duration, threads: usize) {
        self.prepare();
        let slice = Slice { deadline: Instant::now().checked_add(duration), threads };
        while self.model.is_some() && !self.is_over(slice) {
            self.run_batch(slice, u64::MAX);
        }
    }

    fn is_over(&self, slice: Slice) -> bool {
        self.monitor.should_stop().is_some() || is_past(slice.deadline)
    }

    /// Makes the model, if there is anything to search.
    fn prepare(&mut self) {
        let problem = self.monitor.problem();
        if self.model.is_none() && !problem.cardinality().is_empty() {
            self.model = Model::new_until(problem, || self.monitor.should_stop().is_some());
            if self.model.is_some() && self.variant == Variant::Tuned {
                self.moves =
                    Moves::of(self.monitor, self.structure.get_or_insert_with(|| Arc::new(Structure::of(problem))));
            }
        }
    }

    /// The incumbent's value.
    fn record(&self) -> f64 {
        self.monitor
            .objective()
            .map_or(f64::NEG_INFINITY, |objective| self.monitor.problem().sense().sign() * objective)
    }

    fn run_batch(&mut self, slice: Slice, at_most: u64) {
        let record = self.record();
        let size = (self.begun / 2).clamp(SHORTEST_BATCH, LONGEST_BATCH).min(at_most);
        // An incumbent from elsewhere, or from a restart that was cut short, gets the batch's first restart.
        let unsettled = self.monitor.incumbent().filter(|_| record > above(self.settled) && !self.is_resting);
        let mut reports = self.run_restarts(slice, size, record, unsettled.as_ref().map(Choice::selected));
        reports.sort_unstable_by_key(|report| report.index);
        if unsettled.is_some() && reports.first().is_some_and(|report| report.is_complete) {
            self.settled = record;
        }
        reports.into_iter().for_each(|report| self.absorb(report));
        let has_improved = self.record() > above(record);
        if has_improved {
            self.stall.note_record();
        }
        self.is_resting = unsettled.is_some() && !has_improved;
        tracing::debug!(restarts = self.restarts(), objective = self.monitor.objective(), "batch done");
    }

    fn absorb(&mut self, Report { outcome, is_structured, work, is_complete, .. }: Report) {
        self.begun += 1;
        self.balance.count(is_structured, work, outcome.as_ref().map(|outcome| outcome.value));
        if is_complete {
            self.stall.count_restart(work);
            self.settled = outcome.as_ref().map_or(self.settled, |outcome| self.settled.max(outcome.value));
        }
        if let Some(outcome) = outcome {
            self.elite.consider(outcome);
        }
    }

    fn run_restarts(&self, slice: Slice, size: u64, record: f64, start: Option<&[usize]>) -> Vec<Report> {
        let Some(model) = &self.model else { return Vec::new() };
        let partial = (self.variant == Variant::Paper).then(|| model.without_constants());
        let run = |index: u64| {
            let number = self.first_restart.wrapping_add(self.begun + index);
            let mut restart = Restart::new(self.monitor, slice.deadline, self.seed, number, record);
            let start = start.filter(|_| index == 0);
            let moves = self.moves.as_ref().filter(|moves| moves.take_turn(model, &self.balance, &mut restart));
            let outcome = match &partial {
                Some(partial) => paper::iterate(model, partial, start, &mut restart),
                None => moves
                    .and_then(|moves| moves.iterate(model, &self.elite, start, &mut restart))
                    .or_else(|| tuned::iterate(model, &self.elite, start, &mut restart)),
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
