//! Why a command failed, and the exit code that says so.

use std::fmt::Display;

use hyp_plan::Face;

/// A message for standard error, with its exit code.
#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub code: u8,
}

impl Failure {
    /// Bad input or usage: exit code 2.
    pub fn input(cause: impl Display) -> Self {
        Self { message: cause.to_string(), code: 2 }
    }

    /// Anything else: exit code 1.
    pub fn other(cause: impl Display) -> Self {
        Self { message: cause.to_string(), code: 1 }
    }

    /// Success if all succeeded, or else one failure with the first's exit code and every message.
    pub fn first_of(results: impl IntoIterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let join = |first: Self, next: Self| Self { message: format!("{}\n{}", first.message, next.message), ..first };
        results.into_iter().filter_map(Result::err).reduce(join).map_or(Ok(()), Err)
    }
}

impl From<hyp_io::Error> for Failure {
    fn from(error: hyp_io::Error) -> Self {
        Self::input(error.message(Face::CommandLine))
    }
}

impl From<hyp_plan::Error> for Failure {
    fn from(error: hyp_plan::Error) -> Self {
        Self { message: error.message(Face::CommandLine), code: if error.is_bad_input() { 2 } else { 1 } }
    }
}

impl From<hyp_io::WriteError> for Failure {
    fn from(error: hyp_io::WriteError) -> Self {
        Self::other(error)
    }
}

impl From<hyp::ProblemError> for Failure {
    fn from(error: hyp::ProblemError) -> Self {
        Self::input(error)
    }
}

impl From<hyp::Error> for Failure {
    fn from(error: hyp::Error) -> Self {
        if error.is_bad_input() { Self::input(error) } else { Self::other(error) }
    }
}
