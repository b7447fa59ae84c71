//! `cargo xtask bench --peers`: hyp beside the solvers that a user would pick instead.

mod entrant;
mod generated;
mod race;
mod runner;
mod scripts;
mod tables;

use std::fs;

use anyhow::{Context, Result, bail, ensure};

pub use entrant::Entrant;
pub use scripts::{Scripts, test};

use crate::{bench, driver, terminal, workspace};
use race::Race;
use runner::Runner;

#[derive(clap::Args)]
pub struct Args {
    /// Run hyp beside HiGHS, SCIP and simple heuristics; without --suite, on generated instances
    #[arg(long = "peers", conflicts_with_all = ["methods", "seeds", "restarts", "to_reference", "min_seconds"])]
    pub wanted: bool,
    /// With --peers, the seconds for each heuristic
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = driver::positive_seconds, requires = "wanted")]
    heuristic_limit: f64,
}

pub fn run(options: &bench::Options, own: &Args) -> Result<()> {
    let [threads] = options.threads[..] else { bail!("--peers takes one number of threads") };
    let hyp = options.binary.get(true)?;
    let mut selection = options.selection.clone();
    if selection.suites.is_empty() {
        selection.suites.push(generated::suites(&hyp)?);
    }
    let instances = selection.instances()?;
    let runner = Runner::new(hyp, threads, options, own.heuristic_limit)?;

    let path = options.csv.clone().unwrap_or_else(|| workspace::target().join("bench/peers.csv"));
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut csv = csv::Writer::from_path(&path).with_context(|| format!("cannot write {}", path.display()))?;
    let bar = terminal::progress_bar(instances.len());
    let mut races = Vec::new();
    for instance in &instances {
        let race = runner.race(instance, |entrant| bar.set_message(format!("{} {entrant}", instance.name)))?;
        race.rows().try_for_each(|row| csv.serialize(row))?;
        csv.flush()?;
        if options.verbose {
            bar.suspend(|| println!("{race}"));
        }
        races.push(race);
        bar.inc(1);
    }
    bar.finish_and_clear();
    eprintln!("Saved {}", path.display());

    println!("{}", tables::report(&races));
    let faults: Vec<_> = races.iter().flat_map(Race::own_faults).collect();
    ensure!(faults.is_empty(), "hyp gave wrong answers:\n{}", faults.join("\n"));
    Ok(())
}
