//! Runs a solve on other threads while the caller's thread, without the GIL, waits for it.
//!
//! Python handles signals only on its main thread, so that one must stay free. It also makes every call of the
//! watcher, so no solver thread ever waits for the GIL.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use hyp::Progress;
use hyp_plan::{Error, Request, Watcher};
use pyo3::exceptions::{PyRuntimeError, PyTimeoutError};
use pyo3::prelude::*;

use crate::bad_input;
use crate::pool::Pool;
use crate::settings::Settings;

/// How often signals are looked at. The end of a solve and its progress wake the caller at once.
const HEARTBEAT: Duration = Duration::from_millis(25);

type Outcome<T> = thread::Result<Result<T, Error>>;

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
/// `watcher` is called with `(seconds, objective, bound, gap)` on progress, or `None` on a heartbeat, and with a line that says
/// how far the work has come. It stops the solve by returning true.
pub fn supervise<T: Send + 'static>(
    python: Python<'_>,
    settings: Settings,
    watcher: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Request) -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    run(python, settings, watcher, true, work)
}

/// The same for work that has no result to keep when it is cut short. That is left to end on its own threads.
pub fn supervise_whole<T: Send + 'static>(
    python: Python<'_>,
    settings: Settings,
    watcher: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Request) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    Ok(run(python, settings, watcher, false, work)?.0)
}

fn run<T: Send + 'static>(
    python: Python<'_>,
    settings: Settings,
    watcher: Option<&Bound<'_, PyAny>>,
    waits: bool,
    work: impl FnOnce(&Request) -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    let (threads, mut request) = (settings.threads, Request::from(settings.parse()?));
    let mailbox = Arc::new(Mailbox { news: Mutex::new(News::NONE), arrived: Condvar::new() });
    let watcher = watcher.map(|function| {
        let (mailbox, state) = (Arc::clone(&mailbox), Watcher::of(&mut request));
        request.settings.budget = request.settings.budget.clone().with_further_observer(move |progress| {
            mailbox.post(|news| news.progress = Some(*progress));
            ControlFlow::Continue(())
        });
        (function, state)
    });
    let (cancel, sender, pool) =
        (request.settings.budget.cancel_handle().clone(), Arc::clone(&mailbox), Pool::take(threads)?);
    pool.spawn(move || {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&request)));
        sender.post(|news| news.outcome = Some(outcome));
    });
    let mut raised = None;
    loop {
        let News { progress, outcome } = python.detach(|| mailbox.collect());
        if raised.is_none() {
            let watcher = watcher.as_ref().filter(|_| !cancel.is_cancelled());
            let call = |(function, state): &(&Bound<'_, PyAny>, Watcher)| {
                let line = if outcome.is_some() && waits { state.figures() } else { state.line() };
                function
                    .call1((progress.map(|own| (own.seconds, own.objective, own.bound, own.gap())), line))?
                    .is_truthy()
            };
            let stops = python.check_signals().and_then(|()| watcher.map_or(Ok(false), call));
            if !matches!(stops, Ok(false)) {
                cancel.cancel();
            }
            raised = if waits { stops.err() } else { stops.map(|_| None)? };
        }
        if let Some(outcome) = outcome {
            pool.keep_for_next_solve();
            return match value_of(outcome) {
                Ok(value) => Ok((value, raised)),
                Err(error) => Err(raised.unwrap_or(error)),
            };
        }
    }
}

fn value_of<T>(outcome: Outcome<T>) -> PyResult<T> {
    match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(error)) if error.is_bad_input() => Err(bad_input(error)),
        Ok(Err(error @ Error::Stopped)) => Err(PyTimeoutError::new_err(error.to_string())),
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
