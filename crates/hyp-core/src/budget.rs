//! When a solve stops early, and who watches it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Choice, Progress};

pub(crate) type Observer = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;
pub(crate) type BestObserver = dyn Fn(&Choice, &Progress) -> ControlFlow<()> + Send + Sync;

/// Stops solves from another thread or a signal handler. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(Arc<AtomicBool>);

impl CancelHandle {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every solve that holds this handle return its best result so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The reasons to stop a solve early, and its observer. The default is a time limit of 60 s.
#[derive(Clone)]
#[must_use]
pub struct Budget {
    time_limit: Option<Duration>,
    target: Option<f64>,
    cancel: CancelHandle,
    pub(crate) observer: Option<Arc<Observer>>,
    pub(crate) best_observer: Option<Arc<BestObserver>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::unlimited().with_time_limit(Duration::from_secs(60))
    }
}

impl Budget {
    /// No time limit.
    pub fn unlimited() -> Self {
        Self { time_limit: None, target: None, cancel: CancelHandle::new(), observer: None, best_observer: None }
    }

    /// Stops after this much wall-clock time.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Stops at the first objective that is at least this good.
    pub fn with_target(self, target: f64) -> Self {
        Self { target: Some(target), ..self }
    }

    /// Stops once the handle is cancelled.
    pub fn with_cancel(self, cancel: CancelHandle) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `observer` when the objective or the bound improves, from any thread but one call at a time.
    /// Returning [`ControlFlow::Break`] interrupts the solve.
    pub fn with_observer(self, observer: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Calls `observer` with each new best selection, from any thread but one call at a time. Its objective is never worse than
    /// the last one's. Returning [`ControlFlow::Break`] interrupts the solve.
    pub fn with_best_observer(
        self,
        observer: impl Fn(&Choice, &Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { best_observer: Some(Arc::new(observer)), ..self }
    }

    /// Like [`with_observer`](Self::with_observer), and keeps the observer that there is. That one is called second.
    #[doc(hidden)]
    pub fn with_further_observer(
        self,
        observer: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        let earlier = self.observer.clone();
        self.with_observer(move |progress| {
            observer(progress)?;
            earlier.as_ref().map_or(ControlFlow::Continue(()), |earlier| earlier(progress))
        })
    }

    /// The same time limit and cancel handle with no target and no observer, for a solve that serves another.
    #[doc(hidden)]
    pub fn auxiliary(&self) -> Self {
        Self { target: None, observer: None, best_observer: None, ..self.clone() }
    }

    /// The wall-clock limit.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The objective that is good enough.
    pub fn target(&self) -> Option<f64> {
        self.target
    }

    /// The handle that cancels the solve.
    pub fn cancel_handle(&self) -> &CancelHandle {
        &self.cancel
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Budget")
            .field("time_limit", &self.time_limit)
            .field("target", &self.target)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}
