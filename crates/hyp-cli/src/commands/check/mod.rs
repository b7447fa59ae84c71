//! `hyp check`.

use crate::failure::Failure;

/// Describe a problem, or verify a result in exact arithmetic
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp check` is not written yet"))
}
