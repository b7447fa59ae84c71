//! `hyp conjoint`.

use std::path::PathBuf;

use hyp_io::planning::{Bound, ConjointOptions, ConjointTables, Rule, read_conjoint};

use super::planning::{RuleOptions, Run, SaveOptions, TableOptions, amount};
use crate::failure::Failure;
use crate::solving::SolveOptions;

/// Design the line of products with the most share or profit, from a conjoint study
#[derive(clap::Args)]
pub struct Args {
    /// CSV or .xlsx with a row per respondent and a column per level, and optional columns none and weight
    #[arg(long, value_name = "FILE")]
    part_worths: PathBuf,

    /// The columns attribute and level, and optionally price and cost
    #[arg(long, value_name = "FILE")]
    levels: PathBuf,

    /// Levels that may not be combined: a column per attribute, where an empty cell is any level
    #[arg(long, value_name = "FILE")]
    forbidden: Option<PathBuf>,

    /// The products that are on the market in any case: a column per attribute
    #[arg(long, value_name = "FILE")]
    rivals: Option<PathBuf>,

    /// The most products in the line
    #[arg(long, short = 'k', value_name = "K")]
    products: u32,

    /// What to maximise
    #[arg(long, default_value = "share")]
    goal: Goal,

    /// Added to the prices of a product's levels
    #[arg(long, value_name = "AMOUNT", value_parser = amount, default_value_t = 0.0)]
    base_price: f64,

    /// Added to the costs of a product's levels
    #[arg(long, value_name = "AMOUNT", value_parser = amount, default_value_t = 0.0)]
    base_cost: f64,

    /// List the trade-off between share and profit
    #[arg(long)]
    frontier: bool,

    /// The most points of the frontier [default: 20]
    #[arg(long, value_name = "N", requires = "frontier", value_parser = clap::value_parser!(u32).range(2..))]
    points: Option<u32>,

    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    save: SaveOptions,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Goal {
    /// The share of respondents who choose one of the line
    Share,
    /// The expected margin per respondent
    Profit,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let files = [Some(&args.part_worths), Some(&args.levels), args.forbidden.as_ref(), args.rivals.as_ref()];
    let run = Run::prepare(&args.options, &args.save, files)?;
    let mut tables = ConjointTables::new(args.tables.open(&args.part_worths)?, args.tables.open(&args.levels)?);
    tables = args.tables.optional(&args.forbidden)?.into_iter().fold(tables, ConjointTables::with_forbidden);
    tables = args.tables.optional(&args.rivals)?.into_iter().fold(tables, ConjointTables::with_rivals);
    let mut options = ConjointOptions::default();
    (options.for_profit, options.frontier) = (args.goal == Goal::Profit, args.frontier);
    (options.base_price, options.base_cost) = (args.base_price, args.base_cost);
    options.rules = args.rules.rules([Some(Rule::Count(Bound::AtMost(args.products.into())))]);
    options.columns.clone_from(&args.tables.columns);
    run.deliver(&run.plan(read_conjoint(tables, &options)?, args.points, None)?)
}
