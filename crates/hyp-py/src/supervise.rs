//! Runs a solve on other threads while the caller's thread, without the GIL, waits for it.
//!
//! Python handles signals only on its main thread, so that one must stay free. It also makes every call of the
//! watcher, so no solver thread ever waits for the GIL.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use hyp::{CancelHandle, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::bad_input;
use crate::pool::Pool;
use crate::settings::Settings;

/// How often signals are looked at. The end of a solve and its progress wake the caller at once.
const HEARTBEAT: Duration = Duration::from_millis(25);

type Outcome<T> = thread::Result<Result<T, hyp::Error>>;

/// What the caller has not seen yet. Newer progress replaces older, so a slow watcher builds no backlog.
struct News<T> {
    progress: Option<Progress>,
    outcome: Option<Outcome<T>>,
}

struct Mailbox<T> {
    news: Mutex<News<T>>,
    arrived: Condvar,
}

/// Returns the work's value, with the exception from a signal handler or the watcher that cut it short.
///
/// `watcher` is called with `(seconds, objective, bound, gap)` on progress and with `None` on a heartbeat. It stops
/// the solve by returning true.
pub fn supervise<T: Send + 'static>(
    python: Python<'_>,
    settings: Settings,
    watcher: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&hyp::Settings) -> Result<T, hyp::Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    let (threads, mut settings) = (settings.threads, settings.parse()?);
    let mailbox = Arc::new(Mailbox { news: Mutex::new(News::NONE), arrived: Condvar::new() });
    if watcher.is_some() {
        let mailbox = Arc::clone(&mailbox);
        settings.budget = settings.budget.with_observer(move |progress| {
            mailbox.post(|news| news.progress = Some(*progress));
            ControlFlow::Continue(())
        });
    }
    let (cancel, sender) = (settings.budget.cancel_handle().clone(), Arc::clone(&mailbox));
    let pool = Pool::take(threads)?;
    pool.spawn(move || {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&settings)));
        sender.post(|news| news.outcome = Some(outcome));
    });
    let (outcome, raised) = follow(python, &mailbox, watcher, &cancel);
    pool.keep_for_next_solve();
    match value_of(outcome) {
        Ok(value) => Ok((value, raised)),
        Err(error) => Err(raised.unwrap_or(error)),
    }
}

fn follow<T: Send>(
    python: Python<'_>,
    mailbox: &Mailbox<T>,
    watcher: Option<&Bound<'_, PyAny>>,
    cancel: &CancelHandle,
) -> (Outcome<T>, Option<PyErr>) {
    let mut raised = None;
    loop {
        let News { progress, outcome } = python.detach(|| mailbox.collect());
        if raised.is_none() {
            let watcher = watcher.filter(|_| !cancel.is_cancelled());
            let stops = python.check_signals().and_then(|()| wants_to_stop(watcher, progress));
            if !matches!(stops, Ok(false)) {
                cancel.cancel();
            }
            raised = stops.err();
        }
        if let Some(outcome) = outcome {
            return (outcome, raised);
        }
    }
}

fn wants_to_stop(watcher: Option<&Bound<'_, PyAny>>, progress: Option<Progress>) -> PyResult<bool> {
    let state = progress.map(|progress| (progress.seconds, progress.objective, progress.bound, progress.gap()));
    watcher.map_or(Ok(false), |watcher| watcher.call1((state,))?.is_truthy())
}

fn value_of<T>(outcome: Outcome<T>) -> PyResult<T> {
    match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(error)) if error.is_bad_input() => Err(bad_input(error)),
        Ok(Err(error)) => Err(PyRuntimeError::new_err(error.to_string())),
        Err(_) => Err(PyRuntimeError::new_err("the solver failed by a fault of its own; standard error says where")),
    }
}

impl<T> News<T> {
    const NONE: Self = Self { progress: None, outcome: None };
}

impl<T> Mailbox<T> {
    fn lock(&self) -> MutexGuard<'_, News<T>> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, change: impl FnOnce(&mut News<T>)) {
        change(&mut self.lock());
        self.arrived.notify_one();
    }

    /// Waits for news, for one heartbeat at most.
    fn collect(&self) -> News<T> {
        let is_empty = |news: &mut News<T>| news.progress.is_none() && news.outcome.is_none();
        let waited = self.arrived.wait_timeout_while(self.lock(), HEARTBEAT, is_empty);
        mem::replace(&mut waited.unwrap_or_else(PoisonError::into_inner).0, News::NONE)
    }
}
