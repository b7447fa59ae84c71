//! The faults of the settings.

use hyp_core::Violation;
use thiserror::Error;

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
