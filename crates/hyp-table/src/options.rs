//! What the user says about how to read the tables.

use std::fmt::Display;
use std::str::FromStr;

use serde::Deserialize;

use crate::number::DecimalMark;

/// How to read tables. Start from the default.
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Reading tables")]
#[serde(default)]
#[non_exhaustive]
pub struct Reading {
    /// Take a role from the column with this heading, as in demand=POP2000, or for one table as in times.site=name
    #[arg(long = "column", value_name = "ROLE=HEADING")]
    pub columns: Vec<Pair<String>>,

    /// Columns that mean nothing here, in every table or, as in sales.price, in one
    #[arg(long, value_name = "COLUMNS")]
    pub ignore: Vec<String>,

    /// The mark before the decimals, where a column has only numbers like 1.234
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,

    /// What to do with rows that look like totals, where their numbers do not settle it
    #[arg(long, value_name = "ACTION")]
    pub totals: Option<Totals>,

    /// The encoding of text files, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

/// What to do with rows that may hold totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Totals {
    /// They are left out
    Drop,
    /// They are rows like any other
    Keep,
}

/// A name and its value, written `NAME=VALUE`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Pair<T>(pub String, pub T);

impl<T: FromStr<Err: Display>> FromStr for Pair<T> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // A heading on either side may hold an equals sign, but a number cannot.
        let splits = text.match_indices('=').map(|(at, _)| (text[..at].trim(), text[at + 1..].trim()));
        let mut fault = "expected a name and a value, as in space=12.5".to_owned();
        for (name, value) in splits.filter(|(name, value)| !name.is_empty() && !value.is_empty()) {
            match value.parse() {
                Ok(value) => return Ok(Self(name.to_owned(), value)),
                Err(error) => fault = format!("{value:?} does not fit: {error}"),
            }
        }
        Err(fault)
    }
}
