//! `hyp densest`.

use crate::failure::Failure;

/// Find the densest subgraph
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp densest` is not written yet"))
}
