//! The `hyp` command.

mod commands;
mod console;
mod failure;
mod load;

use std::process::ExitCode;

use clap::Parser;

/// Chooses the subset that maximises or minimises a weighted sum of ratios.
#[derive(Parser)]
#[command(name = "hyp", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::error(&failure);
            ExitCode::from(failure.code)
        }
    }
}
