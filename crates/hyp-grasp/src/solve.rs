//! A whole solve by one heuristic.

use std::time::Duration;

use hyp_core::{Problem, ProblemError, Solution, Violation};

use crate::{Search, Settings};

/// Why a solve could not begin.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The start is no selection: it has an index twice, or one out of range.
    #[error("the start is no selection of this problem: {0}")]
    Start(Violation),
    /// The paper's heuristic knows no worst case and no limit on ratios.
    #[error("{0}; use grasp or auto")]
    Unsupported(ProblemError),
}

/// Searches in the current rayon pool until the restarts are done, the search stalls or the budget ends.
///
/// A heuristic proves nothing, so the status is `feasible` or `unknown`. The detail `restarts` counts those completed.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    let _span = tracing::info_span!("grasp", method = settings.variant.as_str(), seed = settings.seed).entered();
    let mut search = Search::new(problem, settings)?;
    search.run_for(Duration::MAX);
    Ok(search.solution())
}
