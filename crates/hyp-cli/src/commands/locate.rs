//! `hyp locate`.

use crate::failure::Failure;

/// Choose the sites that capture the most demand
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp locate` is not written yet"))
}
