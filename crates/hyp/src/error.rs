//! Why a solve could not run.

use hyp_core::{ProblemError, Violation};
use rayon::ThreadPoolBuildError;
use thiserror::Error;

/// Why a solve could not run. An infeasible problem is no error: it has a status.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or does not suit the method.
    #[error("{0}")]
    Setting(String),
    /// A selection that was given does not fit the problem. For a start, that is an index that occurs twice or is out of range.
    #[error("the start does not fit the problem: {0}")]
    Start(Violation),
    /// An objective or a limit that was given beside the problem does not fit it.
    #[error(transparent)]
    Problem(#[from] ProblemError),
    /// The exact search cannot use a setting.
    #[error(transparent)]
    Exact(#[from] hyp_exact::Error),
    /// The heuristic cannot take the problem.
    #[error(transparent)]
    Grasp(#[from] hyp_grasp::Error),
    /// The formulation could not be built or solved.
    #[error(transparent)]
    Milp(#[from] hyp_milp::Error),
    /// The system refused the memory that the method would need.
    #[error(
        "{variables} variables may need {megabytes} MB, which the system refuses; raise its limit, or use fewer variables or threads"
    )]
    Memory {
        /// The problem's.
        variables: usize,
        /// An estimate.
        megabytes: usize,
    },
    /// The system refused to start the threads.
    #[error("could not start the threads: {0}")]
    Threads(#[from] ThreadPoolBuildError),
}

impl Error {
    /// Whether the caller can mend it by changing the problem or the settings.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Memory { .. } | Self::Threads(_) | Self::Milp(hyp_milp::Error::Highs(_)))
    }
}
