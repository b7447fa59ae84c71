//! Why a command failed, and the exit code that says so.

use std::fmt::Display;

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
}

impl From<hyp_io::Error> for Failure {
    fn from(error: hyp_io::Error) -> Self {
        Self::input(error)
    }
}

impl From<hyp_io::WriteError> for Failure {
    fn from(error: hyp_io::WriteError) -> Self {
        Self::other(error)
    }
}
