//! A whole solve by one heuristic.

use hyp_core::{Detail, Monitor, Problem, ProblemError, Solution, Violation};

use crate::{Search, Settings, Variant};

/// Why a solve could not begin.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The start is no feasible selection of the problem.
    #[error("the start solution is not feasible: {0}")]
    Start(Violation),
    /// The paper's heuristic knows no worst case and no limit on ratios.
    #[error("{0}; use grasp or auto")]
    Unsupported(ProblemError),
}

/// Searches in the current rayon pool until the restarts are done, the search stalls or the budget ends.
///
/// A heuristic proves nothing, so the status is `feasible` or `unknown`. The detail `restarts` counts those completed.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    let method = settings.variant.as_str();
    let _span = tracing::info_span!("grasp", method, seed = settings.seed).entered();
    if settings.variant == Variant::Paper {
        problem.require_plain(method).map_err(Error::Unsupported)?;
    }
    let monitor = Monitor::new(problem, &settings.budget);
    if let Some(start) = &settings.start {
        monitor.offer(start).map_err(Error::Start)?;
    }
    let mut search = Search::with_settings(&monitor, settings);
    let stop = search.run(settings.restarts);
    Ok(monitor.finish(stop, method, settings.seed).with_detail("restarts", Detail::Count(search.restarts())))
}
