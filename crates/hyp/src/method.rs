//! The methods and their names.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How to solve a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The exact search, helped by `Grasp` while the gap is open.
    #[default]
    Auto,
    /// The tuned heuristic. It proves nothing.
    Grasp,
    /// The paper's Algorithms 1 to 3. It proves nothing.
    GraspPaper,
    /// Presolve and branch and bound, with no heuristic.
    Exact,
    /// A linearisation on HiGHS. It needs the feature `highs`.
    Milp,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Grasp, Self::GraspPaper, Self::Exact, Self::Milp];

    /// The name on the command line and in results.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Grasp => "grasp",
            Self::GraspPaper => "grasp-paper",
            Self::Exact => "exact",
            Self::Milp => "milp",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|method| method.as_str() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.as_str()).collect();
            Error::Setting(format!("unknown method {name:?}; the methods are {}", names.join(", ")))
        })
    }
}
