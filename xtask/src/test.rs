//! `cargo xtask test`: every test of the project.

use anyhow::Result;

use crate::{peers, python, setup, workspace};

pub fn run() -> Result<()> {
    let mut cargo = workspace::cargo(["test", "--workspace", "--all-features", "--no-fail-fast"]);
    workspace::run(cargo.envs(setup::highs_environment()?))?;
    peers::test()?;
    python::test()?;
    // The build that `cargo install` makes. It comes last, since its binary replaces the one that the others run.
    workspace::run(&mut workspace::cargo(["test", "--workspace", "--test", "binary", "--test", "facade"]))
}
