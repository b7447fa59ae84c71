//! A till's table of sales: a row per product and period, a row per item sold, or a pivot table.

use std::collections::{HashMap, HashSet};

use hyp::Budget;
use hyp_io::Error;
use hyp_io::mention::{column as naming, option};
use hyp_io::spelling::heading_key;
use hyp_models::fit::{Kinds, MissingRows, SalesFit, Scale, Till};
use hyp_table::{Expected, Labels, Reader, Role, Schema, Source, Table, look_like_periods, plain};
use serde::Deserialize;

use crate::Share;
use crate::error::exclude;

/// Several columns make one period. After the role's own name, the coarsest comes first.
const PERIOD: Role = &[
    "period",
    "year",
    "quarter",
    "month",
    "week",
    "week number",
    "week ending",
    "week commencing",
    "date",
    "day",
    "order date",
    "sale date",
    "transaction date",
    "invoice date",
    "created at",
    "timestamp",
    "datetime",
];
const PRODUCT: Role = &[
    "product",
    "product name",
    "lineitem name",
    "item name",
    "name",
    "sku",
    "item",
    "product id",
    "item id",
    "upc",
    "ean",
];
const UNITS: Role = &[
    "units",
    "units sold",
    "quantity",
    "qty",
    "sold",
    "items sold",
    "quantity sold",
    "lineitem quantity",
    "net quantity",
];
const STORE: Role = &["store", "store id", "store name", "store number", "shop", "branch", "outlet", "location"];
const SEGMENT: Role = &["segment"];
const AVAILABLE: Role = &["available", "availability", "in stock", "on offer", "offered", "listed"];
const VISITORS: Role = &["visitors", "footfall", "traffic"];
const PRICE: Role = &["price", "unit price", "lineitem price", "selling price"];
const PROMOTION: Role = &["promotion", "promo", "on promotion", "deal", "feature", "display"];

/// What a till does not record. Start from the default.
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TillOptions {
    /// The share of customers who buy when every product is on offer, such as 0.3 or 30%
    #[arg(long, value_name = "SHARE")]
    pub market_share: Option<Share>,

    /// In place of the market share, the columns period and visitors [default: the sales' own column visitors]
    #[arg(long, value_name = "FILE")]
    pub visitors: Option<Source>,

    /// What it means that a product has no row in a period; required where there are such gaps and no row is 0
    #[arg(long, value_name = "MEANING")]
    pub missing_rows: Option<MissingSales>,
}

/// What it means that a product has no row in a store and period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MissingSales {
    /// It was on offer, and did not sell
    Zero,
    /// It was on offer from its first sale to its last
    Listed,
    /// It was not on offer
    NotOffered,
}

impl TillOptions {
    pub(crate) fn given(&self) -> [(&'static str, bool); 3] {
        [
            ("market_share", self.market_share.is_some()),
            ("visitors", self.visitors.is_some()),
            ("missing_rows", self.missing_rows.is_some()),
        ]
    }
}

/// Sales that are ready to be fitted.
pub(crate) struct Sales {
    pub till: Till,
    pub file: String,
    scale: Scale,
    missing: MissingRows,
}

impl Sales {
    pub fn schemas() -> [Schema; 2] {
        [
            Schema::new("sales", vec![PERIOD, PRODUCT, UNITS, STORE, SEGMENT, AVAILABLE, VISITORS, PRICE, PROMOTION]),
            Schema::new("visitors", vec![PERIOD, VISITORS, STORE, SEGMENT]),
        ]
    }

