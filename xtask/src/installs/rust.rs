//! The routes through cargo.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::process::Command;

use anyhow::Result;

use super::sandbox::{PROBLEM_FILE, Sandbox, git_url};
use crate::workspace;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Solves the sandbox's problem with the crate `solver`, whose problem types are in the module `types`.
const PROGRAM: &str = r#"
use types::{Affine, Problem, Ratio, Sense};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
    let problem = Problem::builder(Sense::Minimize, 4).ratio(ratio).build()?;
    let solution = solver::solve(&problem, &solver::Settings::default())?;
    let (objective, selected) = solution.objective().zip(solution.selected()).ok_or("nothing was found")?;
    println!("{{\"objective\": {objective}, \"selected\": {selected:?}}}");
    Ok(())
}
"#;

pub fn install_from_path(sandbox: &Sandbox) -> Result<()> {
    install(sandbox, workspace::cargo(["install", "--locked", "--path"]).arg(workspace::root().join("crates/hyp-cli")))
}

pub fn install_from_git(sandbox: &Sandbox) -> Result<()> {
    install(sandbox, &mut workspace::cargo(["install", "--locked", "--git", &git_url(), "hyp-cli"]))
}

/// Builds the binary from the unpacked archives alone, which stand in for a registry's copies.
pub fn install_from_archives(sandbox: &Sandbox) -> Result<()> {
    // The install below is the verification.
    workspace::run(&mut workspace::cargo(["package", "--workspace", "--no-verify", "--allow-dirty"]))?;
    let mut cargo = workspace::cargo(["install", "--path", &format!("hyp-cli-{VERSION}")]);
    for folder in fs::read_dir(workspace::root().join("crates"))? {
        let name = folder?.file_name().to_string_lossy().into_owned();
        let archive = workspace::target().join(format!("package/{name}-{VERSION}.crate"));
        sandbox.run(Command::new("tar").arg("-xzf").arg(archive))?;
        if !matches!(name.as_str(), "hyp-cli" | "hyp-py") {
            cargo.arg("--config").arg(format!("patch.crates-io.{name}.path='{name}-{VERSION}'"));
        }
    }
    install(sandbox, &mut cargo)
}

pub fn embed(sandbox: &Sandbox, package: &str, types: &str) -> Result<()> {
    sandbox.run(&mut workspace::cargo(["init", "--name", "embedder", "--vcs", "none"]))?;
    sandbox.run(&mut workspace::cargo(["add", package, "--git", &git_url()]))?;
    let aliases = format!("use {} as solver;\nuse {types} as types;\n", package.replace('-', "_"));
    fs::write(sandbox.path("src/main.rs"), aliases + PROGRAM)?;
    sandbox.expect_answer(&mut workspace::cargo(["run", "--release"]))
}

fn install(sandbox: &Sandbox, cargo_install: &mut Command) -> Result<()> {
    sandbox.run(cargo_install.arg("--root").arg(sandbox.path("installed")))?;
    let hyp = sandbox.path(&format!("installed/bin/hyp{EXE_SUFFIX}"));
    sandbox.expect_answer(Command::new(hyp).args(["solve", PROBLEM_FILE, "--json", "--quiet"]))
}
