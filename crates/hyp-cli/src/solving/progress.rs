//! Watches a solve, to show its progress and to keep its history for a report.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use hyp_core::Progress;

use super::display::Display;
use crate::figures;

/// Events closer in time than this factor share a point of the history, which keeps it to a few thousand.
const RESOLUTION: f64 = 1.005;

#[derive(Clone, Default)]
pub struct Watcher(Arc<Mutex<Vec<Progress>>>);

impl Watcher {
    pub fn observer(&self) -> impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static {
        let watcher = self.clone();
        move |progress| {
            let mut history = watcher.events();
            if matches!(history[..], [.., kept, _] if progress.seconds < RESOLUTION * kept.seconds) {
                history.pop();
            }
            history.push(*progress);
            ControlFlow::Continue(())
        }
    }

    pub fn history(&self) -> Vec<Progress> {
        self.events().clone()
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
        let latest = self.events().last().copied();
        let best = figures::optional(latest.and_then(|latest| latest.objective));
        let bound = figures::optional(latest.and_then(|latest| latest.bound));
        let gap = latest.and_then(|latest| latest.gap()).map_or("-".into(), figures::percent);
        format!("best {best}  bound {bound}  gap {gap}")
    }

    fn events(&self) -> MutexGuard<'_, Vec<Progress>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
