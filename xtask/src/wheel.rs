//! `cargo xtask wheel`: the Python wheel, HiGHS included.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::python::Environment;
use crate::{setup, workspace};

pub fn run() -> Result<()> {
    println!("{}", build()?.display());
    Ok(())
}

/// Builds the wheel and returns its path. It is alone in target/wheel, since pip's own builds go to target/wheels.
pub fn build() -> Result<PathBuf> {
    let folder = workspace::target().join("wheel");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let mut maturin = Environment::for_development()?.command("maturin");
    maturin.args(["build", "--release", "--strip", "--features", "highs", "--out"]).arg(&folder);
    workspace::run(maturin.envs(setup::highs_environment()?))?;
    Ok(fs::read_dir(&folder)?.next().context("maturin made no wheel")??.path())
}
