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
    session.deliver_plan(&session.plan(&args.file.read(&args.options.notes)?.into(), |_| Ok(()))?)
}
