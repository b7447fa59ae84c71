//! One module per subcommand, each with its `Args` and its `run`.

mod assort;
mod check;
mod conjoint;
mod densest;
mod export;
mod fit;
mod generate;
mod locate;
mod planning;
mod reduce;
mod solve;

use crate::failure::Failure;

// Each command's help is the doc comment of its `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Solve(Box<solve::Args>),
    Check(Box<check::Args>),
    Assort(Box<assort::Args>),
    Locate(Box<locate::Args>),
    Conjoint(Box<conjoint::Args>),
    Fit(Box<fit::Args>),
    Generate(Box<generate::Args>),
    Export(Box<export::Args>),
    Reduce(Box<reduce::Args>),
    Densest(Box<densest::Args>),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Solve(args) => solve::run(*args),
            Self::Check(args) => check::run(*args),
            Self::Assort(args) => assort::run(*args),
            Self::Locate(args) => locate::run(*args),
            Self::Conjoint(args) => conjoint::run(*args),
            Self::Fit(args) => fit::run(*args),
            Self::Generate(args) => generate::run(*args),
            Self::Export(args) => export::run(*args),
            Self::Reduce(args) => reduce::run(*args),
            Self::Densest(args) => densest::run(*args),
        }
    }
}
