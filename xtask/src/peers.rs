//! `cargo xtask bench --peers`: hyp beside the solvers that a user would pick instead.

use anyhow::{Result, bail};

use crate::bench;

#[derive(clap::Args)]
pub struct Args {
    /// Run hyp beside HiGHS, SCIP and simple heuristics
    #[arg(long = "peers")]
    pub wanted: bool,
}

pub fn run(_options: &bench::Options) -> Result<()> {
    bail!("not written yet")
}
