//! `hyp reduce unique`, `cardinality` and `unconstrained`, whose source is itself a sum of ratios.

use std::path::{Path, PathBuf};

use hyp::memory::{self, Work};
use hyp::{Problem, Stop};
use hyp_core::Monitor;
use hyp_reductions::{Error, Reformulation, cardinality_problems, penalty_in_ratios, penalty_ratio};

use super::options::Options;
use crate::failure::Failure;
use crate::load;
use crate::solving::{Outcome, SolveOptions};

/// Split a problem into one for each number of selected variables (Proposition 1)
#[derive(clap::Args)]
pub struct CardinalityArgs {
    /// A problem as hyp/1 JSON or .hyp text; - for standard input
    file: PathBuf,

    /// The one to write; --solve solves them all
    #[arg(long, value_name = "P")]
    count: Option<usize>,
}

/// Replace an integer problem's fixed cardinality by a penalty (Proposition 2)
#[derive(clap::Args)]
pub struct UnconstrainedArgs {
    /// A problem as hyp/1 JSON or .hyp text; - for standard input
    file: PathBuf,

    /// 1 adds a ratio (19); 2 changes the ratios that there are (21)
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    reduction: u8,
}

pub fn by_cardinality(args: &CardinalityArgs, options: &Options) -> Result<(), Failure> {
    let source = load::problem(&args.file, &options.notes)?;
    let (least, most) = source.cardinality().into_inner();
    if !options.solve {
        let problem = cardinality_problems(&source).find(|problem| Some(*problem.cardinality().start()) == args.count);
        let usage = || Failure::input(format_args!("give --count, from {least} to {most}, or --solve"));
        return options.write_problem(&[&args.file], &problem.ok_or_else(usage)?);
    } else if args.count.is_some() {
        return Err(Failure::input("--solve solves every count, so it does not go with --count"));
    }
    // A sweep is Proposition 1. Its objectives are the source's own, so the usual gap serves.
    let session = SolveOptions { sweep: true, gap: None, ..options.solving() }.prepare(&[&args.file])?;
    session.deliver_plan(&session.plan(&source.into(), |_| Ok(()))?)
}

pub fn unconstrained(args: &UnconstrainedArgs, options: &Options) -> Result<(), Failure> {
    reformulate(&args.file, if args.reduction == 1 { penalty_ratio } else { penalty_in_ratios }, options)
}

pub fn reformulate(
    file: &Path,
    construct: fn(&Problem) -> Result<Reformulation, Error>,
    options: &Options,
) -> Result<(), Failure> {
    let source = load::problem(file, &options.notes)?;
    memory::check(&source, Work::Rewrite)?;
    let reformulation = construct(&source)?;
    if options.solve {
        solve_through(file, &source, reformulation.problem(), options)
    } else {
        options.write_problem(&[file], reformulation.problem())
    }
}

/// Solves a problem whose first variables are the source's, and delivers a result for the source.
pub fn solve_through(file: &Path, source: &Problem, constructed: &Problem, options: &Options) -> Result<(), Failure> {
    let session = options.solving().prepare(&[file])?;
    let monitor = Monitor::new(source, &session.settings.budget);
    let Outcome { best: solution, notes, .. } = session.solve(constructed)?;
    let own =
        |selected: &[usize]| selected[..selected.partition_point(|&variable| variable < source.variables())].to_vec();
    // An optimum that the source does not allow shows that the source is infeasible.
    let objective = solution.selected().and_then(|selected| monitor.offer(&own(selected)).ok());
    if let Some(optimum) = objective.filter(|_| solution.stop() == Stop::Proved) {
        monitor.tighten_bound(optimum);
    }
    let mut outcome = Outcome::new(monitor.finish(solution.stop(), solution.method(), solution.seed()))
        .explained(source, &session.settings)?;
    outcome.notes = notes;
    session.deliver(&outcome, |out| outcome.write_summary(out, source), String::new)
}
