//! One module per subcommand, each with its `Args` and its `run`.

mod check;
mod densest;
mod export;
mod fit;
mod generate;
mod plan;
mod reduce;
mod solve;

use std::path::PathBuf;

use crate::failure::Failure;

// Each command's help is the doc comment of its `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Solve(Box<solve::Args>),
    Check(Box<check::Args>),
    Assort(Box<plan::Args<hyp_plan::Assort>>),
    Locate(Box<plan::LocateArgs>),
    Conjoint(Box<plan::Args<hyp_plan::Conjoint>>),
    Fit(Box<fit::Args>),
    Generate(Box<generate::Args>),
    Export(Box<export::Args>),
    Reduce(Box<reduce::Args>),
    Densest(Box<densest::Args>),
}

impl Command {
    /// `tables` are the files that the options name as tables.
    pub fn run(self, tables: Vec<PathBuf>) -> Result<(), Failure> {
        match self {
            Self::Solve(args) => solve::run(*args),
            Self::Check(args) => check::run(*args),
            Self::Assort(args) => args.run(tables, &[]),
            Self::Locate(args) => args.run(tables),
            Self::Conjoint(args) => args.run(tables, &[]),
            Self::Fit(args) => fit::run(*args, tables),
            Self::Generate(args) => generate::run(*args),
            Self::Export(args) => export::run(*args),
            Self::Reduce(args) => reduce::run(*args),
            Self::Densest(args) => densest::run(*args),
        }
    }
}

/// A question's own doc comment.
fn about<Q: clap::Args>() -> clap::builder::StyledStr {
    Q::augment_args(clap::Command::new("")).get_about().cloned().unwrap_or_default()
}
