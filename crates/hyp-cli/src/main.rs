//! The `hyp` command.

mod commands;
mod failure;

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
            eprintln!("error: {}", failure.message);
            ExitCode::from(failure.code)
        }
    }
}
