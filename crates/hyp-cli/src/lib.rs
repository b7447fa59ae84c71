//! The `hyp` command. This library serves the binary and the Python package, and is no public interface.
#![doc(hidden)]

mod ampl;
mod commands;
mod console;
mod failure;
mod interrupt;
mod load;
mod outputs;
mod solving;

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use hyp_plan::figures;
use hyp_plan::tables::Source;
use tracing_subscriber::EnvFilter;
use tracing_subscriber::fmt::format::FmtSpan;

pub use load::{is_nl, nl};

/// Chooses the subset that maximises or minimises a weighted sum of ratios.
#[derive(Parser)]
#[command(name = "hyp", version, after_help = "AMPL, Pyomo and JuMP run `hyp STUB -AMPL`. `hyp -=` lists its options.")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs the command, whose name is the first argument, and returns its exit code.
pub fn run(arguments: Vec<OsString>) -> u8 {
    start_tracing();
    interrupt::install();
    let outcome = ampl::run(arguments.get(1..).unwrap_or_default()).unwrap_or_else(|| {
        let matches = Cli::command().get_matches_from(arguments);
        let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        cli.command.run(tables(&matches))
    });
    let failure = outcome.err();
    failure.iter().for_each(console::error);
    if interrupt::happened() { interrupt::EXIT_CODE } else { failure.map_or(0, |failure| failure.code) }
}

/// The files of every option that takes a table. No output may replace one.
fn tables(matches: &ArgMatches) -> Vec<std::path::PathBuf> {
    let own = matches.ids().filter_map(|id| matches.try_get_one::<Source>(id.as_str()).ok()?).flat_map(Source::files);
    own.chain(matches.subcommand().into_iter().flat_map(|(_, matches)| tables(matches))).collect()
}

/// Logs to standard error what `RUST_LOG` asks for, with the time that each span took.
fn start_tracing() {
    if std::env::var_os(EnvFilter::DEFAULT_ENV).is_some() {
        tracing_subscriber::fmt()
            .with_env_filter(EnvFilter::from_default_env())
            .with_span_events(FmtSpan::CLOSE)
            .with_writer(io::stderr)
            .with_ansi(io::stderr().is_terminal())
            .log_internal_errors(false)
            .init();
    }
}
