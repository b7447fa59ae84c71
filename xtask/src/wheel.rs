//! `cargo xtask wheel`: the Python wheel, HiGHS included.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::python::Environment;
use crate::{setup, workspace};

const AUDITWHEEL: &str = "auditwheel==6.8.2";

pub fn run() -> Result<()> {
    let wheel = build()?;
    if cfg!(target_os = "linux") {
        audit(&wheel)?;
    }
    println!("{}", wheel.display());
    Ok(())
}

/// The wheel must need nothing beyond what the manylinux tag in its name promises.
fn audit(wheel: &Path) -> Result<()> {
    let mut python = setup::python();
    python.args(["-m", "auditwheel", "show"]).arg(wheel).env("PYTHONPATH", setup::python_package(AUDITWHEEL)?);
    let verdict = setup::output_of(&mut python)?;
    let tag = verdict.split('"').find(|word| word.starts_with("manylinux_"));
    ensure!(
        tag.is_some_and(|tag| wheel.to_string_lossy().contains(tag)),
        "the wheel's name is not borne out:\n{verdict}"
    );
    eprintln!("auditwheel confirms {}", tag.unwrap_or_default());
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
