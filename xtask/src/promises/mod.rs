//! `cargo xtask promises`: the released manual's examples still run after the changelog's upgrade steps, and stored files open.
//!
//! The manual comes from the git history, which is why this is no part of `cargo xtask test`.

mod upgrades;

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::python::{self, Environment, PACKAGE};
use crate::{setup, workspace};
use upgrades::Upgrades;

const RELEASE: &str = "68312fa";

/// The pages whose Rust is a user's. That of docs/relaxations.md goes inside the solver.
const RUST_PAGES: [&str; 2] = ["README.md", "docs/rust.md"];
/// The whole programs that the manual gives as its guide.
const RUST_PROGRAMS: [&str; 1] = ["crates/hyp-grasp/examples/embed.rs"];
const RUST_CRATES: [&str; 4] = ["hyp", "hyp-grasp", "hyp-models", "hyp-plan"];

/// The release's tests that take their code from its manual, and supply what that leaves to the reader.
const PYTHON_TESTS: [&str; 5] =
    ["tests/test_manual.py", "tests/test_distributed.py", "tests/test_estimators.py", "-k", "manual or recipe"];

#[derive(clap::Args)]
pub struct Options {
    /// The parts to check; all by default
    parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    /// Each `hyp` command and each model of the released manual
    Commands,
    /// Its Python examples
    Python,
    /// Its Rust examples
    Rust,
    /// The files in testdata/compatibility
    Files,
}

pub fn run(options: &Options) -> Result<()> {
    let manual = Manual::upgraded()?;
    let mut broken = Vec::new();
    for part in if options.parts.is_empty() { Part::value_variants() } else { &options.parts } {
        let outcome = match part {
            Part::Commands => commands(&manual),
            Part::Python => python(&manual.folder),
            Part::Rust => rust(&manual.folder),
            Part::Files => files(),
        };
        broken.extend(outcome.err().map(|error| format!("{part:?}: {error:#}")));
    }
    ensure!(
        broken.is_empty(),
        "a promise to {RELEASE} is broken. Mend it, or add an upgrade step to CHANGELOG.md and xtask/upgrades.toml.\n{}",
        broken.join("\n")
    );
    println!("Every promise to {RELEASE} that was checked holds.");
    Ok(())
}

/// A fresh copy of the release, in which the upgrade steps have been taken.
struct Manual {
    folder: PathBuf,
    pages: Vec<String>,
}

impl Manual {
    fn upgraded() -> Result<Self> {
        let folder = workspace::target().join("promises/release");
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        workspace::run(workspace::command("git").args(["clone", "--quiet", "--no-checkout", "."]).arg(&folder))?;
        workspace::run(workspace::command("git").current_dir(&folder).args(["checkout", "--quiet", RELEASE]))?;

        let mut paths = vec![folder.join("README.md")];
        for entry in fs::read_dir(folder.join("docs"))? {
            paths.extend(Some(entry?.path()).filter(|path| path.extension().is_some_and(|own| own == "md")));
        }
        paths.sort();
        let page_count = paths.len();
        paths.extend(RUST_PROGRAMS.map(|program| folder.join(program)));
        let mut texts = paths.iter().map(|path| Ok(joined(&fs::read_to_string(path)?))).collect::<Result<Vec<_>>>()?;
        Upgrades::load()?.apply(&mut texts)?;
        paths.iter().zip(&texts).try_for_each(|(path, text)| fs::write(path, text))?;
        texts.truncate(page_count);
        Ok(Self { folder, pages: texts })
    }

    /// The fenced blocks with this mark, in the order of each page.
    fn blocks(&self, mark: &str) -> impl Iterator<Item = &str> {
        let fenced = self.pages.iter().flat_map(|page| page.split("```").skip(1).step_by(2));
        fenced.filter_map(move |block| block.strip_prefix(mark)?.strip_prefix('\n'))
    }
}

/// Makes one line of each command that a backslash continues.
fn joined(text: &str) -> String {
    Vec::from_iter(text.split(" \\\n").map(|piece| piece.trim_start_matches(' '))).join(" ")
}

