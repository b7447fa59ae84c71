//! `hyp reduce`: one module per kind of source.

mod graph;
mod options;
mod polynomial;
mod problem;
mod set_cover;
mod subset_sum;

use std::path::PathBuf;

use hyp_reductions::Graph;

use self::options::Options;
use super::densest::GraphFile;
use crate::failure::Failure;

/// Turn another problem into a sum of ratios, by the paper's constructions
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    kind: Kind,

    #[command(flatten)]
    options: Options,
}

#[derive(clap::Subcommand)]
enum Kind {
    SetCover(set_cover::Args),
    SubsetSum(subset_sum::Args),
    /// Add one ratio that makes an integer problem's optimum unique (Theorem 5)
    Unique(ProblemFile),
    Cardinality(problem::CardinalityArgs),
    Unconstrained(problem::UnconstrainedArgs),
    /// Put a sum of integer ratios over one denominator, as hyp-polynomial/1 (3)
    ToPolynomial(ProblemFile),
    /// Turn a ratio of polynomials (3) into a constrained single ratio
    Polynomial {
        /// A ratio of polynomials as hyp-polynomial/1; - for standard input
        file: PathBuf,
    },
    /// Turn a graph's density (5) into a constrained single ratio; hyp densest is far faster
    Density(GraphFile),
    /// Turn a graph's fractional arboricity into a constrained single ratio
    Arboricity(GraphFile),
}

#[derive(clap::Args)]
struct ProblemFile {
    /// A problem as hyp/1 JSON or .hyp text; - for standard input
    file: PathBuf,
}

pub fn run(Args { kind, options }: Args) -> Result<(), Failure> {
    options.check()?;
    match kind {
        Kind::SetCover(args) => set_cover::run(&args, &options),
        Kind::SubsetSum(args) => subset_sum::run(&args, &options),
        Kind::Unique(ProblemFile { file }) => problem::reformulate(&file, hyp_reductions::unique_optimum, &options),
        Kind::Cardinality(args) => problem::by_cardinality(&args, &options),
        Kind::Unconstrained(args) => problem::unconstrained(&args, &options),
        Kind::ToPolynomial(ProblemFile { file }) => polynomial::from_sum_of_ratios(&file, &options),
        Kind::Polynomial { file } => polynomial::to_single_ratio(&file, &options),
        Kind::Density(file) => graph::run(&file, Graph::density_ratio, "density", &options),
        Kind::Arboricity(file) => graph::run(&file, Graph::arboricity_ratio, "fractional", &options),
    }
}

impl From<hyp_reductions::Error> for Failure {
    fn from(error: hyp_reductions::Error) -> Self {
        Self::input(error)
    }
}
