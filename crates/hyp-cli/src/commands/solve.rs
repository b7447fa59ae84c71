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
    let outcome = session.solve(&problem)?.explained(&problem, &session.settings)?;
    let page = || hyp_report::solve_page(&problem, &outcome.search());
    session.deliver(&outcome, |out| outcome.write_summary(out, &problem), page)
}