/// Runs each through a shell, as a reader would. The one block marked `bash` takes over a minute, and is left out.
fn commands(manual: &Manual) -> Result<()> {
    build()?;
    let folders = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([workspace::target().join("debug")].into_iter().chain(env::split_paths(&folders)))?;
    let mut lines: Vec<String> =
        manual.blocks("sh").flat_map(str::lines).filter(|line| line.starts_with("hyp ")).map(String::from).collect();
    for (index, model) in manual.blocks("txt").chain(manual.blocks("json")).enumerate() {
        let command = if model.contains("hyp-polynomial/1") { "reduce polynomial --solve" } else { "solve" };
        fs::write(manual.folder.join(format!("model-{index}")), model)?;
        lines.push(format!("hyp {command} - < model-{index}"));
    }
    let fault = |line: &String| {
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", line]).current_dir(&manual.folder).env("PATH", &path);
        setup::output_of(&mut shell).err().map(|error| format!("$ {line}\n{error:#}"))
    };
    let faults: Vec<String> = lines.iter().filter_map(fault).collect();
    eprintln!("{} of the manual's {} commands and models run.", lines.len() - faults.len(), lines.len());
    ensure!(!lines.is_empty() && faults.is_empty(), "\n{}", faults.join("\n"));
    Ok(())
}

/// The binary with HiGHS, by flags that share the build of `cargo xtask test`.
fn build() -> Result<()> {
    workspace::run(
        workspace::cargo(["test", "--workspace", "--all-features", "--test", "binary", "--no-run"])
            .envs(setup::highs_environment()?),
    )
}

fn python(release: &Path) -> Result<()> {
    let (environment, sources) = (Environment::for_development()?, workspace::root().join(PACKAGE).join("python"));
    python::build_extension(&sources.join("hypsolve"))?;
    // With the release's own package gone, only today's can be imported.
    fs::remove_dir_all(release.join(PACKAGE).join("python"))?;
    let mut pytest = environment.command("pytest");
    workspace::run(pytest.args(PYTHON_TESTS).current_dir(release.join(PACKAGE)).env("PYTHONPATH", sources))
}

/// Makes a user's package of the examples, which depends on today's crates.
fn rust(release: &Path) -> Result<()> {
    let package = release.join("user");
    fs::create_dir_all(package.join("src"))?;
    let mut manifest =
        "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\nrayon = \"1\"\n".to_owned();
    for name in RUST_CRATES {
        manifest += &format!("{name}.path = {:?}\n", workspace::root().join("crates").join(name));
    }
    let mut source = String::new();
    for (index, page) in RUST_PAGES.iter().enumerate() {
        source += &format!("#[doc = include_str!(\"../../{page}\")]\npub struct Page{index};\n");
    }
    for (index, program) in RUST_PROGRAMS.iter().enumerate() {
        let program = fs::read_to_string(release.join(program))?;
        source +=
            &format!("#[cfg(test)]\nmod program{index} {{\n{program}\n#[test]\nfn runs() {{ main().unwrap() }}\n}}\n");
    }
    fs::write(package.join("Cargo.toml"), manifest)?;
    fs::write(package.join("src/lib.rs"), source)?;
    fs::copy(workspace::root().join("Cargo.lock"), package.join("Cargo.lock"))?;
    let mut cargo = workspace::cargo(["test", "--no-fail-fast", "--config", "profile.dev.debug=false"]);
    workspace::run(cargo.current_dir(package).env("CARGO_TARGET_DIR", workspace::target().join("promises/target")))
}

/// The tests of stored files have `stored_` in their names.
fn files() -> Result<()> {
    let mut cargo = workspace::cargo([
        "test",
        "--workspace",
        "--all-features",
        "--test",
        "binary",
        "--test",
        "commands",
        "--bin",
        "xtask",
        "stored_",
    ]);
    workspace::run(cargo.envs(setup::highs_environment()?))
}
