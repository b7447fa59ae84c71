//! `cargo xtask experiments`: runs a matrix of methods and generated problems, and reports on it.

mod export;
mod finding;
mod host;
mod matrix;
mod page;
mod record;
mod results;
mod shard;
mod store;
mod tables;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::driver::{Binary, Hyp, Status};
use crate::{terminal, workspace};
use finding::Finding;
use host::Host;
use matrix::{Cell, Matrix};
use record::Record;
use results::Results;
use shard::Shard;
use store::Store;

#[derive(clap::Args)]
pub struct Options {
    /// Run every method on every row, with the longer time limits
    #[arg(long)]
    full: bool,
    /// Run the matrix in this TOML file in place of the paper's
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Take in the cells of other output folders, and report without running anything
    #[arg(long, value_name = "DIR", num_args = 0.., conflicts_with_all = ["shard", "fresh"])]
    merge: Option<Vec<PathBuf>>,
    /// Discard the saved cells and run them again
    #[arg(long)]
    fresh: bool,
    /// The folder for cells and reports [default: target/experiments/MATRIX]
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    binary: Binary,
}

pub fn run(options: &Options) -> Result<()> {
    let matrix = Matrix::load(options.matrix.as_deref(), options.full)?;
    let store = Store::open(options.folder())?;
    let mut faults = Vec::new();
    match &options.merge {
        Some(folders) => folders.iter().try_for_each(|folder| store.merge(folder))?,
        None => faults = run_cells(&pending(&matrix, &store, options)?, &store, &options.binary)?,
    }
    let results = Results::load(&matrix, &store)?;
    faults.extend(results.disagreements());
    report(&results, &store, &faults)?;
    ensure!(faults.is_empty(), "the experiment failed:\n{}", faults.join("\n"));
    Ok(())
}

impl Options {
    fn folder(&self) -> PathBuf {
        self.output.clone().unwrap_or_else(|| {
            let mut name =
                self.matrix.as_ref().and_then(|path| path.file_stem()).unwrap_or("paper".as_ref()).to_owned();
            name.push(if self.full { "-full" } else { "" });
            workspace::target().join("experiments").join(name)
        })
    }
}

/// This shard's cells that have no result yet.
fn pending<'a>(matrix: &'a Matrix, store: &Store, options: &Options) -> Result<Vec<Cell<'a>>> {
    let (mut pending, mut saved) = (Vec::new(), 0);
    for cell in options.shard.pick(matrix.rows()).flat_map(|row| matrix.cells(row)) {
        if options.fresh {
            store.discard(&cell)?;
        }
        // A refusal costs nothing to repeat, and may have come from a binary without HiGHS.
        match store.record(&cell)? {
            Some(record) if record.result.status != Status::Refused => saved += 1,
            _ => pending.push(cell),
        }
    }
    if saved > 0 {
        eprintln!("Keeping {saved} saved cells, with {} left to run. --fresh runs them all again.", pending.len());
    }
    Ok(pending)
}

/// Runs and saves each cell, and returns what went wrong; one crash should not cost the rest of a long run.
fn run_cells(cells: &[Cell], store: &Store, binary: &Binary) -> Result<Vec<String>> {
    if cells.is_empty() {
        return Ok(Vec::new());
    }
    let hyp = binary.get(cells.iter().any(|cell| cell.run.method.is_milp()))?;
    let (host, version) = (Host::this(), version(&hyp)?);
    // A row that cannot be drawn should fail now, and not hours into the run.
    let problems = cells.iter().map(|cell| store.problem(&cell.row, &hyp)).collect::<Result<Vec<_>>>()?;
    let most: f64 = cells.iter().map(|cell| cell.run.time_limit).sum();
    eprintln!("Running {} cells, whose time limits add up to {most:.0} s.", cells.len());
    let bar = terminal::progress_bar(cells.len());
    let mut faults = Vec::new();
    for (index, (cell, problem)) in cells.iter().zip(&problems).enumerate() {
        bar.set_message(format!("{} {}", cell.row.name(), cell.run.method));
        // A log gets a line for each row in place of the bar.
        if bar.is_hidden() && problems[..index].last() != Some(problem) {
            eprintln!("{index}/{} {}", cells.len(), cell.row.name());
        }
        match hyp.solve(problem, &cell.run) {
            Ok(outcome) => store.save(cell, &Record::new(cell, problem, outcome, &host, &version)?)?,
            Err(error) => faults.push(format!("{error:#}")),
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(faults)
}

fn version(hyp: &Hyp) -> Result<String> {
    Ok(hyp.output(["--version"])?.lines().next().unwrap_or_default().to_owned())
}

fn report(results: &Results, store: &Store, faults: &[String]) -> Result<()> {
    for table in tables::by_row(results).iter().chain(&tables::summaries(results)) {
        println!("{}\n{}\n{}\n", table.title, terminal::table(&table.header, 1, table.rows.clone()), table.caption);
    }
    if faults.is_empty() {
        let finding = Finding::of(results);
        println!("{}.", finding.headline);
        finding.paragraphs().for_each(|paragraph| println!("{paragraph}"));
    }
    results.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    store.write("results.csv", &export::csv(results)?)?;
    store.write("results.json", &export::json(results)?)?;
    let page = store.write("report.html", page::html(results, faults).as_bytes())?;
    eprintln!("Saved {}, with results.csv and results.json beside it.", page.display());
    Ok(())
}
