//! `cargo xtask scaling`: how cost grows with size and falls with threads, and how promptly each method stops.

mod size;
mod sparse;
mod stopping;
mod threads;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::driver::{Binary, Hyp, Outcome, Run};
use crate::statistics::median;
use crate::workspace;

/// Each timing is the median of this many runs.
const REPEATS: usize = 3;

#[derive(clap::Args)]
pub struct Options {
    /// The parts to run
    #[arg(default_values = ["size", "pass", "sparse", "threads", "stopping"])]
    parts: Vec<Part>,
    #[command(flatten)]
    binary: Binary,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Reading and presolve at ten times the variables and ten times the ratios
    Size,
    /// One neighbourhood pass at ten times the variables and ten times the ratios
    Pass,
    /// 100,000 variables and 100,000 sparse ratios for 10 s
    Sparse,
    /// Restarts and proofs on one thread and on two
    Threads,
    /// How late each method stops after its time limit and after Ctrl-C
    Stopping,
}

pub fn run(options: &Options) -> Result<()> {
    let hyp = || options.binary.get(options.parts.contains(&Part::Stopping));
    for part in &options.parts {
        match part {
            Part::Size => println!("{}\n", size::table(&hyp()?)?),
            Part::Pass => pass()?,
            Part::Sparse => println!("{}\n", sparse::table(&hyp()?)?),
            Part::Threads => println!("{}\n", threads::table(&hyp()?)?),
            Part::Stopping => println!("{}\n", stopping::table(&hyp()?)?),
        }
    }
    Ok(())
}

/// A pass takes microseconds, so it is timed inside a process, by the kernels' own benchmark.
fn pass() -> Result<()> {
    workspace::run(&mut workspace::cargo(["bench", "--package=hyp-eval", "--bench=neighbourhood", "--", "scaling"]))
}

/// Draws the problem that `recipe`, the arguments of `hyp generate`, describes.
fn generate(hyp: &Hyp, recipe: &str) -> Result<PathBuf> {
    eprintln!("{recipe}");
    let folder = workspace::target().join("scaling");
    fs::create_dir_all(&folder)?;
    let path = folder.join(recipe.replace(' ', "") + ".json");
    hyp.generate(recipe.split(' '), &path)?;
    Ok(path)
}

fn repeat(hyp: &Hyp, problem: &Path, run: &Run) -> Result<Vec<Outcome>> {
    (0..REPEATS).map(|_| hyp.solve(problem, run)).collect()
}

/// The median of a figure that every run must give.
fn middle(outcomes: &[Outcome], figure: impl Fn(&Outcome) -> Option<f64>) -> Result<f64> {
    let read = |outcome: &Outcome| figure(outcome).with_context(|| format!("a run gave no figure: {}", outcome.stop));
    median(outcomes.iter().map(read).collect::<Result<Vec<_>>>()?).context("there are no runs")
}
