//! The options that say what a plan is for.

use hyp_io::planning::{FixedCost, Goals, parse_share};

use super::amount;

#[derive(clap::Args)]
#[command(next_help_heading = "Goals")]
pub struct GoalOptions {
    /// Choose the fewest that reach this share of the market, such as 0.4 or 40%
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    target_share: Option<f64>,

    /// With --target-share, choose the cheapest by this column
    #[arg(long, value_name = "COLUMN")]
    cost: Option<String>,

    /// Choose for the most profit, with this cost for each one chosen: an amount or a column
    #[arg(long, value_name = "COST")]
    fixed_cost: Option<FixedCost>,

    /// For profit: what a unit of demand is worth or, for products, the number of customers [default: 1]
    #[arg(long, value_name = "AMOUNT", value_parser = amount, visible_alias = "market-size")]
    unit_value: Option<f64>,

    /// Take the best worst case over these columns of the segments' shares or the customers' demand
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    scenarios: Vec<String>,

    /// List the trade-off between two of revenue or demand, share, profit, count and a column of costs
    #[arg(long, value_name = "A,B", num_args = 0..=1, value_delimiter = ',')]
    frontier: Option<Vec<String>>,

    /// The most points of the frontier [default: 20]
    #[arg(long, value_name = "N", requires = "frontier", value_parser = clap::value_parser!(u32).range(2..))]
    pub points: Option<u32>,
}

impl GoalOptions {
    pub fn goals(&self) -> Goals {
        let mut goals = Goals::default();
        (goals.target_share, goals.unit_value) = (self.target_share, self.unit_value);
        (goals.cost, goals.fixed_cost) = (self.cost.clone(), self.fixed_cost.clone());
        (goals.scenarios, goals.frontier) = (self.scenarios.clone(), self.frontier.clone());
        goals
    }
}
