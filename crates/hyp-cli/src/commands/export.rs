//! `hyp export`.

use crate::failure::Failure;

/// Write a problem in another format
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp export` is not written yet"))
}
