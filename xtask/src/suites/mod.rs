//! `cargo xtask suites`: writes the benchmark suites behind docs/performance.md.
//!
//! Each table in xtask/suites lists one suite. An instance's name spells out how it is made.

mod drawn;
mod forms;
mod public;
mod recipe;
mod sources;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hyp_core::Problem;

use crate::instances::REFERENCE;
use crate::{terminal, workspace};
use sources::{Missing, Sources};

#[derive(clap::Args)]
pub struct Options {
    /// The suites to write; all by default
    #[arg(value_name = "SUITE")]
    names: Vec<String>,
    /// A folder that holds the public sources' own files, at any depth; without it, only generated instances are written
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// Write only the instances whose name contains this; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Where to write them [default: target/suites]
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let known = names()?;
    for name in &options.names {
        ensure!(known.contains(name), "there is no suite `{name}`; choose from {}", known.join(", "));
    }
    let sources = options.sources.as_deref().map_or_else(|| Ok(Sources::default()), Sources::under)?;
    let top = options.output.clone().unwrap_or_else(|| workspace::target().join("suites"));
    let (mut rows, mut missing) = (Vec::new(), BTreeSet::new());
    for name in if options.names.is_empty() { &known } else { &options.names } {
        let table = fs::read_to_string(tables().join(format!("{name}.csv")))?;
        let admits =
            |row: &&str| options.filter.is_empty() || options.filter.iter().any(|text| instance(row).contains(text));
        let listed: Vec<_> = table.lines().skip(1).filter(admits).collect();
        let written = write_suite(&listed, &top.join(name), &sources, &mut missing)?;
        rows.extend((!listed.is_empty()).then(|| vec![name.clone(), format!("{written} of {}", listed.len())]));
    }
    ensure!(!rows.is_empty(), "no instance passes the filters");
    println!("{}\n\nThey are in {}", terminal::table(&["suite", "written"], 1, rows), top.display());
    if !missing.is_empty() {
        let rows = missing.into_iter().map(|Missing { address, file }| vec![file, address.to_owned()]);
        println!(
            "\nThe others need these files under --sources DIR:\n\n{}",
            terminal::table(&["file", "from"], 2, rows)
        );
    }
    Ok(())
}

fn tables() -> PathBuf {
    workspace::root().join("xtask/suites")
}

fn names() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(tables())? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".csv").map(str::to_owned));
    }
    names.sort();
    Ok(names)
}

fn instance(row: &str) -> &str {
    row.split(',').next().unwrap_or(row)
}

/// Writes the instances of those rows that need no missing file, and returns how many they are.
fn write_suite(rows: &[&str], folder: &Path, sources: &Sources, missing: &mut BTreeSet<Missing>) -> Result<usize> {
    let (bar, mut written) = (terminal::progress_bar(rows.len()), Vec::new());
    for &row in rows {
        let name = instance(row);
        bar.set_message(name.to_owned());
        match recipe::build(name, sources).map_err(anyhow::Error::downcast) {
            Ok(problem) => {
                write_problem(&problem, folder, name)?;
                written.push(row);
            }
            Err(Ok(file)) => drop(missing.insert(file)),
            Err(Err(error)) => return Err(error.context(name.to_owned())),
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    // It comes last, since a folder counts as a suite once it has one.
    if !written.is_empty() {
        fs::write(folder.join(REFERENCE), format!("instance,value,proved\n{}\n", written.join("\n")))?;
    }
    Ok(written.len())
}

fn write_problem(problem: &Problem, folder: &Path, instance: &str) -> Result<()> {
    let path = folder.join(format!("{instance}.json"));
    let write = || {
        fs::create_dir_all(folder)?;
        let mut file = BufWriter::new(File::create(&path)?);
        serde_json::to_writer(&mut file, problem)?;
        file.flush()
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
