//! `cargo xtask test`: every test of the project.

use std::env::consts::EXE_EXTENSION;
use std::fs;

use anyhow::{Context, Result};

use crate::{peers, python, setup, workspace};

pub fn run() -> Result<()> {
    let mut cargo = workspace::cargo(["test", "--workspace", "--all-features", "--no-fail-fast"]);
    workspace::run(cargo.envs(setup::highs_environment()?))?;
    examples()?;
    peers::test()?;
    python::test()?;
    // The build that `cargo install` makes. It comes last, since its binary replaces the one that the others run.
    workspace::run(&mut workspace::cargo(["test", "--workspace", "--test", "binary", "--test", "facade"]))
}

/// Runs each crate's examples, which `cargo test` only builds.
fn examples() -> Result<()> {
    for package in fs::read_dir(workspace::root().join("crates"))? {
        for source in fs::read_dir(package?.path().join("examples")).into_iter().flatten() {
            let program = workspace::target().join("debug/examples").join(source?.file_name());
            let mut example = workspace::command(program.with_extension(EXE_EXTENSION));
            eprintln!("$ {}", workspace::describe(&example));
            setup::output_of(&mut example).context("an example failed")?;
        }
    }
    Ok(())
}
