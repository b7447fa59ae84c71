//! What every kind of source shares: the options, and the two ways to deliver.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use hyp::{Method, Problem};

use crate::console;
use crate::failure::Failure;
use crate::solving::{Outcome, Session, SolveOptions, seconds};

/// The method milp is left out: its tolerances would hide the differences that the constructions rest on.
const METHODS: [&str; 4] = ["auto", "exact", "grasp", "grasp-paper"];

#[derive(clap::Args)]
pub struct Options {
    /// Solve the constructed problem and answer in the source's terms, instead of writing it
    #[arg(long, global = true)]
    pub solve: bool,

    /// Save the constructed problem, or with --solve the result as JSON
    #[arg(long, short, value_name = "FILE", global = true)]
    output: Option<PathBuf>,

    /// How to solve; the two GRASP methods prove nothing [default: auto]
    #[arg(long, global = true, help_heading = "Solving",
        value_parser = PossibleValuesParser::new(METHODS).try_map(|name| name.parse::<Method>()))]
    pub method: Option<Method>,

    /// Stop after this long; inf for never [default: 60, and 5 for set-cover]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, global = true, help_heading = "Solving")]
    pub time_limit: Option<f64>,

    /// Use this many threads [default: one per core]
    #[arg(long, value_name = "N", global = true, help_heading = "Solving")]
    threads: Option<usize>,

    /// The seed of all random choices [default: 0]
    #[arg(long, value_name = "N", global = true, help_heading = "Solving")]
    seed: Option<u64>,

    /// Print the result as hyp-result/1 JSON, with the answer's keys added
    #[arg(long, global = true, help_heading = "Solving")]
    json: bool,

    /// Show no progress
    #[arg(long, short, global = true, help_heading = "Solving")]
    quiet: bool,

    #[arg(skip)]
    pub notes: crate::console::Notes,
}

impl Options {
    pub fn check(&self) -> Result<(), Failure> {
        let is_for_solving =
            self.method.is_some() || self.time_limit.is_some() || self.threads.is_some() || self.seed.is_some();
        match is_for_solving && !self.solve {
            true => Err(Failure::input("--method, --time-limit, --threads and --seed need --solve")),
            false => Ok(()),
        }
    }

    /// The options of a solve that compares exactly.
    pub fn solving(&self) -> SolveOptions {
        let Self { method, time_limit, threads, seed, json, quiet, .. } = *self;
        let output = self.output.clone();
        SolveOptions {
            method,
            time_limit,
            threads,
            seed,
            json,
            quiet,
            output,
            gap: Some(0.0),
            notes: self.notes.clone(),
            ..SolveOptions::default()
        }
    }

    pub fn write(
        &self,
        inputs: &[&Path],
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        console::save(&console::prepare(self.output.as_deref().unwrap_or(Path::new("-")), inputs)?, content)
    }

    pub fn write_problem(&self, inputs: &[&Path], problem: &Problem) -> Result<(), Failure> {
        self.write(inputs, |out| hyp_io::write_json(out, problem))
    }
}

/// Delivers a result whose text is these labelled lines.
pub fn answer(session: &Session, outcome: &Outcome, lines: &[(&str, String)]) -> Result<(), Failure> {
    let text = |out: &mut dyn Write| lines.iter().try_for_each(|(label, text)| writeln!(out, "{label:<10} {text}"));
    session.deliver(outcome, text, String::new)
}

/// Whether the solve proved its answer, and if not, why it ended.
pub fn proof(outcome: &Outcome) -> (&'static str, String) {
    let (solution, time) = (&outcome.best, crate::figures::duration(outcome.best.seconds()));
    let text = match solution.stop() {
        hyp::Stop::Proved => format!("{}, proved in {time}", solution.status()),
        stop => {
            format!("{}, not proved: stopped after {time} ({})", solution.status(), stop.as_str().replace('_', " "))
        }
    };
    ("status", text)
}

/// A gap that still tells apart any two objectives that differ by one part in `parts`.
pub fn resolving_gap(parts: f64) -> f64 {
    0.5 / (parts + 1.0)
}
