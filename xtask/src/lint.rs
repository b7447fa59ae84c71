//! `cargo xtask lint`: formatting and static checks, with every warning an error.

use anyhow::Result;

use crate::{python, setup, workspace};

pub fn run() -> Result<()> {
    workspace::run(&mut workspace::cargo(["fmt", "--all", "--check"]))?;
    let mut clippy = workspace::cargo(["clippy", "--workspace", "--all-features", "--all-targets"]);
    workspace::run(clippy.args(["--", "--deny", "warnings"]).envs(setup::highs_environment()?))?;
    let mut docs = workspace::cargo(["doc", "--workspace", "--all-features", "--no-deps", "--exclude", "hyp-py"]);
    workspace::run(docs.env("RUSTDOCFLAGS", "--deny warnings").envs(setup::highs_environment()?))?;
    let mut fuzz = workspace::cargo(["clippy", "--locked", "--manifest-path", "crates/hyp-io/fuzz/Cargo.toml"]);
    workspace::run(fuzz.args(["--", "--deny", "warnings"]).env("CARGO_TARGET_DIR", workspace::target()))?;
    python::lint()
}
