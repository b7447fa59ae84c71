//! `hyp solve`.

use crate::failure::Failure;

/// Solve a problem
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp solve` is not written yet"))
}
