//! The settings of an exact solve, and their faults.

use hyp_core::{Budget, Monitor, Violation};
use thiserror::Error;

use crate::Search;

pub(crate) const DEFAULT_GAP: f64 = 1e-9;

/// How to run an exact solve. Start from [`Settings::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How much better than the answer a selection may be, relative to the answer's objective: from 0 to 1, by
    /// default 1e-9. Below 1e-11, close calls are decided in rational arithmetic and nothing is better at all.
    pub gap: f64,
    /// A feasible selection to start from. Default: none.
    pub start: Option<Vec<usize>>,
    /// When to stop early, and who watches. Default: 60 s.
    pub budget: Budget,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gap: DEFAULT_GAP, start: None, budget: Budget::default() }
    }
}

impl Settings {
    pub(crate) fn search<'a>(&self, monitor: &'a Monitor) -> Result<Search<'a>, Error> {
        if let Some(start) = &self.start {
            monitor.offer(start).map_err(Error::Start)?;
        }
        Ok(Search::new(monitor).gap(self.gap))
    }
}

/// A setting that cannot be used.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The gap is not a number from 0 to 1.
    #[error("gap: {0} is not a fraction from 0 to 1")]
    Gap(f64),
    /// No selections were asked for.
    #[error("top: ask for at least 1 solution")]
    NothingToKeep,
    /// The start is not feasible.
    #[error("start: {0}")]
    Start(Violation),
}
