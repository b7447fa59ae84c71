//! Why a model cannot be built or solved.

use hyp_core::Violation;
use thiserror::Error;

use crate::Formulation;

/// Why a model cannot be built or solved.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The crate was built without the feature `highs`.
    #[error(
        "this build has no MILP solver; to add HiGHS, run `cargo install --locked --path crates/hyp-cli --features highs` \
         in hyp's source folder (without cmake or libclang, run `eval \"$(cargo xtask setup)\"` first)"
    )]
    NoHighs,
    /// The problem has too many products of variables to give each its rows.
    #[error("{0}")]
    Products(hyp_core::ProblemError),
    /// A name is not that of a formulation.
    #[error("unknown formulation {0:?}; choose wu, bounds, ratio, paired or strong")]
    UnknownFormulation(String),
    /// A setting is out of range.
    #[error("{0}")]
    Setting(String),
    /// The start is not feasible.
    #[error("the start is not feasible: {0}")]
    Start(#[from] Violation),
    /// A ratio or a constraint cannot be linearised, or not within the solver's precision.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Unsupported {
        /// How messages refer to the ratio or constraint.
        place: String,
        /// What is in the way.
        cause: String,
    },
    /// A file would not hold the problem's own optimum.
    #[error("{0}")]
    NotExported(String),
    /// Solvers cannot be trusted with the model's numbers.
    #[error(
        "the numbers of the {0} model span more orders of magnitude than solvers' tolerances allow, so they can report a wrong optimum"
    )]
    TooWide(Formulation),
    /// The model would take too much memory.
    #[error(
        "the {formulation} model would have up to {nonzeros} nonzeros, above the limit of {limit}; {}",
        if *.formulation == Formulation::Paired { "use a smaller block or another method" } else { "use another method" }
    )]
    #[non_exhaustive]
    TooLarge {
        /// The formulation asked for.
        formulation: Formulation,
        /// The estimated size.
        nonzeros: u64,
        /// The largest size that is built.
        limit: u64,
    },
    /// HiGHS could not be run. Unlike the other errors, this is no fault of the input.
    #[error("HiGHS failed: {0}")]
    Highs(String),
}
