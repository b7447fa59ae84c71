//! The settings of an exact solve.

use std::sync::Arc;

use hyp_core::{Budget, Monitor};

use crate::error::Error;
use crate::solver::{DEFAULT_GAP, Solver};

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
    pub(crate) fn solver<'a>(&self, monitor: &'a Arc<Monitor>) -> Result<Solver<'a>, Error> {
        if let Some(start) = &self.start {
            monitor.offer(start).map_err(Error::Start)?;
        }
        Ok(Solver::new(monitor).gap(self.gap))
    }
}
