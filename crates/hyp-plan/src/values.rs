//! The values of options that may be written in two ways.

use std::convert::Infallible;
use std::str::FromStr;

use hyp_io::Error;
use serde::Deserialize;

use crate::error::refused;

const NO_SHARE: &str = "expected a share from 0 to 1, written like 0.4 or 40%";

/// A number from 0 to 1. It parses from `0.4` or `40%`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Cost")]
pub struct Share(pub f64);

/// What it costs to have one product or site. It parses from a number or a heading.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected a number or text")]
pub enum Cost {
    /// The same for all.
    Each(f64),
    /// As this column says.
    Column(String),
}

impl Share {
    pub(crate) fn checked(self, field: &str) -> Result<f64, Error> {
        Self::try_from(Cost::Each(self.0)).map(|own| own.0).map_err(|cause| refused(field, cause))
    }
}

impl FromStr for Share {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        // The exponent moves the point without rounding, so that 7% is the float 0.07.
        let value =
            text.strip_suffix('%').map_or_else(|| text.parse(), |percent| format!("{}e-2", percent.trim()).parse());
        Cost::Each(value.map_err(|_| NO_SHARE)?).try_into()
    }
}

impl TryFrom<Cost> for Share {
    type Error = &'static str;

    fn try_from(written: Cost) -> Result<Self, Self::Error> {
        match written {
            Cost::Each(share) if (0.0..=1.0).contains(&share) => Ok(Self(share)),
            Cost::Each(_) => Err(NO_SHARE),
            Cost::Column(text) => text.parse(),
        }
    }
}

impl FromStr for Cost {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.trim().parse().map_or_else(|_| Self::Column(text.trim().to_owned()), Self::Each))
    }
}

/// Refuses an option's value that is not finite, or is below 0.
pub(crate) fn amount(field: &str, value: Option<f64>) -> Result<Option<f64>, Error> {
    match value {
        Some(value) if !(value.is_finite() && value >= 0.0) => {
            Err(refused(field, format_args!("expected a number, 0 or more, found {value}")))
        }
        _ => Ok(value),
    }
}
