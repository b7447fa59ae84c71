//! `cargo xtask bench`: runs suites of instances against their reference values.

mod comparison;
mod summary;
mod trial;

use std::fs;
use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::driver::{self, Binary, Hyp, Method, Run};
use crate::instances::{Instance, Selection};
use crate::{terminal, workspace};
use trial::Trial;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub selection: Selection,
    /// auto, grasp, grasp-paper, exact or `milp[:FORMULATION[:BLOCK]]`; several, with commas, are compared
    #[arg(long = "method", value_name = "METHOD", value_delimiter = ',', default_value = "auto")]
    pub methods: Vec<Method>,
    /// Threads for each run; several counts, with commas, are compared
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "2")]
    pub threads: Vec<usize>,
    /// Seconds for each run
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = driver::positive_seconds)]
    pub time_limit: f64,
    /// Run each instance with the seeds 0 to N - 1
    #[arg(long, value_name = "N", default_value = "1")]
    seeds: NonZeroU64,
    /// The relative gap that counts as a proof
    #[arg(long, value_name = "FRACTION")]
    pub gap: Option<f64>,
    /// Stop a heuristic after this many restarts, and time those
    #[arg(long, value_name = "N")]
    restarts: Option<u64>,
    /// Stop each run at the reference value, and time that in place of a proof
    #[arg(long)]
    to_reference: bool,
    /// Compare only the runs on which one of the two sides takes at least this long
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    min_seconds: f64,
    /// Print a line for each run as it ends
    #[arg(long, short)]
    pub verbose: bool,
    /// Where to save one row per run [default: target/bench/results.csv]
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    #[command(flatten)]
    pub binary: Binary,
}

pub fn run(options: &Options) -> Result<()> {
    let instances = options.selection.instances()?;
    let hyp = options.binary.get(options.methods.iter().any(Method::is_milp))?;
    let trials = run_all(&hyp, &instances, options)?;
    println!("{}", summary::table(&trials));
    if let Some(table) = comparison::table(&trials, options.min_seconds) {
        println!("\n{table}");
    }
    if let Some(refused) = trials.iter().find(|trial| trial.outcome.status == driver::Status::Refused) {
        eprintln!("\nRefusals count as misses. The first: {}: {}", refused.instance.name, refused.outcome.stop);
    }
    let contradictions: Vec<_> = trials.iter().filter_map(Trial::contradiction).collect();
    ensure!(contradictions.is_empty(), "results contradict the reference:\n{}", contradictions.join("\n"));
    Ok(())
}

/// Runs the sides of a comparison in turn on each instance, so that a drift in the machine's speed hits all alike.
fn run_all<'a>(hyp: &Hyp, instances: &'a [Instance], options: &Options) -> Result<Vec<Trial<'a>>> {
    let path = options.csv.clone().unwrap_or_else(|| workspace::target().join("bench/results.csv"));
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut csv = csv::Writer::from_path(&path).with_context(|| format!("cannot write {}", path.display()))?;
    let plan: Vec<_> = instances.iter().flat_map(|i| options.runs(i).into_iter().map(move |run| (i, run))).collect();
    let bar = terminal::progress_bar(plan.len());
    let mut trials = Vec::new();
    for (instance, run) in plan {
        bar.set_message(format!("{} {}", instance.name, run.method));
        let trial = Trial { outcome: hyp.solve(&instance.path, &run)?, instance, run };
        csv.serialize(trial.row())?;
        csv.flush()?;
        if options.verbose {
            bar.suspend(|| println!("{trial}"));
        }
        trials.push(trial);
        bar.inc(1);
    }
    bar.finish_and_clear();
    eprintln!("Saved {}", path.display());
    Ok(trials)
}

impl Options {
    fn runs(&self, instance: &Instance) -> Vec<Run> {
        let target = self.to_reference.then(|| instance.sense.threshold(instance.reference));
        let mut runs = Vec::new();
        for seed in 0..self.seeds.get() {
            for method in &self.methods {
                for &threads in &self.threads {
                    let plain = Run::new(method.clone(), threads, self.time_limit);
                    runs.push(Run { seed, gap: self.gap, restarts: self.restarts, target, ..plain });
                }
            }
        }
        runs
    }
}

/// The distinct items, in order of first appearance.
fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

/// The trials of each suite, then all of them if there are several suites.
fn by_suite<'t, 'a>(trials: &'t [Trial<'a>]) -> Vec<(&'t str, Vec<&'t Trial<'a>>)> {
    let suites = distinct(trials.iter().map(|trial| trial.instance.suite.as_str()));
    let mut groups: Vec<_> =
        suites.iter().map(|&suite| (suite, trials.iter().filter(|t| t.instance.suite == suite).collect())).collect();
    if groups.len() > 1 {
        groups.push(("all", trials.iter().collect()));
    }
    groups
}
