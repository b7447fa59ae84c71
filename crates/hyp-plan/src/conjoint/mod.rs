//! Which line of products to design, from a conjoint study.

mod design;
mod explain;
mod headings;
mod line;
mod worths;

use hyp_table::{Reading, Source};
use serde::Deserialize;

use crate::error::{need, required};
use crate::values::amount;
use crate::{Error, Limits, Model, Question};
use design::Design;
use line::Line;

/// Design the line of products with the most share or profit, from a conjoint study
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Conjoint {
    /// A row per respondent and a column per level, and optional columns none and weight
    #[arg(long, value_name = "FILE", required = true)]
    pub part_worths: Option<Source>,

    /// The columns attribute and level, and optionally price and cost
    #[arg(long, value_name = "FILE", required = true)]
    pub levels: Option<Source>,

    /// Levels that may not be combined: a column per attribute, where an empty cell is any level
    #[arg(long, value_name = "FILE")]
    pub forbidden: Option<Source>,

    /// The products that are on the market in any case: a column per attribute
    #[arg(long, value_name = "FILE")]
    pub rivals: Option<Source>,

    /// The most products in the line
    #[arg(long, short = 'k', value_name = "K", required = true)]
    pub products: Option<u32>,

    /// What a level with no column is worth; required where there is one
    #[arg(long)]
    pub coding: Option<Coding>,

    /// What to maximise [default: share, or profit with a fixed cost]
    #[arg(long)]
    pub goal: Option<LineGoal>,

    /// Added to the prices of a product's levels
    #[arg(long, value_name = "AMOUNT")]
    pub base_price: Option<f64>,

    /// Added to the costs of a product's levels
    #[arg(long, value_name = "AMOUNT")]
    pub base_cost: Option<f64>,

    /// What it costs to have one product in the line
    #[arg(long, value_name = "AMOUNT")]
    pub fixed_cost: Option<f64>,

    /// With a fixed cost, the number of customers that the respondents stand for
    #[arg(long, value_name = "N")]
    pub market_size: Option<f64>,

    /// List the trade-off between share and profit
    #[arg(long)]
    pub frontier: bool,

    /// Limits on a table with a column per attribute and `total_price`, `unit_cost` and `margin`.
    #[command(flatten)]
    #[serde(flatten)]
    pub limits: Limits,

    /// How to read the tables.
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: Reading,
}

/// What a level with no column is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Coding {
    /// 0
    Dummy,
    /// Minus the sum of the attribute's other levels
    Effects,
}

/// What a line is designed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineGoal {
    /// The share of respondents who choose one of the line
    Share,
    /// The expected margin per respondent or, with a fixed cost, the whole market's less those costs
    Profit,
}

impl Question for Conjoint {
    type Read = Model;

    fn read(&self) -> Result<Model, Error> {
        let amounts = [
            ("base_price", self.base_price),
            ("base_cost", self.base_cost),
            ("fixed_cost", self.fixed_cost),
            ("market_size", self.market_size),
        ];
        amounts.into_iter().try_for_each(|(field, value)| amount(field, value).map(drop))?;
        need("market_size", &[("fixed_cost", self.fixed_cost.is_some() && self.market_size.is_none())])?;
        need("fixed_cost", &[("market_size", self.fixed_cost.is_none() && self.market_size.is_some())])?;
        let products = *required("products", &self.products)? as usize;
        let (line, record) = self.reading.read(&[&design::schema(), &worths::schema(None)], |reader| {
            let design = Design::read(reader.open(required("levels", &self.levels)?, &design::schema())?, self)?;
            let table = reader.open(required("part_worths", &self.part_worths)?, &worths::schema(Some(&design)))?;
            let mut study = worths::read(&table, &design, self)?;
            if let Some(table) = reader.optional(&self.forbidden, &design.schema("combinations"))? {
                study.model.forbidden = design.forbidden(&table)?;
            }
            let rivals = reader
                .optional(&self.rivals, &design.schema("rivals"))?
                .map(|table| design.rivals(&table, &study.linear))
                .transpose()?;
            let (rivals, own): (Vec<_>, Vec<_>) = rivals.into_iter().flatten().unzip();
            study.model.rivals = own;
            Line::new(design, study, rivals, products, self)
        })?;
        Ok(line.into_model(record))
    }
}

impl Conjoint {
    fn is_for_profit(&self) -> bool {
        self.goal.map_or(self.fixed_cost.is_some(), |goal| goal == LineGoal::Profit)
    }
}
