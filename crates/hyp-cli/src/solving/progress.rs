//! Shows progress on standard error for as long as some work runs. Quick work shows none.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use super::display::Display;

pub fn showing<T>(is_quiet: bool, line: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let show = move || {
        let (started, mut display) = (Instant::now(), Display::new());
        while ended.recv_timeout(display.tick()) == Err(RecvTimeoutError::Timeout) {
            display.show(started.elapsed(), line());
        }
        display.clear();
    };
    thread::scope(|scope| {
        let _running = running;
        // Without a thread to spare, the work still matters more than its display.
        let _ = (!is_quiet).then(|| thread::Builder::new().spawn_scoped(scope, show));
        work()
    })
}

pub fn while_reading<T>(is_quiet: bool, work: impl FnOnce() -> T) -> T {
    showing(is_quiet, || "reading the tables".to_owned(), work)
}
