//! Which products to offer: in one store, or as a range that several share.

mod chain;
mod explain;
pub(crate) mod products;
mod range;
pub(crate) mod segments;
mod stores;

use hyp_io::mention::option;
use hyp_models::Assortment;
use hyp_table::{Expected, Pair, Reader, Reading, Source};
use serde::Deserialize;

pub(crate) use explain::Offer;

use crate::error::{exclude, need, refused, required};
use crate::evaluation::Rows;
use crate::fit::{Sales, TillOptions};
use crate::goals::Decided;
use crate::rules::{Bound, free_column};
use crate::{Error, Goals, Limits, Model, Question};
use products::{CURRENT, Products, REVENUE};
use range::{Preferences, Range};

/// Choose the products with the greatest expected revenue under a mixed logit model
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Assort {
    /// The columns product, revenue, and one of preference weights per segment
    #[arg(long, value_name = "FILE", required = true)]
    pub products: Option<Source>,

    /// The columns segment, share and no_purchase; the weights may be here, in one column per product
    #[arg(long, value_name = "FILE")]
    pub segments: Option<Source>,

    /// Fit the segments and their weights to sales, with the columns period, product and units
    #[arg(long, value_name = "FILE")]
    pub sales: Option<Source>,

    /// How to read the sales.
    #[command(flatten)]
    #[serde(flatten)]
    pub till: TillOptions,

    /// Choose one range for these stores, and each store's part of it; the columns are store and one per segment
    #[arg(long, value_name = "FILE")]
    pub stores: Option<Source>,

    /// The preferences and no_purchase are utilities, to be exponentiated
    #[arg(long)]
    pub utilities: bool,

    /// Compare with the products that this column marks [default: current, or else the last period of the sales]
    #[arg(long, value_name = "COLUMN")]
    pub current: Option<String>,

    /// The most products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_products: Option<u32>,

    /// The fewest products to offer
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub min_products: Option<u32>,

    /// The most products in each store
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_per_store: Option<u32>,

    /// The most that a numeric column may total in each store, such as space=40
    #[arg(long, value_name = "COLUMN=AMOUNT", help_heading = "Limits")]
    pub store_max: Vec<Pair<f64>>,

    /// Rows with one product name are its candidate prices: offer at most one [default column: price]
    #[arg(long, value_name = "COLUMN", num_args = 0..=1, default_missing_value = "price", help_heading = "Limits")]
    pub one_price: Option<String>,

    /// Limits by column and by name. With stores, they are on the range.
    #[command(flatten)]
    #[serde(flatten)]
    pub limits: Limits,

    /// The goal and the scenarios.
    #[command(flatten)]
    #[serde(flatten)]
    pub goals: Goals,

    /// How to read the tables.
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: Reading,
}

impl Question for Assort {
    type Read = Model;

    fn read(&self) -> Result<Model, Error> {
        self.check()?;
        let mut schemas = vec![products::schema()];
        schemas.extend(if self.sales.is_some() { Vec::from(Sales::schemas()) } else { vec![segments::schema()] });
        schemas.extend(self.stores.is_some().then(stores::schema));
        let (range, record) = self.reading.read(&Vec::from_iter(&schemas), |reader| self.range(reader))?;
        Ok(range.into_model(record))
    }
}

impl Assort {
    fn check(&self) -> Result<(), hyp_io::Error> {
        if self.sales.is_some() {
            exclude(
                "sales",
                &[
                    ("segments", self.segments.is_some()),
                    ("utilities", self.utilities),
                    ("scenarios", !self.goals.scenarios.is_empty()),
                ],
            )?;
        } else {
            need("sales", &self.till.given())?;
        }
        if self.stores.is_none() {
            need(
                "stores",
                &[("max_per_store", self.max_per_store.is_some()), ("store_max", !self.store_max.is_empty())],
            )?;
        }
        match self.goals.fixed_cost.is_some() && self.goals.unit_value.is_none() && self.goals.target_share.is_none() {
            true => Err(refused(
                "fixed_cost",
                format_args!("revenue is per customer, so give their number with {}", option("market_size")),
            )),
            false => Ok(()),
        }
    }

    fn range(&self, reader: &Reader<'_>) -> Result<Range, hyp_io::Error> {
        let products = Products::read(
            reader.open(required("products", &self.products)?, &products::schema())?,
            self.one_price.as_deref(),
        )?;
        let table = &products.table;
        let revenues = table.numbers(table.required(REVENUE)?, Expected::ANY)?;
        let (segments, preferences) = match (&self.sales, &self.segments) {
            (Some(source), _) => {
                let sales = Sales::read(reader, source, &self.till)?;
                let (places, prices) = (products.places(&sales)?, products.prices(&sales)?);
                (
                    segments::Segments::of_sales(table, &sales)?,
                    Preferences::Fitted { sales: Box::new(sales), places, prices },
                )
            }
            (None, Some(source)) => {
                let may_lack_shares = self.stores.is_some() || !self.goals.scenarios.is_empty();
                let (segments, own) = segments::read(
                    reader.open(source, &segments::schema())?,
                    &products,
                    self.utilities,
                    may_lack_shares,
                )?;
                (segments, Preferences::Given(own))
            }
            (None, None) => return Err(refused("segments", format_args!("give this, or {}", option("sales")))),
        };
        let (mut candidates, one_price) = products.candidates()?;
        candidates.population = Some(&segments.table);
        let counts =
            [self.max_products.map(f64::from).map(Bound::AtMost), self.min_products.map(f64::from).map(Bound::AtLeast)];
        let mut limits = Vec::from_iter(candidates.floor("target_share", self.goals.target_share)?);
        limits.extend(
            counts
                .into_iter()
                .flatten()
                .map(|bound| bound.count("product"))
                .chain(candidates.limits(&self.limits)?)
                .chain(one_price),
        );
        let current = self
            .current
            .as_ref()
            .map_or_else(|| free_column(table, CURRENT), |heading| table.named(heading, CURRENT[0]).map(Some))?;
        let stores = reader.optional(&self.stores, &stores::schema().with_headings(segments.names.iter()))?;
        let last_offer = match &preferences {
            Preferences::Fitted { sales, places, .. }
                if current.is_none() && stores.is_none() && self.one_price.is_none() =>
            {
                let is_offered = sales.last_offer();
                Some((0..places.len()).filter(|&row| places[row].is_some_and(|own| is_offered[own])).collect())
            }
            _ => None,
        };
        let mut builder = Assortment::builder(revenues).product_names(&products.variables);
        builder = builder.goal(self.goals.resolve(Decided { table, new: table.len() }, "share")?);
        for heading in &self.goals.scenarios {
            let column = segments.table.named(heading, "scenario")?;
            builder = builder.scenario(segments.table.heading(column), segments::shares(&segments.table, column)?);
        }
        Ok(Range {
            builder,
            limits,
            preferences,
            stores: stores.map(|own| stores::read(&own, &segments, &candidates, self)).transpose()?,
            compared: candidates.compared(&self.limits)?,
            offer: Offer {
                rows: Some(Rows(table.clone(), Some(products.name_column))),
                is_current_from_sales: last_offer.is_some(),
                current: current.map(|column| table.marked(column)).transpose()?.or(last_offer),
                products: Some(candidates.names.len() - table.len()).filter(|&shared| shared > 0),
            },
            has_prices: self.one_price.is_some(),
            file: table.file().to_owned(),
        })
    }
}
