//! `cargo xtask setup`: the tools that a build of HiGHS needs.

use std::ffi::OsString;

use anyhow::Result;

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_options: &Options) -> Result<()> {
    highs_environment().map(drop)
}

/// Fetches what is missing, and returns the variables to set for any cargo command that builds HiGHS.
pub fn highs_environment() -> Result<Vec<(&'static str, OsString)>> {
    Ok(Vec::new())
}
