//! `cargo xtask platforms`: the oldest Rust, on other processors and systems than this x86-64 Linux machine.

use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::{setup, workspace};

/// The workspace's `rust-version`.
const OLDEST_RUST: &str = "1.89";
const ARM: &str = "aarch64-unknown-linux-gnu";
const WINDOWS: &str = "x86_64-pc-windows-msvc";
const MACOS: &str = "aarch64-apple-darwin";
/// conda-forge has no standard library for macOS in the oldest version.
const RUST_FOR_MACOS: &str = "1.96";
const CHECK: [&str; 4] = ["check", "--locked", "--workspace", "--all-targets"];

#[derive(clap::Args)]
pub struct Options {
    /// The parts to check; all by default
    parts: Vec<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// cargo check of everything with the oldest Rust
    Oldest,
    /// The kernels' and the soundness tests with NEON, under qemu-aarch64; it needs aarch64-linux-gnu-gcc
    Arm,
    /// cargo check for Windows
    Windows,
    /// cargo check for macOS
    Macos,
}

pub fn run(options: &Options) -> Result<()> {
    // The Python package's build needs that system's Python.
    let elsewhere = ["--exclude", "hyp-py", "--target"];
    for part in if options.parts.is_empty() { Part::value_variants() } else { &options.parts } {
        match part {
            Part::Oldest => workspace::run(oldest_cargo()?.args(CHECK)),
            Part::Arm => test_on_arm(),
            Part::Windows => workspace::run(oldest_cargo()?.args(CHECK).args(elsewhere).arg(WINDOWS)),
            Part::Macos => workspace::run(cargo(RUST_FOR_MACOS, &[MACOS])?.args(CHECK).args(elsewhere).arg(MACOS)),
        }?;
    }
    Ok(())
}

/// The soundness tests get fewer seeds than in CI, since emulation is so much slower.
fn test_on_arm() -> Result<()> {
    for (seeds, filter) in [("500", &["--skip", "trees"][..]), ("40", &["trees"])] {
        let mut cargo = oldest_cargo()?;
        cargo.args(["test", "--locked", "--no-fail-fast", "--lib", "--target", ARM]);
        cargo.args(["hyp-eval", "hyp-exact", "hyp-grasp"].map(|name| format!("--package={name}")));
        workspace::run(cargo.arg("--").args(filter).env("HYP_SOUNDNESS_CASES", seeds))?;
    }
    Ok(())
}

fn oldest_cargo() -> Result<Command> {
    cargo(OLDEST_RUST, &[ARM, WINDOWS])
}

/// From conda-forge, with these targets' standard libraries.
fn cargo(version: &str, targets: &[&str]) -> Result<Command> {
    let toolchain = setup::install_once(&format!("rust-{version}"), |folder| {
        let mut conda = workspace::command("micromamba");
        conda
            .args(["create", "--yes", "--quiet", "--override-channels", "--channel", "conda-forge", "--prefix"])
            .arg(folder);
        conda.arg(format!("rust={version}")).args(targets.iter().map(|target| format!("rust-std-{target}={version}")));
        workspace::run(&mut conda).context("this needs micromamba")
    })?;
    let mut cargo = workspace::command(toolchain.join("bin/cargo"));
    cargo.env("RUSTC", toolchain.join("bin/rustc")).env("CARGO_TARGET_DIR", workspace::target().join("platforms"));
    cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
    cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", "qemu-aarch64 -L /usr/aarch64-linux-gnu");
    Ok(cargo)
}
