//! The settings of a solve, from a dictionary whose types the Python side has checked.

use std::time::Duration;

use hyp::{Budget, Method};
use pyo3::prelude::*;

use crate::bad_input;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    method: String,
    formulation: String,
    block: usize,
    time_limit: Option<f64>,
    target: Option<f64>,
    gap: f64,
    restarts: Option<u64>,
    first_restart: u64,
    seed: u64,
    pub threads: Option<usize>,
    start: Option<Vec<usize>>,
}

impl Settings {
    /// The facade's settings, for a solve that runs in a pool of `self.threads` threads.
    pub fn parse(self) -> PyResult<hyp::Settings> {
        let mut settings = hyp::Settings::default();
        settings.method = self.method.parse().map_err(bad_input)?;
        if settings.method == Method::Milp {
            if !hyp::HAS_HIGHS {
                return Err(bad_input("method: this build has no MILP solver; the wheel of `cargo xtask wheel` has"));
            }
            // HiGHS starts threads of its own.
            settings.threads = self.threads;
        }
        settings.formulation = self.formulation.parse().map_err(bad_input)?;
        settings.block = self.block;
        settings.gap = self.gap;
        settings.restarts = self.restarts;
        settings.first_restart = self.first_restart;
        settings.seed = self.seed;
        settings.start = self.start;
        settings.budget = self.target.into_iter().fold(budget("time_limit", self.time_limit)?, Budget::with_target);
        Ok(settings)
    }
}

pub fn budget(place: &str, time_limit: Option<f64>) -> PyResult<Budget> {
    let seconds = time_limit.unwrap_or(f64::INFINITY);
    if seconds.is_nan() || seconds < 0.0 {
        return Err(bad_input(format_args!("{place}: expected 0 seconds or more, found {seconds}")));
    }
    // A limit too long for a `Duration` is none.
    Ok(Duration::try_from_secs_f64(seconds).into_iter().fold(Budget::unlimited(), Budget::with_time_limit))
}