    pub fn read(reader: &Reader<'_>, source: &Source, options: &TillOptions) -> Result<Self, Error> {
        exclude("visitors", &[("market_share", options.market_share.is_some() && options.visitors.is_some())])?;
        let [own, counted] = Self::schemas();
        let table = &long_form(reader.open(source, &own)?)?;
        let (periods, product_column) = (
            table.periods(&period_columns(table)?)?,
            table.label_column(PRODUCT)?.ok_or_else(|| table.lacks(PRODUCT[0]))?,
        );
        let mut till = Till::new(kinds(periods.labels), kinds(table.labels(product_column)?), Vec::new());
        for (own, role) in [(&mut till.stores, STORE), (&mut till.segments, SEGMENT)] {
            table
                .label_column(role)?
                .into_iter()
                .try_for_each(|column| table.labels(column).map(|labels| *own = kinds(labels)))?;
        }
        let is_certain = table.is_stated(PRODUCT) || heading_key(table.heading_text(product_column)) == PRODUCT[0];
        if !is_certain && till.products.names.len() == table.len() && till.periods.names.len() > 1 {
            let heading = table.heading(product_column);
            table.doubt(table.header_fault(format_args!(
                "no value repeats in {heading:?}, so it cannot be the product; the {}",
                table.advice(PRODUCT[0])
            )));
        }
        read_conditions(table, &mut till)?;
        let visitors = reader.optional(&options.visitors, &counted)?;
        let scale = match (options.market_share, &visitors) {
            (Some(share), _) => Some(Scale::MarketShare(share.checked("market_share")?)),
            (None, Some(own)) => Some(read_visitors(own, &till)?),
            (None, None) => table.has(VISITORS).then(|| read_visitors(table, &till)).transpose()?,
        };
        let (units, occasions) = (table.column(UNITS)?, occasions(&till));
        let is_fixed = |column| table.is_fixed_by(column, &till.products.rows) || table.is_fixed_by(column, &occasions);
        table.refuse_unused(
            "they vary within a product and within a period, so they may change what a row means",
            |column| !is_fixed(column),
        );
        till.units = read_units(table, units, &till.products.rows, &occasions)?;
        let missing = missing_rows(table, &till, options.missing_rows, periods.is_ordered);
        let unknown = || {
            table.file_fault(format_args!(
                "a till does not record who bought nothing; give {}, or counts of visitors",
                option("market_share")
            ))
        };
        Ok(Self { scale: scale.ok_or_else(unknown)?, till, file: table.file().to_owned(), missing })
    }

    /// Whether each product was on offer anywhere in the last period.
    pub fn last_offer(&self) -> Vec<bool> {
        let Till { periods, products, available, .. } = &self.till;
        let mut is_offered = vec![self.missing == MissingRows::Zero; products.names.len()];
        let last = periods.rows.iter().max();
        let rows = || (0..products.rows.len()).filter(|&row| periods.rows.get(row) == last);
        rows().for_each(|row| is_offered[products.rows[row] as usize] = false);
        rows().for_each(|row| is_offered[products.rows[row] as usize] |= available.get(row) != Some(&false));
        is_offered
    }

