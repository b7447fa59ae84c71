//! Goals as a planner states them: by column and by name.

use std::str::FromStr;

use hyp_models::{Goal, Measure};

use super::Rule;
use super::table::{Expected, Table};
use crate::Error;
use crate::spelling::heading_key;

/// What a model is solved for, if not for the most revenue or demand. Start from the default.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Goals {
    /// Asks for the fewest products or sites that reach this share, from 0 to 1.
    pub target_share: Option<f64>,
    /// Makes that the cheapest by this column.
    pub cost: Option<String>,
    /// Asks for the most profit, with this cost for each product or site.
    pub fixed_cost: Option<FixedCost>,
    /// For profit: what a unit of demand is worth or, for an assortment, the number of customers. The default is 1.
    pub unit_value: Option<f64>,
    /// Columns of the segments' shares or the customers' demand, each a scenario.
    pub scenarios: Vec<String>,
    /// Asks for the frontier between two measures: `revenue` or `demand`, `share`, `profit`, `count`, or a column whose total
    /// should be low. One name is set against the goal, and none takes the usual pair.
    pub frontier: Option<Vec<String>>,
}

/// What it costs to have one product or site. It parses from a number or a heading.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FixedCost {
    /// The same for all.
    Each(f64),
    /// As this column says.
    Column(String),
}

impl FromStr for FixedCost {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(text.trim().parse().map_or_else(|_| Self::Column(text.trim().to_owned()), Self::Each))
    }
}

/// Reads a share written as `0.4` or `40%`.
pub fn parse_share(text: &str) -> Result<f64, &'static str> {
    let text = text.trim();
    // The exponent moves the point without rounding, so that 7% is the float 0.07.
    let value = text.strip_suffix('%').map_or_else(|| text.parse(), |percent| format!("{}e-2", percent.trim()).parse());
    value
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a share from 0 to 1, written like 0.4 or 40%")
}

impl Goals {
    /// The floor of the target, and then the `rules`.
    pub(super) fn with_target(&self, rules: &[Rule]) -> Vec<Rule> {
        self.target_share.map(Rule::Share).into_iter().chain(rules.iter().cloned()).collect()
    }

    /// `table` holds the products or the candidate sites. `usual` is what the model's own yield is set against.
    pub(super) fn resolve(&self, table: &Table, usual: &str) -> Result<Goal, Error> {
        let fault = |option: &str, cause: &str| Err(Error::new(cause).at(option));
        let goal = match (self.target_share, &self.fixed_cost, &self.cost) {
            (Some(_), Some(_), _) => {
                return fault(
                    "--target-share",
                    "it does not go with --fixed-cost; for a floor under a profit, give --min-share",
                );
            }
            (None, _, Some(_)) => return fault("--cost", "it needs --target-share; for a profit, give --fixed-cost"),
            (_, None, _) if self.unit_value.is_some() => return fault("--unit-value", "it needs --fixed-cost"),
            (Some(_), None, None) => Measure::Count,
            (Some(_), None, Some(heading)) => total(table, heading)?,
            (None, Some(costs), None) => self.profit(table, costs)?,
            (None, None, None) => Measure::Yield,
        };
        let Some(names) = &self.frontier else { return Ok(goal.into()) };
        let named = |name: &String| self.measure(table, name);
        let (first, second) = match &names[..] {
            [] if goal == Measure::Yield => (goal, self.measure(table, usual)?),
            [] => (goal, Measure::Share),
            [second] => (goal, named(second)?),
            [first, second] => (named(first)?, named(second)?),
            _ => return fault("--frontier", "it takes two measures at most, as in demand,cost"),
        };
        if first == second {
            return fault("--frontier", "its two measures are the same");
        }
        Ok(Goal::from(first).against(second))
    }

    fn profit(&self, table: &Table, costs: &FixedCost) -> Result<Measure, Error> {
        let costs = match costs {
            FixedCost::Each(cost) if cost.is_finite() => vec![*cost; table.len()],
            FixedCost::Each(cost) => {
                return Err(Error::new(format_args!("{cost} is not a finite number")).at("--fixed-cost"));
            }
            FixedCost::Column(heading) => table.numbers(table.required(&[heading])?, Expected::ANY)?,
        };
        if self.unit_value.is_none() {
            table.notify(Error::new("with no --unit-value, the fixed costs are set against the revenue per customer or the demand as they are"));
        }
        Ok(Measure::Profit(self.unit_value.unwrap_or(1.0), costs))
    }

    fn measure(&self, table: &Table, name: &str) -> Result<Measure, Error> {
        match (heading_key(name).as_str(), &self.fixed_cost) {
            ("revenue" | "demand", _) => Ok(Measure::Yield),
            ("share" | "marketshare" | "buyers" | "customers", _) => Ok(Measure::Share),
            ("count" | "products" | "sites", _) => Ok(Measure::Count),
            ("profit", Some(costs)) => self.profit(table, costs),
            ("profit", None) => Err(Error::new("a profit needs --fixed-cost").at("--frontier")),
            _ => total(table, name),
        }
    }
}

fn total(table: &Table, heading: &str) -> Result<Measure, Error> {
    let column = table.required(&[heading])?;
    Ok(Measure::Cost(table.heading(column), table.numbers(column, Expected::ANY)?))
}
