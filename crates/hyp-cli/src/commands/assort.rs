//! `hyp assort`.

use std::path::PathBuf;

use hyp_io::planning::{AssortmentOptions, AssortmentPlan, AssortmentTables, Bound, Rule, read_assortment_tables};

use super::planning::{GoalOptions, RuleOptions, Run, SaveOptions, ScaleOptions, TableOptions, total};
use crate::failure::Failure;
use crate::solving::{SolveOptions, seconds};

/// Choose the products with the greatest expected revenue under a mixed logit model
#[derive(clap::Args)]
pub struct Args {
    /// CSV or .xlsx with the columns product, revenue, and one of preference weights per segment
    #[arg(long, value_name = "FILE")]
    products: PathBuf,

    /// CSV or .xlsx with the columns segment, share and no_purchase; the weights may be here, in one column per product
    #[arg(long, value_name = "FILE", required_unless_present = "sales")]
    segments: Option<PathBuf>,

    /// Fit the segments and their weights to sales, with the columns period, product, units and an optional segment
    #[arg(long, value_name = "FILE", conflicts_with_all = ["segments", "utilities"])]
    sales: Option<PathBuf>,

    #[command(flatten)]
    scale: ScaleOptions,

    /// Choose one range for these stores, and each store's part of it; the columns are store and one per segment
    #[arg(long, value_name = "FILE")]
    stores: Option<PathBuf>,

    /// The preferences and no_purchase are utilities, to be exponentiated
    #[arg(long)]
    utilities: bool,

    /// Compare with the products that this column marks [default: current, if there is one]
    #[arg(long, value_name = "COLUMN")]
    current: Option<String>,

    /// The most time, within the time limit, for forcing each product in or out; 0 skips that [default: 10, or 0 with --frontier]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, conflicts_with = "stores")]
    what_if: Option<f64>,

    /// The most products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_products: Option<u32>,

    /// The fewest products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    min_products: Option<u32>,

    /// The most products in each store
    #[arg(long, value_name = "N", requires = "stores", help_heading = "Limits")]
    max_per_store: Option<u32>,

    /// The most that a numeric column may total in each store, such as space=40
    #[arg(long, value_name = "COLUMN=AMOUNT", value_parser = total, requires = "stores", help_heading = "Limits")]
    store_max: Vec<(String, f64)>,

    /// Rows with one product name are its candidate prices: offer at most one [default column: price]
    #[arg(long, value_name = "COLUMN", num_args = 0..=1, default_missing_value = "price", help_heading = "Limits")]
    one_price: Option<String>,

    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    goals: GoalOptions,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    save: SaveOptions,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let files = [&args.segments, &args.sales, &args.scale.visitors, &args.stores].map(Option::as_ref);
    let run = Run::prepare(&args.options, &args.save, [Some(&args.products)].into_iter().chain(files))?;
    run.deliver(&run.plan(args.read()?, args.goals.points, args.what_if)?)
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
        let counts = self.max_per_store.map(|count| Rule::Count(Bound::AtMost(count.into())));
        let totals = self.store_max.iter().map(|(column, most)| Rule::Total(column.clone(), Bound::AtMost(*most)));
        (options.store_rules, options.goals) = (counts.into_iter().chain(totals).collect(), self.goals.goals());
        let products = self.tables.open(&self.products)?;
        let tables = match (&self.sales, &self.segments) {
            (Some(sales), _) => AssortmentTables::from_sales(products, self.scale.open(sales, &self.tables)?),
            (None, segments) => AssortmentTables::new(
                products,
                self.tables.open(segments.as_ref().expect("clap requires it without --sales"))?,
            ),
        };
        let tables = self.tables.optional(&self.stores)?.into_iter().fold(tables, AssortmentTables::with_stores);
        Ok(read_assortment_tables(tables, &options)?)
    }
}