    /// The fit, and its notes.
    pub fn fit(&self, budget: &Budget) -> Result<(SalesFit, Vec<String>), crate::Error> {
        let fit = self.till.fit(&self.scale, self.missing, budget).map_err(crate::Error::in_file(&self.file))?;
        let notes = super::notes_in(&self.file, &fit.quality.notes);
        Ok((fit, notes))
    }
}

fn kinds(Labels { names, rows }: Labels) -> Kinds {
    Kinds { names, rows }
}

fn period_columns(table: &Table) -> Result<Vec<usize>, Error> {
    let mut columns = table.fitting(PERIOD);
    columns.sort_by_key(|&column| heading_key(table.heading_text(column)) != "year");
    columns.iter().for_each(|&column| table.claim(column, PERIOD[0]));
    if columns.is_empty() { Err(table.lacks(PERIOD[0])) } else { Ok(columns) }
}

/// A pivot table has products or periods across, and numbers under each.
fn long_form(table: Table) -> Result<Table, Error> {
    let kept = [PERIOD, PRODUCT, STORE, SEGMENT, VISITORS]
        .into_iter()
        .flat_map(|role| table.fitting(role).into_iter().map(move |column| (column, role)));
    let mut kept = Vec::from_iter(kept);
    if table.has(UNITS) || table.has(PERIOD) && table.has(PRODUCT) {
        return Ok(table);
    }
    let others = Vec::from_iter(table.unused().into_iter().filter(|column| kept.iter().all(|own| own.0 != *column)));
    let is_period = |column: &usize| look_like_periods([table.heading_text(*column)].into_iter());
    let is_by_period =
        !table.has(PERIOD) && (table.has(PRODUCT) || others.iter().filter(|own| is_period(own)).count() > 1);
    let (down, across) = if is_by_period { (PRODUCT, PERIOD) } else { (PERIOD, PRODUCT) };
    let first = table.first_column();
    let are_periods = || look_like_periods((0..table.len()).map(|row| table.text(row, first)));
    kept.extend((!table.has(down) && (is_by_period || are_periods())).then_some((first, down)));
    let is_spread = |column: &usize| kept.iter().all(|own| own.0 != *column) && table.is_numeric(*column);
    let spread = Vec::from_iter(
        others
            .into_iter()
            .filter(is_spread)
            .filter(|own| !is_by_period || is_period(own) || table.is_total_heading(*own)),
    );
    let mut seen = HashSet::new();
    let are_distinct =
        (0..table.len()).all(|row| seen.insert(Vec::from_iter(kept.iter().map(|own| table.text(row, own.0)))));
    if spread.len() < 2 || !are_distinct || kept.iter().all(|own| own.1 != down) {
        return Ok(table);
    }
    let long = table.unpivoted(&kept, &spread, [across, UNITS])?;
    table.refuse_unused("hold numbers, which may be sales", |column| table.is_numeric(column));
    Ok(long)
}

/// A number for each row, which those of one period, store and segment share.
fn occasions(till: &Till) -> Vec<u32> {
    let (mut known, mut last) = (HashMap::new(), None);
    let mut number = |row: usize| {
        let key = [&till.periods, &till.stores, &till.segments].map(|own| own.rows.get(row).copied());
        let next = known.len() as u32;
        // Neighbouring rows are mostly of one occasion.
        last.insert(last.filter(|(own, _)| *own == key).unwrap_or_else(|| (key, *known.entry(key).or_insert(next)))).1
    };
    (0..till.products.rows.len()).map(&mut number).collect()
}

/// With no column of units, a row is one item, provided that rows repeat as items would.
fn read_units(table: &Table, column: Option<usize>, products: &[u32], occasions: &[u32]) -> Result<Vec<f64>, Error> {
    let Some(column) = column else {
        let mut seen = HashSet::new();
        if products.iter().zip(occasions).all(|pair| seen.insert(pair)) {
            return Err(table.lacks(UNITS[0]));
        }
        table.note(table.header_fault("there is no column \"units\", so each row is one item sold"));
        return Ok(vec![1.0; table.len()]);
    };
    match table.sign(column) {
        Some(sign) => Err(table.header_fault(format_args!(
            "{:?} is in {sign}, so it does not count units; the {}",
            table.heading(column),
            table.advice(UNITS[0])
        ))),
        None => table.numbers(column, Expected::ANY),
    }
}

/// Whether each row's product was on offer, at what price, and with what promotions.
fn read_conditions(table: &Table, till: &mut Till) -> Result<(), Error> {
    if let Some(column) = table.column(AVAILABLE)? {
        till.available = if table.is_numeric(column) {
            table.numbers(column, Expected::ANY)?.into_iter().map(|own| own > 0.0).collect()
        } else {
            table.flags(column)?
        };
    }
    if let Some(column) = table.column(PRICE)? {
        // Tills write 0 where nothing was sold.
        let prices = table.optional_numbers(column, Expected::ANY)?.into_iter();
        till.prices = prices.map(|price| price.filter(|&own| own > 0.0).map_or(f32::NAN, |own| own as f32)).collect();
    }
    for column in table.fitting(PROMOTION) {
        table.claim(column, PROMOTION[0]);
        let strengths = match table.is_numeric(column) {
            true => table
                .optional_numbers(column, Expected("a number below 1e30", |own| own.abs() < 1e30))?
                .into_iter()
                .map(|own| own.unwrap_or(0.0) as f32)
                .collect(),
            false => table.flags(column)?.into_iter().map(f32::from).collect(),
        };
        till.promotions.push((table.heading(column), strengths));
    }
    Ok(())
}

fn missing_rows(table: &Table, till: &Till, stated: Option<MissingSales>, is_ordered: bool) -> MissingRows {
    let [zero, listed, absent] = ["zero", "listed", "not-offered"].map(|meaning| option("missing_rows").is(meaning));
    // A table that has rows for what did not sell has rows for all that was on offer.
    let lists_offers = till.units.contains(&0.0) || !till.available.is_empty();
    if let Some(gap) = (stated.is_none() && !lists_offers).then(|| till.first_gap()).flatten() {
        table.doubt(table.file_fault(format_args!(
            "{:?} has no row in {}, and no row is 0; say whether such a product did not sell ({zero}), was on offer from its first sale to its last ({listed}), or was not on offer ({absent})",
            gap.product, gap.place
        )));
    }
    if stated == Some(MissingSales::Listed) && !is_ordered {
        table.doubt(table.file_fault(format_args!(
            "{listed} needs the order of the periods; write them as numbers, or as dates like 2025-03-01"
        )));
    }
    let is_offered_to_all = matches!(stated, Some(MissingSales::Zero | MissingSales::Listed));
    if let Some(gap) =
        (!is_offered_to_all && till.segments.names.len() > 1).then(|| till.unknown_to_a_segment()).flatten()
    {
        let stores = table
            .fitting(SEGMENT)
            .first()
            .map(|&column| naming("sales.store", &table.heading(column)).to_string())
            .unwrap_or_default();
        table.doubt(table.file_fault(format_args!(
            "the segment {:?} has no row for {:?}, so its taste for that is unknown; if the segments are stores, give {stores}, and if it was on offer to them, add a row with 0 or give {zero}",
            gap.place, gap.product
        )));
    }
    match stated {
        Some(MissingSales::Zero) => MissingRows::Zero,
        Some(MissingSales::Listed) => MissingRows::Listed,
        _ => MissingRows::NotOffered,
    }
}

/// A period's count may stand on each of its rows, or on one.
fn read_visitors(table: &Table, till: &Till) -> Result<Scale, Error> {
    let column = table.required(VISITORS)?;
    let table = &table.filled(column);
    let among = |role: Role, kinds: &Kinds| match kinds.names.len() {
        1 if kinds.rows.is_empty() || !table.has(role) => Ok(vec![Some(0); table.len()]),
        _ => Ok::<_, Error>(
            table.labels(table.label_column(role)?.ok_or_else(|| table.lacks(role[0]))?)?.among(&kinds.names),
        ),
    };
    let periods = table.periods(&period_columns(table)?)?.labels.among(&till.periods.names);
    let (segments, stores, mut counts) = (among(SEGMENT, &till.segments)?, among(STORE, &till.stores)?, HashMap::new());
    for (row, count) in table.numbers(column, Expected::NON_NEGATIVE)?.into_iter().enumerate() {
        let (Some(segment), Some(period), Some(store)) = (segments[row], periods[row], stores[row]) else { continue };
        if let Some(other) = counts.insert([segment, period, store], count).filter(|&other| other != count) {
            return Err(table.fault(
                row,
                column,
                format_args!("an earlier row gives this period {} visitors", plain(other)),
            ));
        }
    }
    Ok(Scale::Visitors(counts))
}
