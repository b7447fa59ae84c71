//! Why a problem cannot be built, and why a selection is not feasible.

use thiserror::Error;

/// A fault in the data of a problem.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("{place}: {cause}")]
pub struct ProblemError {
    place: String,
    cause: String,
}

impl ProblemError {
    /// A fault at `place`, for code that builds problems from data of its own.
    pub fn new(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), cause: cause.into() }
    }

    /// Where the fault is, such as `ratios[2].denominator.coefficients[5]`.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// The first rule that a selection breaks.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum Violation {
    /// An index is not below the number of variables.
    #[error("variable {variable} is selected, but the problem has {variables} variables, counted from 0")]
    #[non_exhaustive]
    UnknownVariable {
        /// The index.
        variable: usize,
        /// The number of variables.
        variables: usize,
    },
    /// An index occurs twice.
    #[error("variable {variable} is selected twice")]
    #[non_exhaustive]
    RepeatedVariable {
        /// The index.
        variable: usize,
    },
    /// Too few or too many variables are selected.
    #[error("{count} variables are selected, which is outside the cardinality range")]
    #[non_exhaustive]
    Cardinality {
        /// How many are selected.
        count: usize,
    },
    /// A linear constraint does not hold.
    #[error("{label} comes to {value}, which is outside its limits")]
    #[non_exhaustive]
    Constraint {
        /// The constraint's index.
        constraint: usize,
        /// How messages refer to it.
        label: String,
        /// The value of its sum.
        value: f64,
    },
    /// A constraint on a sum of ratios does not hold.
    #[error("{label} comes to {value}, which is outside its limits")]
    #[non_exhaustive]
    RatioConstraint {
        /// The index among the ratio constraints.
        constraint: usize,
        /// How messages refer to it.
        label: String,
        /// The value of its sum.
        value: f64,
    },
    /// A denominator breaks the problem's rule.
    #[error("the denominator of {label} comes to {value}, which the denominator rule excludes")]
    #[non_exhaustive]
    Denominator {
        /// The ratio's index in [`Problem::all_ratios`](crate::Problem::all_ratios).
        ratio: usize,
        /// How messages refer to it.
        label: String,
        /// The denominator's value.
        value: f64,
    },
}
