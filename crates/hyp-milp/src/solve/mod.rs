//! Runs HiGHS on a thread of its own, so that the time limit and an interrupt hold even when it does not look up.

mod counterexample;
mod highs;
mod narrowing;
mod precision;
mod proof;
mod worker;

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hyp_core::{CancelHandle, Detail, Monitor, Solution, Stop};

use self::proof::Verdict;
use self::worker::{Event, Worker};
use crate::{Error, Settings};

const POLL: Duration = Duration::from_millis(5);

/// How long HiGHS gets to stop before it is left behind.
const GRACE: Duration = Duration::from_millis(40);

/// HiGHS recurses deeply in presolve and in sub-MIPs.
const STACK_BYTES: usize = 64 << 20;

/// Stops the worker however the solve ends, a panic in the observer included.
struct StopOnDrop(CancelHandle);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub(crate) fn supervise(monitor: &Monitor, settings: &Settings) -> Result<Solution, Error> {
    let _span = tracing::info_span!("milp", formulation = %settings.formulation).entered();
    if let Some(start) = &settings.start {
        monitor.offer(start)?;
    }
    let (sender, events) = mpsc::channel();
    let stop = StopOnDrop(CancelHandle::new());
    let worker = Worker::new(monitor, settings, sender, stop.0.clone())?;
    let builder = thread::Builder::new().name("highs".to_owned()).stack_size(STACK_BYTES);
    builder.spawn(move || worker.run()).map_err(|error| Error::Highs(format!("cannot start its thread: {error}")))?;

    let mut record = Record { monitor, details: BTreeMap::new(), bound: None };
    record.details.insert("formulation", Detail::Text(settings.formulation.to_string()));
    let verdict = record.follow(&events, &stop.0)?;
    Ok(record.finish(verdict, settings.seed))
}

/// What the worker has reported so far.
struct Record<'a> {
    monitor: &'a Monitor,
    details: BTreeMap<&'static str, Detail>,
    /// The tightest bound claimed, signed so that more is better.
    bound: Option<f64>,
}

impl Record<'_> {
    fn follow(&mut self, events: &Receiver<Event>, stop: &CancelHandle) -> Result<Verdict, Error> {
        let mut leave_at = None;
        while leave_at.is_none_or(|time| self.monitor.elapsed() < time) {
            if leave_at.is_none() && self.monitor.should_stop().is_some() {
                stop.cancel();
                leave_at = Some(self.monitor.elapsed() + GRACE);
            }
            match events.recv_timeout(POLL) {
                Ok(Event::Finished(verdict)) => return verdict,
                Ok(Event::Detail(key, detail)) => drop(self.details.insert(key, detail)),
                // HiGHS's points need not be feasible, and the worker deals with those that are not.
                Ok(Event::Point(selected)) => drop(self.monitor.offer(self.without_products(&selected))),
                Ok(Event::Bound(bound)) => self.tighten(bound),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Highs("its thread ended early".to_owned())),
            }
        }
        Ok(Verdict::Stopped)
    }

    /// The worker has a variable for each product too.
    fn without_products<'a>(&self, selected: &'a [usize]) -> &'a [usize] {
        &selected[..selected.partition_point(|&own| own < self.monitor.problem().variables())]
    }

    fn tighten(&mut self, bound: f64) {
        self.bound = Some(self.bound.map_or(bound, |known| known.min(bound)));
        self.monitor.tighten_bound(self.monitor.problem().sense().sign() * bound);
    }

    /// Catches a wrong bound in a solve that was stopped before the worker could judge it.
    fn refutation(&self) -> Option<String> {
        let (objective, bound, sign) = (self.monitor.objective()?, self.bound?, self.monitor.problem().sense().sign());
        (sign * objective - bound > proof::VALUE_TOLERANCE * objective.abs())
            .then(|| proof::beaten(sign * bound, objective))
    }

    fn finish(self, verdict: Verdict, seed: u64) -> Solution {
        let (monitor, method) = (self.monitor, "milp");
        let verdict = match (verdict, self.refutation()) {
            (Verdict::Refuted(note), _) | (_, Some(note)) => Verdict::Refuted(note),
            (verdict, None) => verdict,
        };
        let solution = match verdict {
            Verdict::Proved(Some((best, bound))) => {
                let best = monitor.problem().evaluate(self.without_products(best.selected())).unwrap_or(best);
                monitor.finish_with(best, Some(bound), Stop::Proved, method, seed)
            }
            Verdict::Proved(None) => monitor.finish(Stop::Proved, method, seed),
            Verdict::Stopped => monitor.finish(monitor.should_stop().unwrap_or(Stop::TimeLimit), method, seed),
            Verdict::Undecided(note) => monitor.finish(Stop::Numerical, method, seed).with_note(note),
            Verdict::Refuted(note) => match monitor.incumbent() {
                Some(best) => monitor.finish_with(best, None, Stop::Numerical, method, seed).with_note(note),
                None => monitor.finish(Stop::Numerical, method, seed).with_note(note),
            },
        };
        self.details.into_iter().fold(solution, |solution, (key, detail)| solution.with_detail(key, detail))
    }
}
