//! Why a source problem or a construction is refused.

use hyp_core::ProblemError;

/// Why a source problem or a construction is refused.
#[derive(Clone, Debug, thiserror::Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The source is malformed, or lacks a property that the construction needs.
    #[error("{0}")]
    Invalid(String),
    /// The result would be too large.
    #[error("{what} would number {size}, above the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What there would be too many of.
        what: &'static str,
        /// How many, or an upper estimate.
        size: usize,
        /// The most that are allowed.
        limit: usize,
    },
    /// A number or a sum would not be exact in `f64`.
    #[error("{what} would pass 2^53 = 9007199254740992, the limit up to which f64 holds every integer exactly")]
    #[non_exhaustive]
    Inexact {
        /// The quantity.
        what: String,
    },
    /// The result is not a valid problem.
    #[error(transparent)]
    Problem(#[from] ProblemError),
}

impl Error {
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }

    pub(crate) fn check_size(what: &'static str, size: usize, limit: usize) -> Result<(), Self> {
        if size > limit { Err(Self::TooLarge { what, size, limit }) } else { Ok(()) }
    }

    /// Passes a magnitude on if every integer up to it is exact in `f64`.
    pub(crate) fn check_exact(what: impl std::fmt::Display, magnitude: i128) -> Result<i128, Self> {
        if magnitude > 1 << f64::MANTISSA_DIGITS {
            Err(Self::Inexact { what: what.to_string() })
        } else {
            Ok(magnitude)
        }
    }
}
