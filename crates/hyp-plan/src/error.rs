//! Why there is no plan or fit.

use std::fmt::{self, Display};

use hyp::ProblemError;
use hyp_io::mention::{Face, option};

/// The options that the models' errors may name as their place.
const OPTIONS: [&str; 6] = ["beta", "market_share", "max_pulls", "min_distance", "size_exponent", "unit_value"];

/// Why there is no plan or fit. Limits that cannot be met are no error: the plan names them.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A table or an option cannot be used.
    Input(hyp_io::Error),
    /// A solve could not run.
    Solve(hyp::Error),
    /// The time ran out, or the work was cancelled, before there was a problem to solve.
    Stopped,
}

impl Error {
    /// The message, with options as this face spells them.
    pub fn message(&self, face: Face) -> String {
        match self {
            Self::Input(error) => error.message(face),
            Self::Solve(error) => error.to_string(),
            Self::Stopped => face
                .spell(&format!("the time ran out in fitting or building the model; raise {}", option("time_limit"))),
        }
    }

    /// Whether the caller can mend it by changing the tables or the options.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Input(_) => true,
            Self::Solve(error) => error.is_bad_input(),
            Self::Stopped => false,
        }
    }

    /// A model's fault, which is that of a file.
    pub(crate) fn in_file(file: &str) -> impl Fn(ProblemError) -> Self {
        move |error| match error.into() {
            Self::Input(error) => Self::Input(error.in_file(file)),
            other => other,
        }
    }
}

/// A fault with an option.
pub(crate) fn refused(field: &str, cause: impl Display) -> hyp_io::Error {
    hyp_io::Error::new(cause).at(option(field))
}

/// Refuses the first option that is given, since it needs another.
pub(crate) fn need(other: &str, options: &[(&str, bool)]) -> Result<(), hyp_io::Error> {
    refuse_given(&format!("it needs {}", option(other)), options)
}

/// Refuses the first option that is given, since it does not go with another.
pub(crate) fn exclude(other: &str, options: &[(&str, bool)]) -> Result<(), hyp_io::Error> {
    refuse_given(&format!("it does not go with {}", option(other)), options)
}

pub(crate) fn refuse_given(cause: &str, options: &[(&str, bool)]) -> Result<(), hyp_io::Error> {
    options.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(field, _)| Err(refused(field, cause)))
}

pub(crate) fn required<'a, T>(field: &str, value: &'a Option<T>) -> Result<&'a T, hyp_io::Error> {
    value.as_ref().ok_or_else(|| refused(field, "this is required"))
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message(Face::Program))
    }
}

impl std::error::Error for Error {}

impl From<hyp_io::Error> for Error {
    fn from(error: hyp_io::Error) -> Self {
        Self::Input(error)
    }
}

impl From<hyp::Error> for Error {
    fn from(error: hyp::Error) -> Self {
        Self::Solve(error)
    }
}

impl From<ProblemError> for Error {
    fn from(error: ProblemError) -> Self {
        let bare = hyp_io::Error::new(error.cause());
        match error.place() {
            place if place.ends_with("time_limit") => Self::Stopped,
            place if OPTIONS.contains(&place) => {
                Self::Input(hyp_io::Error::new(format_args!("{}; see {}", error.cause(), option(place))))
            }
            "sales" | "visits" | "stores" => Self::Input(bare),
            place => Self::Input(bare.at(place.trim_end_matches(", sales"))),
        }
    }
}
