//! Workspace tasks, run as `cargo xtask COMMAND`. Each command has its own module.

mod bench;
mod bench_python;
mod build;
mod claims;
mod driver;
mod experiments;
mod goals;
mod installs;
mod instances;
mod lint;
mod peers;
mod platforms;
mod promises;
mod python;
mod scaling;
mod sense;
mod setup;
mod statistics;
mod suites;
mod terminal;
mod test;
mod wheel;
mod workspace;

use anyhow::Result;
use clap::Parser;

/// Builds, tests and measures hyp.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build target/release/hyp
    Build(build::Options),
    /// Run every test, Rust and Python, after fetching the tools that they need
    Test,
    /// Run rustfmt, clippy, rustdoc, ruff and mypy
    Lint,
    /// Run the paper's experiments, or another matrix, and write tables and a report
    Experiments(experiments::Options),
    /// Write the benchmark suites: generate some, and convert the public ones from their sources' files
    Suites(suites::Options),
    /// Run suites of instances against their reference values
    Bench(Box<BenchOptions>),
    /// Time floors, worst cases, targets and frontiers on a suite's instances, beside SCIP
    Goals(goals::Options),
    /// Measure growth with size, gain from threads, and how promptly each method stops
    Scaling(scaling::Options),
    /// Measure what a call from Python adds, and what a second Dask worker gains
    BenchPython,
    /// Fetch what a build of HiGHS needs and this machine lacks
    Setup(setup::Options),
    /// Build the Python wheel, HiGHS included
    Wheel,
    /// Check that the released manual's examples still run, and that stored files open
    Promises(promises::Options),
    /// Check the oldest Rust, ARM under emulation, and other systems
    Platforms(platforms::Options),
    /// Check each documented way to install hyp, outside the checkout
    Installs(installs::Options),
}

#[derive(clap::Args)]
struct BenchOptions {
    #[command(flatten)]
    bench: bench::Options,
    #[command(flatten)]
    peers: peers::Args,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Build(options) => build::run(&options),
        Task::Test => test::run(),
        Task::Lint => lint::run(),
        Task::Experiments(options) => experiments::run(&options),
        Task::Suites(options) => suites::run(&options),
        Task::Scaling(options) => scaling::run(&options),
        Task::Bench(options) if options.peers.wanted => peers::run(&options.bench, &options.peers),
        Task::Bench(options) => bench::run(&options.bench),
        Task::Goals(options) => goals::run(&options),
        Task::BenchPython => bench_python::run(),
        Task::Setup(options) => setup::run(&options),
        Task::Wheel => wheel::run(),
        Task::Promises(options) => promises::run(&options),
        Task::Platforms(options) => platforms::run(&options),
        Task::Installs(options) => installs::run(&options),
    }
}
