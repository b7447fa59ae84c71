//! `hyp check`.

mod describe;
mod findings;
mod questions;
mod verify;

use std::path::PathBuf;

use hyp::{Budget, Problem};

use crate::failure::Failure;
use crate::load::{self, ProblemFile};
use crate::{console, solving};
use findings::Findings;

/// The time for searches that were not asked for by name.
const BRIEF_SECONDS: f64 = 1.0;

/// Describe a problem, verify a result in exact arithmetic, or ask the questions behind the paper's theorems
///
/// The exit code is 1 if the result or the point is wrong. A "no" to a question is an answer, not a failure.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").args(["result", "point"]))]
pub struct Args {
    #[command(flatten)]
    file: ProblemFile,

    /// A result to verify
    #[arg(value_name = "RESULT.json")]
    result: Option<PathBuf>,

    /// A selection to verify instead: names or indices from 0, with commas between; "" for none
    #[arg(long, value_name = "LIST")]
    point: Option<String>,

    /// Is every denominator positive (8), or nonzero (9), at every point?
    #[arg(long)]
    conditions: bool,

    /// Is the selection a discrete local optimum?
    #[arg(long, requires = "subject")]
    local: bool,

    /// Is the selection a global optimum?
    #[arg(long, requires = "subject")]
    global: bool,

    /// Is the optimum unique?
    #[arg(long)]
    unique: bool,

    /// The time for each search [default: 60 for a question asked by its option, else 1]
    #[arg(long, value_name = "SECONDS", value_parser = solving::seconds, allow_negative_numbers = true)]
    time_limit: Option<f64>,

    /// Print the findings as hyp-check/1 JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    load::check_one_standard_input([args.file.path.as_path()].into_iter().chain(args.result.as_deref()))?;
    let problem = args.file.read()?;
    let claim = args.result.as_deref().map(load::claim).transpose()?;
    let point = args.point.as_deref().map(|list| parse_point(list, &problem)).transpose()?;

    let mut findings = Findings::default();
    describe::problem(&problem, &mut findings);
    if args.conditions || claim.is_none() && point.is_none() {
        questions::conditions(&problem, &args.budget(args.conditions), &mut findings);
    }
    let selected = match (claim, point) {
        (Some(claim), _) => verify::claim(&problem, &claim, args.budget(false), &mut findings)?,
        (None, Some(point)) => verify::point(&problem, point, &mut findings),
        (None, None) => None,
    };
    args.ask(&problem, selected.as_deref(), &mut findings)?;
    if let notices @ [_, ..] = &console::notices()[..] {
        findings.record("notes", notices);
    }
    console::print(|out| if args.json { findings.write_json(out) } else { findings.write_text(out) })?;
    findings.verdict()
}

impl Args {
    fn budget(&self, asked_for: bool) -> Budget {
        solving::budget(self.time_limit.or((!asked_for).then_some(BRIEF_SECONDS)))
    }

    fn ask(&self, problem: &Problem, selected: Option<&[usize]>, findings: &mut Findings) -> Result<(), Failure> {
        let budget = self.budget(true);
        if let Some(selected) = selected {
            if self.local {
                questions::local(problem, selected, &budget, findings)?;
            }
            if self.global {
                questions::global(problem, selected, &budget, findings)?;
            }
        } else if self.local || self.global {
            console::notice("there is no feasible selection for --local or --global to examine");
        }
        if self.unique {
            questions::unique(problem, &budget, findings);
        }
        Ok(())
    }
}

/// A name wins over an index, for variables that are named by numbers.
fn parse_point(list: &str, problem: &Problem) -> Result<Vec<usize>, Failure> {
    let variable = |item: &str| {
        let named = problem.variable_names().and_then(|names| names.iter().position(|name| name == item));
        let unknown = || Failure::input(format_args!("--point: {item:?} is neither a variable's name nor an index"));
        named.or_else(|| item.parse().ok()).ok_or_else(unknown)
    };
    list.split(',').map(str::trim).filter(|item| !item.is_empty()).map(variable).collect()
}
