//! `cargo xtask wheel`: the Python wheel, HiGHS included.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::python::Environment;
use crate::setup::{self, Zig};
use crate::workspace;

const AUDITWHEEL: &str = "auditwheel==6.8.2";

pub fn run() -> Result<()> {
    let wheel = build()?;
    if cfg!(target_os = "linux") {
        audit(&wheel)?;
    }
    println!("{}", wheel.display());
    Ok(())
}

/// The wheel must need nothing beyond what its manylinux tag promises.
fn audit(wheel: &Path) -> Result<()> {
    let mut python = setup::python();
    python.args(["-m", "auditwheel", "show"]).arg(wheel).env("PYTHONPATH", setup::python_package(AUDITWHEEL)?);
    let verdict = setup::output_of(&mut python)?;
    // The first thing in quotes is the tag of the oldest systems that the wheel would run on.
    let tag = verdict.split('"').nth(1).unwrap_or_default();
    ensure!(tag.starts_with(&Zig::platform()), "the wheel is not {}:\n{verdict}", Zig::platform());
    eprintln!("auditwheel confirms {tag}");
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
    let zig = cfg!(target_os = "linux").then(Zig::fetch).transpose()?;
    if let Some(zig) = &zig {
        maturin.args(["--zig", "--compatibility", &Zig::platform()]).envs([zig.variable()]);
    }
    workspace::run(maturin.envs(setup::highs_environment_by(zig.as_ref())?))?;
    Ok(fs::read_dir(&folder)?.next().context("maturin made no wheel")??.path())
}
