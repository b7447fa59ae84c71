//! `cargo xtask promises`: programs and files of the first release still work.
//!
//! `cargo xtask test` holds a few stored files. This is the slow and complete part, which needs the git history.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde_json::Value;

use crate::driver::Hyp;
use crate::python::{Environment, PACKAGE};
use crate::{setup, workspace};

const RELEASE: &str = "375be0f";
const SEMVER_CHECKS: &str = "cargo-semver-checks@0.51.0";
const GRIFFE: &str = "griffe==2.4.1";

/// Each writes a result, whose keys must all remain.
const COMMANDS: [&str; 7] = [
    "solve bakery.hyp --top 3",
    "solve example.json --sweep",
    "solve bakery.json --method grasp --restarts 5",
    "check example.hyp --point x2 --local --global --unique --conditions",
    "assort --products assort/products.csv --segments assort/segments.csv --max width=60 --max-per brand=2",
    "locate --customers locate/customers.csv --sites locate/sites.csv --competitors locate/competitors.csv --open 3",
    "reduce polynomial reduce/polynomial.json --solve",
];

const MATRIX: &str = r#"
name = "promises"
columns = [{ methods = ["auto", "exact"], time_limit = 60 }, { methods = ["grasp", "grasp-paper"], time_limit = 60, restarts = 5, runs = 2 }]
tables = [
    { title = "Signed", family = "signed", shapes = [{ n = 10, m = 2, p = 4, seeds = [1, 2] }] },
    { title = "Positive", family = "positive", shapes = [{ n = 12, m = 3, p = 5, seeds = [1] }] },
]
"#;

#[derive(clap::Args)]
pub struct Options {
    /// The parts to check; all by default
    parts: Vec<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Every library crate's interface, by cargo-semver-checks
    Rust,
    /// The release's own tests and examples compile against what is committed, which holds the signatures too
    Programs,
    /// The Python package's interface, by griffe
    Python,
    /// The released binary's options, JSON keys and files
    Command,
    /// An experiment that the released xtask has saved, and that xtask's options
    Experiments,
}

pub fn run(options: &Options) -> Result<()> {
    let release = checkout()?;
    for part in if options.parts.is_empty() { Part::value_variants() } else { &options.parts } {
        match part {
            Part::Rust => rust(&release),
            Part::Programs => released_programs(&release),
            Part::Python => python(&release),
            Part::Command => command(&release),
            Part::Experiments => experiments(&release),
        }?;
    }
    println!("Every promise to {RELEASE} that was checked holds.");
    Ok(())
}

fn checkout() -> Result<PathBuf> {
    setup::install_once(&format!("release-{RELEASE}"), |folder| {
        workspace::run(workspace::command("git").args(["clone", "--quiet", "--no-checkout", "."]).arg(folder))?;
        workspace::run(workspace::command("git").current_dir(folder).args(["checkout", "--quiet", RELEASE]))
    })
}

fn rust(release: &Path) -> Result<()> {
    let tool = setup::install_once(&SEMVER_CHECKS.replace('@', "-"), |folder| {
        workspace::run(workspace::cargo(["install", "--locked", "--debug", SEMVER_CHECKS, "--root"]).arg(folder))
    })?;
    let mut check = workspace::command(tool.join(format!("bin/cargo-semver-checks{EXE_SUFFIX}")));
    check.args(["semver-checks", "--release-type", "minor", "--default-features", "--baseline-root"]).arg(release);
    for folder in fs::read_dir(release.join("crates"))? {
        let folder = folder?;
        if folder.path().join("src/lib.rs").exists() && !folder.path().ends_with(PACKAGE) {
            check.arg("--package").arg(folder.file_name());
        }
    }
    workspace::run(&mut check)
}

/// cargo-semver-checks compares no types of arguments or results, and the compiler does.
fn released_programs(release: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let git = |arguments: &[&str]| workspace::run(workspace::command("git").current_dir(&folder).args(arguments));
    git(&["clone", "--quiet", &workspace::root().to_string_lossy(), "."])?;
    let programs = [":(glob)crates/*/tests/**", ":(glob)crates/*/examples/**"];
    git(&[&["rm", "--quiet"], &programs[..]].concat())?;
    git(&[&["checkout", "--quiet", RELEASE, "--"], &programs[..]].concat())?;
    let mut check = workspace::cargo(["check", "--workspace", "--exclude", "xtask", "--tests", "--examples"]);
    workspace::run(check.current_dir(&folder).env("CARGO_TARGET_DIR", release.join("target")))
}

fn python(release: &Path) -> Result<()> {
    let mut python = Environment::for_development()?.command("python");
    python.arg(workspace::root().join("xtask/promises.py")).env("PYTHONPATH", setup::python_package(GRIFFE)?);
    workspace::run(python.args([release, &workspace::root()].map(|root| root.join(PACKAGE).join("python"))))
}

