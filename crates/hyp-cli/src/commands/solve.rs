//! `hyp solve`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::load;
use crate::solving::SolveOptions;

/// Solve a problem
#[derive(clap::Args)]
pub struct Args {
    /// A problem as hyp/1 JSON or .hyp text; - for standard input
    file: PathBuf,

    #[command(flatten)]
    options: SolveOptions,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let session = args.options.prepare(&[&args.file])?;
    let problem = load::problem(&args.file)?;
    let outcome = session.solve(&problem)?;
    let page = || hyp_report::solve_page(&problem, &outcome.search());
    session.deliver(&outcome, |out| outcome.write_summary(out, &problem), page)
}
