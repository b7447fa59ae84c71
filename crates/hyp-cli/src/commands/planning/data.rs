//! The options that a fit and a plan both take.

use std::path::{Path, PathBuf};

use hyp_io::planning::{SalesTables, parse_share};
use hyp_models::Surface;
use hyp_models::fit::DecayShape;

use super::TableOptions;
use crate::failure::Failure;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
pub enum DecayKind {
    /// exp(-beta d), the logit model
    #[value(alias = "logit")]
    Exponential,
    /// 1 / d^beta, Huff's model
    #[value(alias = "huff")]
    Power,
}

impl From<DecayKind> for DecayShape {
    fn from(kind: DecayKind) -> Self {
        if kind == DecayKind::Power { Self::Power } else { Self::Exponential }
    }
}

#[derive(clap::ValueEnum, Clone, Copy)]
pub enum Coordinates {
    /// Longitude and latitude, with distances in kilometres
    Degrees,
    /// A flat grid in any one unit
    Plane,
}

impl From<Coordinates> for Surface {
    fn from(kind: Coordinates) -> Self {
        match kind {
            Coordinates::Degrees => Self::Earth,
            Coordinates::Plane => Self::Plane,
        }
    }
}

/// What tells how many bought nothing.
#[derive(clap::Args)]
pub struct ScaleOptions {
    /// The share of customers who buy when every product is on offer, such as 0.3 or 30%
    #[arg(long, value_name = "SHARE", value_parser = parse_share, requires = "sales")]
    market_share: Option<f64>,

    /// In its place, a table with the columns period and visitors [default: the sales' own column visitors]
    #[arg(long, value_name = "FILE", requires = "sales")]
    pub visitors: Option<PathBuf>,
}

impl ScaleOptions {
    pub fn open(&self, sales: &Path, tables: &TableOptions) -> Result<SalesTables, Failure> {
        let sales =
            self.market_share.into_iter().fold(SalesTables::new(tables.open(sales)?), SalesTables::with_market_share);
        Ok(tables.optional(&self.visitors)?.into_iter().fold(sales, SalesTables::with_visitors))
    }
}
