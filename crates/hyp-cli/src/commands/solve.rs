//! `hyp solve`.

use crate::failure::Failure;
use crate::load::ProblemFile;
use crate::solving::SolveOptions;

/// Solve a problem
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    file: ProblemFile,

    #[command(flatten)]
    options: SolveOptions,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let session = args.options.prepare(&[&args.file.path])?;
    let problem = args.file.read()?;
    let mut outcome = session.solve(&problem)?;
    let explanation = hyp::explain(&problem, &outcome.best, &session.settings)?;
    if !explanation.conflict.is_empty() {
        outcome.set_conflict(&explanation.conflict, explanation.is_minimal);
    }
    outcome.best = explanation.note.into_iter().fold(outcome.best, hyp::Solution::with_note);
    let page = || hyp_report::solve_page(&problem, &outcome.search());
    session.deliver(&outcome, |out| outcome.write_summary(out, &problem), page)
}
