//! The threads that solve.
//!
//! Each calling thread keeps a pool of its own between solves. So a short solve starts no threads, and never queues
//! behind another caller's long one. Rayon's global pool is left alone, since it would hang in a forked child.

use std::cell::Cell;
use std::{mem, process};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

thread_local! {
    static IDLE: Cell<Option<Pool>> = const { Cell::new(None) };
}

pub struct Pool {
    threads: Option<ThreadPool>,
    size: Option<usize>,
    process: u32,
}

impl Pool {
    /// A pool of `size` threads, or of one per core.
    pub fn take(size: Option<usize>) -> PyResult<Self> {
        let process = process::id();
        if let Some(idle) = IDLE.take().filter(|idle| idle.process == process && idle.size == size) {
            return Ok(idle);
        }
        let builder = ThreadPoolBuilder::new().thread_name(|index| format!("hypsolve-{index}"));
        match builder.num_threads(size.unwrap_or(0)).build() {
            Ok(threads) => Ok(Self { threads: Some(threads), size, process }),
            Err(error) => Err(PyRuntimeError::new_err(format!("could not start the threads: {error}"))),
        }
    }

    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.threads.as_ref().expect("the threads leave only in drop").spawn(work);
    }

    pub fn keep_for_next_solve(self) {
        IDLE.set(Some(self));
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        // A forked child has none of the threads, and waking them would take locks that they may have held.
        if self.process != process::id() {
            mem::forget(self.threads.take());
        }
    }
}
