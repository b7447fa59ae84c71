//! Restarts in batches, over rayon.
//!
//! A restart depends only on its number and on what was known when its batch began, and batches do not depend on the
//! thread count. That makes results reproducible.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use hyp_core::{Monitor, Stop};
use hyp_eval::Model;
use rayon::prelude::*;

use crate::elite::Elite;
use crate::outcome::{Outcome, above};
use crate::restart::{Restart, is_past};
use crate::{Settings, Variant, paper, tuned};

/// Early batches are short, to fill the elite pool soon. Later ones are long, so that threads seldom wait.
const SHORTEST_BATCH: u64 = 8;
const LONGEST_BATCH: u64 = 512;

/// A search that can be resumed, for running beside another method on the same [`Monitor`].
///
/// It offers what it finds to the monitor, and improves on incumbents that others put there.
#[derive(Debug)]
pub struct Search<'a> {
    monitor: &'a Monitor,
    /// `None` if the solve was stopped while the coefficients were copied.
    model: Option<Model>,
    variant: Variant,
    seed: u64,
    first_restart: u64,
    begun: u64,
    completed: u64,
    completed_at_record: u64,
    /// The best value that a restart has ended on without being cut short.
    settled: f64,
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
    is_complete: bool,
}

impl<'a> Search<'a> {
    /// Prepares the tuned search, in time linear in the nonzeros. It returns early if the monitor says to stop.
    pub fn new(monitor: &'a Monitor, seed: u64) -> Self {
        Self::with_settings(monitor, &Settings::default().with_seed(seed))
    }

    pub(crate) fn with_settings(monitor: &'a Monitor, settings: &Settings) -> Self {
        Self {
            monitor,
            model: Model::new_until(monitor.problem(), || monitor.should_stop().is_some()),
            variant: settings.variant,
            seed: settings.seed,
            first_restart: settings.first_restart,
            begun: 0,
            completed: 0,
            completed_at_record: 0,
            settled: f64::NEG_INFINITY,
            elite: Elite::default(),
        }
    }

    /// One greedy construction and descent on this thread. It may find nothing if few selections are feasible.
    pub fn descend(&mut self) {
        let Some(model) = self.model() else { return };
        let mut restart = Restart::new(self.monitor, None, self.seed, 0, self.record());
        if let Some(outcome) = tuned::descend(model, &mut restart) {
            self.elite.consider(outcome);
        }
    }

    /// Searches on for at most `duration` in the current rayon pool.
    pub fn run_for(&mut self, duration: Duration) {
        self.run_slice(duration, rayon::current_num_threads());
    }

    /// Searches on for at most `duration` without touching rayon.
    pub fn run_on_this_thread_for(&mut self, duration: Duration) {
        self.run_slice(duration, 1);
    }

    /// Whether so many restarts have brought nothing that [`solve`](crate::solve) would stop.
    pub fn is_stalled(&self) -> bool {
        let patience = match self.variant {
            Variant::Tuned => tuned::patience(self.completed_at_record, self.monitor.objective().is_some()),
            Variant::Paper => paper::PATIENCE,
        };
        self.completed - self.completed_at_record >= patience
    }

    /// The number of restarts completed.
    pub fn restarts(&self) -> u64 {
        self.completed
    }

    /// Runs the given number of restarts, or else until the search stalls.
    pub(crate) fn run(&mut self, restarts: Option<u64>) -> Stop {
        let slice = Slice { deadline: None, threads: rayon::current_num_threads() };
        loop {
            if let Some(stop) = self.monitor.should_stop() {
                return stop;
            }
            match restarts {
                Some(restarts) if self.begun >= restarts => return Stop::Restarts,
                Some(restarts) => self.run_batch(slice, restarts - self.begun),
                None if self.is_stalled() => return Stop::Stalled,
                None => self.run_batch(slice, u64::MAX),
            }
            if self.model().is_none() {
                return self.monitor.should_stop().unwrap_or(Stop::Stalled);
            }
        }
    }

    fn run_slice(&mut self, duration: Duration, threads: usize) {
        let slice = Slice { deadline: Instant::now().checked_add(duration), threads };
        while self.model().is_some() && !self.is_over(slice) {
            self.run_batch(slice, u64::MAX);
        }
    }

    fn is_over(&self, slice: Slice) -> bool {
        self.monitor.should_stop().is_some() || is_past(slice.deadline)
    }

    /// The model, if there is anything to search.
    fn model(&self) -> Option<&Model> {
        self.model.as_ref().filter(|model| !model.cardinality().is_empty())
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
        let mut reports = self.run_restarts(slice, size, record);
        reports.sort_unstable_by_key(|report| report.index);
        self.begun += reports.len() as u64;
        if reports.iter().all(|report| report.is_complete) && !reports.is_empty() {
            self.settled = self.settled.max(record);
        }
        for Report { outcome, is_complete, .. } in reports {
            self.completed += u64::from(is_complete);
            if let Some(outcome) = outcome {
                self.settled = if is_complete { self.settled.max(outcome.value) } else { self.settled };
                self.elite.consider(outcome);
            }
        }
        if self.record() > above(record) {
            self.completed_at_record = self.completed;
        }
        tracing::debug!(restarts = self.completed, objective = self.monitor.objective(), "batch done");
    }

    fn run_restarts(&self, slice: Slice, size: u64, record: f64) -> Vec<Report> {
        let Some(model) = self.model() else { return Vec::new() };
        // An incumbent from elsewhere, or from a restart that was cut short, gets the batch's first restart.
        let unsettled = self.monitor.incumbent().filter(|_| record > above(self.settled));
        let partial = (self.variant == Variant::Paper).then(|| model.without_constants());
        let run = |index: u64| {
            let number = self.first_restart.wrapping_add(self.begun + index);
            let mut restart = Restart::new(self.monitor, slice.deadline, self.seed, number, record);
            let start = unsettled.as_ref().filter(|_| index == 0).map(|choice| choice.selected());
            let outcome = match &partial {
                Some(partial) => paper::iterate(model, partial, start, &mut restart),
                None => tuned::iterate(model, &self.elite, start, &mut restart),
            };
            Report { index, outcome, is_complete: !restart.is_stopped() }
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
