//! The linearisations, one per file.

mod bounds;
mod builder;
mod corollary_1;
mod digits;
mod paired;
mod ratio;
mod size;
mod strong;
mod sums;
mod wu;

use std::fmt;
use std::str::FromStr;

pub(crate) use builder::build;

use crate::Error;

/// A way to turn a problem into a mixed-integer linear program. Numbers refer to the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formulation {
    /// Theorem 9 on (23)-(24), with K = 1 for integer data.
    Wu,
    /// Corollary 1 on (23)-(24), with bounds from the cardinality range and the constraints.
    Bounds,
    /// Corollary 1 on (25)-(26).
    Ratio,
    /// Theorem 10 on (27)-(28), which shares each product variable among a block of binary ones.
    Paired,
    /// (23)-(24) with bounds conditional on each variable, constraints multiplied by `y_j`, and tangent cuts.
    /// When solving, a start narrows the range of each ratio.
    #[default]
    Strong,
}

impl Formulation {
    /// Every formulation.
    pub const ALL: &[Self] = &[Self::Wu, Self::Bounds, Self::Ratio, Self::Paired, Self::Strong];

    /// The name used on the command line and in results.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Wu => "wu",
            Self::Bounds => "bounds",
            Self::Ratio => "ratio",
            Self::Paired => "paired",
            Self::Strong => "strong",
        }
    }
}

impl fmt::Display for Formulation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl FromStr for Formulation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|formulation| formulation.as_str() == name);
        known.copied().ok_or_else(|| Error::UnknownFormulation(name.to_owned()))
    }
}
