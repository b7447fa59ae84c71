//! `hyp assort`.

use crate::failure::Failure;

/// Choose the assortment with the greatest expected revenue
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::other("`hyp assort` is not written yet"))
}
