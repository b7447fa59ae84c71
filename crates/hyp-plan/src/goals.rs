//! Goals as a planner states them: by column and by name.

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::heading_key;
use hyp_models::{Goal, Measure};
use hyp_table::{Expected, Table};
use serde::Deserialize;

use crate::error::{need, refused};
use crate::values::{Cost, Share, amount};

/// What to choose for, if not the most revenue or demand. Start from the default.
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Goals")]
#[serde(default)]
#[non_exhaustive]
pub struct Goals {
    /// Choose the fewest that reach this share of the market, such as 0.4 or 40%
    #[arg(long, value_name = "SHARE")]
    pub target_share: Option<Share>,

    /// With a target share, choose the cheapest by this column
    #[arg(long, value_name = "COLUMN")]
    pub cost: Option<String>,

    /// Choose for the most profit, with this cost for each one chosen: an amount or a column
    #[arg(long, value_name = "COST")]
    pub fixed_cost: Option<Cost>,

    /// For profit: the number of customers of an assortment, or what a unit of the sites' demand is worth [default for sites: 1]
    #[arg(long, value_name = "AMOUNT", visible_alias = "market-size")]
    #[serde(alias = "market_size")]
    pub unit_value: Option<f64>,

    /// Take the best worst case over these columns of the segments' shares or the customers' demand
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    pub scenarios: Vec<String>,

    /// List the trade-off between two of revenue or demand, share, profit, count and a column of costs
    #[arg(long, value_name = "A,B", num_args = 0..=1, value_delimiter = ',')]
    pub frontier: Option<Vec<String>>,
}

/// The rows to decide on. Those past the `new` ones are open already, and may leave a cost empty.
#[derive(Clone, Copy)]
pub(crate) struct Decided<'a> {
    pub table: &'a Table,
    pub new: usize,
}

impl Goals {
    /// `usual` is what the model's own yield is set against.
    pub(crate) fn resolve(&self, rows: Decided<'_>, usual: &str) -> Result<Goal, Error> {
        amount("unit_value", self.unit_value)?;
        need("fixed_cost", &[("unit_value", self.unit_value.is_some() && self.fixed_cost.is_none())])?;
        let [target, fixed] = ["target_share", "fixed_cost"].map(option);
        let goal = match (self.target_share, &self.fixed_cost, &self.cost) {
            (Some(_), Some(_), _) => {
                return Err(refused(
                    "target_share",
                    format_args!(
                        "it does not go with {fixed}; for a floor under a profit, give {}",
                        option("min_share")
                    ),
                ));
            }
            (None, _, Some(_)) => {
                return Err(refused("cost", format_args!("it needs {target}; for a profit, give {fixed}")));
            }
            (Some(_), None, None) => Measure::Count,
            (Some(_), None, Some(heading)) => rows.total(heading)?,
            (None, Some(costs), None) => self.profit(rows, costs)?,
            (None, None, None) => Measure::Yield,
        };
        let Some(names) = &self.frontier else { return Ok(goal.into()) };
        let named = |name: &String| self.measure(rows, name);
        let (first, second) = match &names[..] {
            [] if goal == Measure::Yield => (goal, self.measure(rows, usual)?),
            [] => (goal, Measure::Share),
            [second] => (goal, named(second)?),
            [first, second] => (named(first)?, named(second)?),
            _ => return Err(refused("frontier", "it takes two measures at most, as in demand,cost")),
        };
        if first == second {
            Err(refused("frontier", "its two measures are the same"))
        } else {
            Ok(Goal::from(first).against(second))
        }
    }

    fn profit(&self, Decided { table, .. }: Decided<'_>, costs: &Cost) -> Result<Measure, Error> {
        let costs = match costs {
            Cost::Each(cost) if cost.is_finite() => vec![*cost; table.len()],
            Cost::Each(cost) => return Err(refused("fixed_cost", format_args!("{cost} is not a finite number"))),
            Cost::Column(heading) => table.numbers(table.named(heading, "fixed cost")?, Expected::ANY)?,
        };
        Ok(Measure::Profit(self.unit_value.unwrap_or(1.0), costs))
    }

    fn measure(&self, rows: Decided<'_>, name: &str) -> Result<Measure, Error> {
        match (heading_key(name).as_str(), &self.fixed_cost) {
            ("revenue" | "demand", _) => Ok(Measure::Yield),
            ("share" | "marketshare" | "buyers" | "customers", _) => Ok(Measure::Share),
            ("count" | "products" | "sites", _) => Ok(Measure::Count),
            ("profit", Some(costs)) => self.profit(rows, costs),
            ("profit", None) => Err(refused("frontier", format_args!("a profit needs {}", option("fixed_cost")))),
            _ => rows.total(name),
        }
    }
}

impl Decided<'_> {
    fn total(self, heading: &str) -> Result<Measure, Error> {
        let (table, column) = (self.table, self.table.named(heading, "cost")?);
        let mut amounts = table.subset(0..self.new).numbers(column, Expected::ANY)?;
        amounts.extend(
            table
                .subset(self.new..table.len())
                .optional_numbers(column, Expected::ANY)?
                .into_iter()
                .map(Option::unwrap_or_default),
        );
        Ok(Measure::Cost(table.heading(column), amounts))
    }
}
