//! `cargo xtask lint`: formatting and static checks, with every warning an error.

use anyhow::Result;

use crate::{python, setup, workspace};

pub fn run() -> Result<()> {
    workspace::run(&mut workspace::cargo(["fmt", "--all", "--check"]))?;
    let mut clippy = workspace::cargo(["clippy", "--workspace", "--all-features", "--all-targets"]);
    workspace::run(clippy.args(["--", "--deny", "warnings"]).envs(setup::highs_environment()?))?;
    python::lint()
}
