//! `cargo xtask build`: the optimised `hyp` binary.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use anyhow::Result;

use crate::{setup, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// Include HiGHS, for `--method milp`; its first build takes some minutes
    #[arg(long)]
    highs: bool,
}

pub fn run(options: &Options) -> Result<()> {
    println!("{}", binary(options.highs)?.display());
    Ok(())
}

/// Builds `hyp`, with or without HiGHS, and returns its path.
pub fn binary(highs: bool) -> Result<PathBuf> {
    let mut cargo = workspace::cargo(["build", "--release", "--package", "hyp-cli"]);
    if highs {
        cargo.args(["--features", "highs"]).envs(setup::highs_environment()?);
    }
    workspace::run(&mut cargo)?;
    Ok(workspace::target().join(format!("release/hyp{EXE_SUFFIX}")))
}
