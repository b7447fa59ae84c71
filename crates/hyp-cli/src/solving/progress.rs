//! Watches a solve: a live line on a terminal, an occasional line in a log, and the history for a report.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use hyp_core::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::figures;

const TERMINAL_TICK: Duration = Duration::from_millis(100);
const LOG_TICK: Duration = Duration::from_secs(2);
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
        let started = Instant::now();
        let style = ProgressStyle::with_template("{wide_msg}").ok().filter(|_| io::stderr().is_terminal());
        let live = style.map(|style| ProgressBar::no_length().with_style(style));
        let tick = if live.is_some() { TERMINAL_TICK } else { LOG_TICK };
        let mut logged = String::new();
        while ended.recv_timeout(tick) == Err(RecvTimeoutError::Timeout) {
            let (seconds, state) = (started.elapsed().as_secs_f64(), self.state());
            if let Some(live) = &live {
                live.set_message(format!("{seconds:5.1} s  {state}"));
            } else if state != logged {
                let _ = writeln!(io::stderr(), "{seconds:5.1} s  {state}");
                logged = state;
            }
        }
        live.iter().for_each(ProgressBar::finish_and_clear);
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
