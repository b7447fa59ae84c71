//! Watches a solve, to show its progress.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use hyp_core::Progress;
use hyp_plan::{Request, Stage};

use super::display::Display;
use crate::figures;

#[derive(Clone, Default)]
pub struct Watcher(Arc<Mutex<Latest>>);

#[derive(Clone, Copy, Default)]
struct Latest {
    progress: Option<Progress>,
    stage: Option<Stage>,
}

impl Watcher {
    pub fn of(request: &mut Request) -> Self {
        let watcher = Self::default();
        let (observer, listener) = (watcher.clone(), watcher.clone());
        request.settings.budget = request.settings.budget.clone().with_observer(move |progress| {
            observer.latest().progress = Some(*progress);
            ControlFlow::Continue(())
        });
        request.on_stage = Some(Arc::new(move |stage| listener.latest().stage = Some(stage)));
        watcher
    }

    /// Shows progress on standard error for as long as `work` runs. Quick work shows none.
    pub fn showing<T>(&self, work: impl FnOnce() -> T) -> T {
        let (running, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let _running = running;
            // Without a thread to spare, the solve still matters more than its display.
            let _ = thread::Builder::new().spawn_scoped(scope, move || self.show_until(&ended));
            work()
        })
    }

    fn show_until(&self, ended: &Receiver<()>) {
        let (started, mut display) = (Instant::now(), Display::new());
        while ended.recv_timeout(display.tick()) == Err(RecvTimeoutError::Timeout) {
            display.show(started.elapsed(), self.state());
        }
        display.clear();
    }

    fn state(&self) -> String {
        let Latest { progress: latest, stage } = *self.latest();
        if let Some(stage) = stage {
            return format!("working out {stage}; Ctrl-C ends that");
        }
        let best = figures::optional(latest.and_then(|latest| latest.objective));
        let bound = figures::optional(latest.and_then(|latest| latest.bound));
        let gap = latest.and_then(|latest| latest.gap()).map_or("-".into(), figures::percent);
        format!("best {best}  bound {bound}  gap {gap}")
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
