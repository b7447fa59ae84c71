//! One planning command: its main solve, the solves that explain it, and its files.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use hyp::{Budget, Problem, Settings, Solution, Status};
use hyp_core::ProblemError;
use hyp_io::OutputFile;
use hyp_models::{Conflict, Limit, WhatIf};
use indicatif::{ProgressBar, ProgressFinish};

use super::files::{SaveOptions, split_sheet};
use crate::console;
use crate::failure::Failure;
use crate::solving::{Outcome, Session, SolveOptions};

/// The part of the time limit that the main solve leaves for what-if figures.
const WHAT_IF_SHARE: u32 = 10;

pub struct Run {
    session: Session,
    rows_file: Option<OutputFile>,
    problem_file: Option<OutputFile>,
    /// The user's limit, which all the solves share, and when the first of them began.
    time_limit: Option<Duration>,
    started: Instant,
    is_quiet: bool,
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        Self::input(error)
    }
}

impl Run {
    /// Checks the options and the output paths before any table is read.
    pub fn prepare(options: &SolveOptions, save: &SaveOptions, tables: &[&Path]) -> Result<Self, Failure> {
        let inputs: Vec<_> = tables.iter().map(|path| split_sheet(path).0).collect();
        let session = options.prepare(&inputs)?;
        let [rows_file, problem_file] = save.prepare(options, &inputs)?;
        let time_limit = session.settings.budget.time_limit();
        Ok(Self { session, rows_file, problem_file, time_limit, started: Instant::now(), is_quiet: options.quiet })
    }

    pub fn settings(&self) -> &Settings {
        &self.session.settings
    }

    /// Makes the main solve stop early enough to leave time for what-if figures, but no more than `wanted`.
    pub fn reserve_time(&mut self, wanted: Duration) {
        if let Some(limit) = self.time_limit {
            let budget = &mut self.session.settings.budget;
            *budget = budget.clone().with_time_limit(limit - wanted.min(limit / WHAT_IF_SHARE));
        }
    }

    /// The outcome, with the limits that conflict if it is infeasible.
    pub fn solve(&mut self, problem: &Problem, limits: &[Limit]) -> Result<(Outcome, Option<Conflict>), Failure> {
        self.problem_file.iter().try_for_each(|file| console::save(file, |out| hyp_io::write_json(out, problem)))?;
        self.started = Instant::now();
        let mut outcome = self.session.solve(problem)?;
        // Only proofs narrow a conflict, so the method is not the user's to choose.
        let mut settings = Settings::default();
        settings.threads = self.session.settings.threads;
        let mut solve = |problem: &Problem, budget| solve_with(&mut settings, problem, None, budget);
        let status = match outcome.best.status() {
            // A heuristic cannot tell why it found nothing. Any selection reaches this target.
            Status::Unknown => solve(problem, self.time_left(Duration::MAX).with_target(f64::MIN))?.status(),
            status => status,
        };
        if status != Status::Infeasible {
            return Ok((outcome, None));
        }
        let conflict = hyp_models::find_conflict(problem.variables(), limits, &self.time_left(Duration::MAX), solve)?;
        let names: Vec<_> = conflict.limits().iter().map(|&index| limits[index].name()).collect();
        outcome.set_conflict(names, conflict.is_minimal());
        Ok((outcome, Some(conflict)))
    }

    /// A failure here must not cost the user the main result, so it is only a notice.
    pub fn what_if(&self, problem: &Problem, chosen: &[usize], wanted: Duration) -> Vec<WhatIf> {
        let mut settings = self.session.settings.clone();
        let spinner = if self.is_quiet { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        let spinner =
            spinner.with_message("working out what-if figures; Ctrl-C ends that").with_finish(ProgressFinish::AndClear);
        let solve = move |problem: &Problem, start: Option<&[usize]>, budget| {
            spinner.tick();
            solve_with(&mut settings, problem, start, budget)
        };
        hyp_models::what_if(problem, chosen, &self.time_left(wanted), solve).unwrap_or_else(|failure| {
            console::notice(format_args!("there are no what-if figures: {}", failure.message));
            Vec::new()
        })
    }

    fn time_left(&self, wanted: Duration) -> Budget {
        let left = self.time_limit.map_or(wanted, |limit| wanted.min(limit.saturating_sub(self.started.elapsed())));
        let budget = self.session.settings.budget.auxiliary();
        if left == Duration::MAX { budget } else { budget.with_time_limit(left) }
    }

    /// Prints and saves everything. Each destination is tried even if another fails.
    pub fn deliver(
        &self,
        problem: &Problem,
        outcome: &Outcome,
        text: &str,
        page: impl FnOnce() -> String,
        rows: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let print = |out: &mut dyn Write| {
            writeln!(out, "{text}")?;
            outcome.write_status(out)?;
            outcome.write_lists(out, problem)
        };
        let saved = self.rows_file.as_ref().map_or(Ok(()), |file| console::save(file, rows));
        Failure::first_of([self.session.deliver(outcome, print, page), saved])
    }
}

fn solve_with(
    settings: &mut Settings,
    problem: &Problem,
    start: Option<&[usize]>,
    budget: Budget,
) -> Result<Solution, Failure> {
    (settings.start, settings.budget) = (start.map(<[usize]>::to_vec), budget);
    Ok(hyp::solve(problem, settings)?)
}
