//! `hyp generate`.

use crate::failure::Failure;

/// Write a random problem
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp generate` is not written yet"))
}
