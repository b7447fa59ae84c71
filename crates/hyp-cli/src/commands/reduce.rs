//! `hyp reduce`.

use crate::failure::Failure;

/// Turn another problem into a sum of ratios
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp reduce` is not written yet"))
}
