//! How a site's pull depends on its distance and its size, for a plan and for a fit.

use hyp_io::Error;
use hyp_models::fit::DecayShape;
use hyp_table::{Coordinates, Unit};
use serde::Deserialize;

use crate::MissingVisits;
use crate::values::amount;

/// What is known of the decay and the distances. Start from the default.
#[derive(Clone, Debug, Default, PartialEq, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Pull {
    /// How a site's pull falls with the distance d [default: the better fit to the visits, or else exponential]
    #[arg(long)]
    pub decay: Option<DecayKind>,

    /// Huff's exponent on the attractiveness [default: fitted to the visits, or else 1]
    #[arg(long, value_name = "POWER")]
    pub size_exponent: Option<f64>,

    /// Count shorter distances as this one
    #[arg(long, value_name = "D")]
    pub min_distance: Option<f64>,

    /// What x and y are, where no reference system says
    #[arg(long, value_name = "KIND")]
    pub coordinates: Option<Coordinates>,

    /// The unit of distances on the Earth [default: that of the first layer, or kilometres if it has degrees]
    #[arg(long, value_name = "UNIT")]
    pub distance_unit: Option<Unit>,

    /// What it means that the visits have no row for a customer and a site [default: zero, where the distance is known]
    #[arg(long, value_name = "MEANING")]
    pub missing_rows: Option<MissingVisits>,
}

/// How a site's pull falls with the distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecayKind {
    /// exp(-beta d), the logit model
    Exponential,
    /// 1 / d^beta, Huff's model
    Power,
}

impl From<DecayKind> for DecayShape {
    fn from(kind: DecayKind) -> Self {
        if kind == DecayKind::Power { Self::Power } else { Self::Exponential }
    }
}

impl Pull {
    pub(crate) fn check(&self) -> Result<(), Error> {
        amount("size_exponent", self.size_exponent).and(amount("min_distance", self.min_distance)).map(drop)
    }
}
