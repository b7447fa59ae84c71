//! Four plans from the tables in `testdata`, each printed as one line of JSON.
//!
//!     cargo run -p hyp-plan --example plans

use std::path::Path;

use hyp_plan::tables::{
    AssortmentOptions, AssortmentTables, Bound, ConjointOptions, ConjointTables, Error, Input, LocationOptions,
    LocationTables, Rule, SalesTables, read_assortment_tables, read_conjoint, read_location,
};
use hyp_plan::{Model, Request, plan};

fn table(name: &str) -> Result<Input, Error> {
    Input::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(name))
}

/// From till data to at most four products, which 60% of customers must buy from.
fn from_sales() -> Result<Model, Error> {
    let tables =
        AssortmentTables::from_sales(table("assort/products.csv")?, SalesTables::new(table("assort/sales.csv")?));
    let mut options = AssortmentOptions::default();
    options.rules = vec![Rule::Count(Bound::AtMost(4.0)), Rule::Share(0.6)];
    Ok(read_assortment_tables(tables, &options)?.into())
}

/// The best worst case over three values of β.
fn under_doubt() -> Result<Model, Error> {
    let mut options = LocationOptions::default();
    (options.rules, options.betas) = (vec![Rule::Count(Bound::Exactly(2.0))], vec![0.3, 1.0, 2.0]);
    Ok(read_location(town()?, &options)?.into())
}

/// A target that cannot be reached.
fn out_of_reach() -> Result<Model, Error> {
    let mut options = LocationOptions::default();
    (options.rules, options.goals.target_share) = (vec![Rule::Count(Bound::AtMost(3.0))], Some(0.7));
    Ok(read_location(town()?, &options)?.into())
}

/// The trade-off between a line's share and its profit.
fn product_line() -> Result<Model, Error> {
    let tables = ConjointTables::new(table("conjoint/part-worths.csv")?, table("conjoint/levels.csv")?);
    let mut options = ConjointOptions::default();
    (options.rules, options.frontier) = (vec![Rule::Count(Bound::AtMost(2.0))], true);
    Ok(read_conjoint(tables.with_rivals(table("conjoint/rivals.csv")?), &options)?.into())
}

fn town() -> Result<LocationTables, Error> {
    Ok(LocationTables::new(
        table("locate/customers.csv")?,
        table("locate/sites.csv")?,
        table("locate/competitors.csv")?,
    ))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut request = Request::default();
    request.settings.threads = Some(1);
    for model in [from_sales()?, under_doubt()?, out_of_reach()?, product_line()?] {
        println!("{}", plan(model, &request)?.to_json());
    }
    Ok(())
}
