//! `hyp check`.

use std::path::PathBuf;

use hyp::Problem;
use hyp_plan::{Questions, Subject};

use crate::failure::Failure;
use crate::load::{self, ProblemFile};
use crate::{console, solving};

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
    let notes = console::Notes::default();
    let problem = args.file.read(&notes)?;
    let claim = args.result.as_deref().map(|path| load::claim(path, &notes)).transpose()?;
    let point = args.point.as_deref().map(|list| parse_point(list, &problem)).transpose()?;
    let subject = claim.as_ref().map(Subject::Result).or(point.as_deref().map(Subject::Point));

    let mut asked = Questions::default();
    (asked.conditions, asked.local, asked.global, asked.unique) =
        (args.conditions, args.local, args.global, args.unique);
    (asked.budget, asked.notes) = (args.time_limit.map(|seconds| solving::budget(Some(seconds))), notes.to_vec());
    let findings = hyp_plan::check(&problem, subject.unwrap_or(Subject::Nothing), &asked).map_err(Failure::other)?;
    findings.notes()[asked.notes.len()..].iter().for_each(console::notice);
    console::print(|out| {
        if args.json { hyp_io::write_json(out, &findings) } else { out.write_all(findings.to_text().as_bytes()) }
    })?;
    Failure::first_of(findings.faults().iter().map(|fault| Err(Failure::other(fault))))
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