/// A package's program, as released and as it is now.
fn programs(release: &Path, package: &str, name: &str) -> Result<(Hyp, Hyp)> {
    let build = |root: &Path, target: PathBuf| {
        workspace::run(
            workspace::cargo(["build", "--package", package]).current_dir(root).env("CARGO_TARGET_DIR", &target),
        )?;
        anyhow::Ok(Hyp { path: target.join(format!("debug/{name}{EXE_SUFFIX}")) })
    };
    Ok((build(release, release.join("target"))?, build(&workspace::root(), workspace::target())?))
}

/// Today's xtask resumes the released one's folder, finds nothing left to run, and gives every saved value back.
fn experiments(release: &Path) -> Result<()> {
    let ((old, new), (old_hyp, new_hyp)) = (programs(release, "xtask", "xtask")?, programs(release, "hyp-cli", "hyp")?);
    same_options(&old, &new, &[])?;
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("matrix.toml"), MATRIX)?;
    let cells = |xtask: &Hyp, hyp: &Hyp| {
        let mut command = workspace::command(&xtask.path);
        command.args(["experiments", "--matrix", "matrix.toml", "--output", "saved", "--binary"]).arg(&hyp.path);
        workspace::run(command.current_dir(&folder))?;
        let mut results: Value = serde_json::from_slice(&fs::read(folder.path().join("saved/results.json"))?)?;
        anyhow::Ok(results["cells"].take())
    };
    let (before, after) = (cells(&old, &old_hyp)?, cells(&new, &new_hyp)?);
    ensure!(before.as_array().is_some_and(|cells| !cells.is_empty()), "the release saved no cells");
    // A cell that was run again would have another time.
    ensure!(before == after, "the saved cells\n{before}\nhave become\n{after}");
    Ok(())
}

fn command(release: &Path) -> Result<()> {
    let (old, new) = programs(release, "hyp-cli", "hyp")?;
    same_options(&old, &new, &[])?;
    std::env::set_current_dir(release.join("testdata"))?;
    for line in COMMANDS {
        let [before, after] =
            [&old, &new].map(|hyp| anyhow::Ok(serde_json::from_str(&hyp.output(line.split(' ').chain(["--json"]))?)?));
        same_keys(&before?, &after?).with_context(|| format!("hyp {line}"))?;
    }
    let folder = tempfile::tempdir()?;
    let [problem, text, result] =
        ["p.json", "p.hyp", "r.json"].map(|name| folder.path().join(name).display().to_string());
    for family in ["positive", "signed", "assortment", "capture"] {
        old.generate([family, "-n", "12", "-m", "3", "-p", "4"], Path::new(&problem))?;
        old.output(["export", &problem, "--output", &text])?;
        old.output(["solve", &problem, "--top", "3", "--output", &result])?;
        for stored in [&problem, &text] {
            new.output(["check", stored, &result, "--global"])?;
            new.output(["solve", stored, "--start", &result])?;
        }
    }
    Ok(())
}

/// Every option and subcommand in the old help is in the new.
fn same_options(old: &Hyp, new: &Hyp, path: &[&str]) -> Result<()> {
    let [before, after] = [old, new].map(|hyp| hyp.output(path.iter().chain(&["-h"])));
    let (before, after) = (before?, after?);
    let lost = Vec::from_iter(options(&before).difference(&options(&after)).copied());
    ensure!(lost.is_empty(), "hyp {} has lost {lost:?}", path.join(" "));
    let listed =
        before.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    listed.filter(|&name| name != "help").try_for_each(|name| same_options(old, new, &[path, &[name]].concat()))
}

fn options(help: &str) -> BTreeSet<&str> {
    let words = help.lines().flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    words.map(|word| word.trim_end_matches(',')).collect()
}

/// Every old key is there, with a value of the same kind.
fn same_keys(old: &Value, new: &Value) -> Result<()> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old
            .iter()
            .try_for_each(|(key, own)| same_keys(own, new.get(key).context("it is gone")?).context(key.clone())),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).try_for_each(|(old, new)| same_keys(old, new))
        }
        _ => {
            ensure!(
                !old.is_array() && std::mem::discriminant(old) == std::mem::discriminant(new),
                "{old} has become {new}"
            );
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn keys_may_come_but_not_go_or_change_their_kind() {
        let old = json!({ "top": [{ "gap": 0.0 }] });
        assert!(same_keys(&old, &json!({ "top": [{ "gap": 1.0, "new": 1 }] })).is_ok());
        for broken in [json!({ "top": [{}] }), json!({ "top": [{ "gap": "0" }] }), json!({ "top": [] })] {
            assert!(same_keys(&old, &broken).is_err(), "{broken}");
        }
    }

    #[test]
    fn options_are_read_from_the_start_of_a_line() {
        assert_eq!(options("  -o, --output <FILE>  With --json\n  --top <K>"), ["-o", "--output", "--top"].into());
    }
}
