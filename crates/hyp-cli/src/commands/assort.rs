//! `hyp assort`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use hyp::Choice;
use hyp_io::planning::{AssortmentOptions, AssortmentPlan, Bound, Rule, read_assortment};
use hyp_models::WhatIf;
use hyp_report::AssortmentReport;
use serde_json::{Map, Value, json};

use super::planning::{RuleOptions, Run, SaveOptions, TableOptions};
use crate::console;
use crate::failure::Failure;
use crate::solving::{SolveOptions, budget, seconds};

/// Choose the products with the greatest expected revenue under a mixed logit model
#[derive(clap::Args)]
pub struct Args {
    /// CSV or .xlsx with the columns product, revenue, and one of preference weights per segment
    #[arg(long, value_name = "FILE")]
    products: PathBuf,

    /// CSV or .xlsx with the columns segment, share and no_purchase
    #[arg(long, value_name = "FILE")]
    segments: PathBuf,

    /// The preferences and no_purchase are utilities, to be exponentiated
    #[arg(long)]
    utilities: bool,

    /// Compare with the products that this column marks [default: current, if there is one]
    #[arg(long, value_name = "COLUMN")]
    current: Option<String>,

    /// The most time, within the time limit, for forcing each product in or out; 0 skips that
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 10.0)]
    what_if: f64,

    /// The most products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_products: Option<u32>,

    /// The fewest products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    min_products: Option<u32>,

    /// Rows with one product name are its candidate prices: offer at most one [default column: price]
    #[arg(long, value_name = "COLUMN", num_args = 0..=1, default_missing_value = "price", help_heading = "Limits")]
    one_price: Option<String>,

    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    save: SaveOptions,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let mut run = Run::prepare(&args.options, &args.save, &[&args.products, &args.segments])?;
    let plan = args.read()?;
    plan.notices.iter().for_each(console::notice);
    let (problem, what_if_time) =
        (plan.model.problem(), budget(Some(args.what_if)).time_limit().unwrap_or(Duration::MAX));
    run.reserve_time(what_if_time);
    let (mut outcome, conflict) = run.solve(problem, plan.model.limits())?;
    let mut what_if = Vec::new();
    if let Some(choice) = outcome.best.choice() {
        if !what_if_time.is_zero() {
            what_if = run.what_if(problem, choice.selected(), what_if_time);
        }
        add_keys(&mut outcome.extra, &plan, choice, &what_if)?;
    }
    let report = AssortmentReport::new(&plan.model, &outcome.best)
        .with_product_count(plan.products)
        .with_current(plan.current.as_deref())
        .with_what_if(&what_if)
        .with_conflict(conflict.as_ref());
    let rows = |out: &mut dyn Write| write_rows(out, &plan, outcome.best.selected().unwrap_or_default());
    run.deliver(problem, &outcome, &report.to_text(hyp_io::printable), || report.to_html(&outcome.search()), rows)
}

impl Args {
    fn read(&self) -> Result<AssortmentPlan, Failure> {
        let mut options = AssortmentOptions::default();
        options.utilities = self.utilities;
        options.columns.clone_from(&self.tables.columns);
        options.price_column.clone_from(&self.one_price);
        options.current_column.clone_from(&self.current);
        options.rules = self.rules.rules([
            self.max_products.map(|count| Rule::Count(Bound::AtMost(count.into()))),
            self.min_products.map(|count| Rule::Count(Bound::AtLeast(count.into()))),
        ]);
        Ok(read_assortment(self.tables.open(&self.products)?, self.tables.open(&self.segments)?, &options)?)
    }
}

fn add_keys(
    keys: &mut Map<String, Value>,
    plan: &AssortmentPlan,
    choice: &Choice,
    what_if: &[WhatIf],
) -> Result<(), Failure> {
    let sales = plan.model.sales(choice.selected())?;
    keys.insert("purchase_probabilities".into(), json!(sales.purchase_probabilities()));
    keys.insert("no_purchase_shares".into(), json!(sales.no_purchase_shares()));
    if let Some(current) = &plan.current {
        let revenue = plan.model.sales(current)?.revenue();
        let gain = if current == choice.selected() { 0.0 } else { choice.objective() - revenue };
        keys.insert("current".into(), json!({ "objective": revenue, "gain": gain }));
    }
    let entry = |(product, answer): (usize, &WhatIf)| {
        let objective = answer.choice().map(Choice::objective);
        json!({
            "forced": if choice.selected().binary_search(&product).is_ok() { "out" } else { "in" },
            "objective": objective,
            "change": objective.map(|objective| objective - choice.objective()),
            "proved": answer.is_proved(),
        })
    };
    if !what_if.is_empty() {
        keys.insert("what_if".into(), what_if.iter().enumerate().map(entry).collect());
    }
    Ok(())
}

fn write_rows(out: &mut dyn Write, plan: &AssortmentPlan, offered: &[usize]) -> io::Result<()> {
    let sales = plan.model.sales(offered).map_err(io::Error::other)?;
    let probability = |&product: &usize| sales.purchase_probabilities()[product];
    let revenue = |product: &usize| probability(product) * plan.model.revenues()[*product];
    let results = [
        ("purchase_probability", offered.iter().map(probability).collect()),
        ("expected_revenue", offered.iter().map(revenue).collect()),
    ];
    plan.rows.write_csv(out, offered, &results)
}
