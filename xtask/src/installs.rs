//! `cargo xtask installs`: each documented way to install hyp, tried outside the checkout.

use anyhow::{Result, bail};

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_options: &Options) -> Result<()> {
    bail!("not written yet")
}
