//! A till's table of sales, and the tables that its fit makes.

use std::collections::HashMap;

use hyp_models::Segment;
use hyp_models::fit::{Sale, SalesFit, Scale, Till};

use super::assortment::{self, ID, PRODUCT};
use super::segments::{self, Segments};
use super::table::{Columns, Expected, Layout, Notices, Role, Table, plain};
use super::{Frame, Rows, TableInput};
use crate::Error;
use crate::spelling::{NameIndex, heading_key, tidy, value_key};

const PERIOD: Role = &["period", "week", "day", "date", "month"];
const UNITS: Role = &["units", "units sold", "quantity", "qty", "sold", "sales"];
const SEGMENT: Role = &["segment"];
const VISITORS: Role = &["visitors", "footfall", "traffic"];
const PRICE: Role = &["price", "unit price"];

/// The one segment of a table that names none.
const EVERYONE: &str = "all";

/// What a till recorded, and what tells how many bought nothing.
#[must_use]
pub struct SalesTables {
    sales: TableInput,
    visitors: Option<TableInput>,
    market_share: Option<f64>,
}

impl SalesTables {
    /// `period`, `product`, `units` and an optional `segment`. A column `visitors` can replace the market share.
    pub fn new(sales: impl Into<TableInput>) -> Self {
        Self { sales: sales.into(), visitors: None, market_share: None }
    }

    /// The share of customers who buy when every product is on offer.
    pub fn with_market_share(self, share: f64) -> Self {
        Self { market_share: Some(share), ..self }
    }

    /// In place of the market share: `period`, `visitors`, and `segment` if the sales have one.
    pub fn with_visitors(self, visitors: impl Into<TableInput>) -> Self {
        Self { visitors: Some(visitors.into()), ..self }
    }
}

/// A fit of sales, with the two tables of an assortment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FittedSales {
    /// The weights and their quality.
    pub fit: SalesFit,
    /// The products, with one column of weights per segment.
    pub products: Frame,
    /// `segment`, `share` and `no_purchase`.
    pub segments: Frame,
    /// What was assumed or left out.
    pub notices: Vec<String>,
}

pub(super) fn layouts() -> [Layout; 2] {
    [
        Layout::new("sales", vec![PERIOD, PRODUCT, UNITS, SEGMENT, VISITORS, PRICE]),
        Layout::new("visitors", vec![PERIOD, VISITORS, SEGMENT]),
    ]
}

/// Fits preference weights. A table of `products` lends the result its rows and columns. `columns` names those with unusual
/// headings.
pub fn fit_sales(
    tables: SalesTables,
    products: Option<TableInput>,
    columns: &[(String, String)],
) -> Result<FittedSales, Error> {
    let (notices, own, product_layout) = (Notices::default(), layouts(), assortment::layout());
    let columns = Columns::new(columns, &[&own[0], &own[1], &product_layout])?;
    let products = products.map(|input| input.read(&product_layout, &columns, &notices)).transpose()?;
    let (fit, sales) = fit(tables, &columns, &notices)?;
    columns.check_found()?;
    let (mut frame, places) = match &products {
        Some(table) => {
            let column = assortment::name_column(table, false)?;
            let rows: Vec<usize> = (0..table.len()).collect();
            (Rows::new(table, Some(column)).to_frame(&rows), places(&fit, table, &table.distinct_names(column)?))
        }
        None => (own_products(&fit, &sales)?, (0..fit.products.len()).map(Some).collect()),
    };
    for own in &fit.segments {
        if [PRODUCT[0], "revenue"].contains(&heading_key(&own.name).as_str()) {
            return Err(sales
                .file_fault(format_args!("the segment {:?} would head a column that is taken; rename it", own.name)));
        }
        frame = frame.with(&own.name, arranged(&own.weights, &places));
    }
    let segments = Frame::default()
        .with("segment", fit.segments.iter().map(|own| own.name.as_str()))
        .with("share", fit.segments.iter().map(|own| own.share))
        .with("no_purchase", fit.segments.iter().map(|_| 1.0));
    Ok(FittedSales { fit, products: frame, segments, notices: notices.to_vec() })
}

/// The products' names and, if the sales have prices, their means as the revenues.
fn own_products(fit: &SalesFit, sales: &Table) -> Result<Frame, Error> {
    let frame = Frame::default().with("product", fit.products.iter().map(String::as_str));
    let Some(column) = sales.column(PRICE)?.filter(|&column| sales.silenced().numbers(column, Expected::ANY).is_ok())
    else {
        return Ok(frame);
    };
    let (products, mut totals) = (Labels::of(sales, sales.required(PRODUCT)?)?, vec![(0.0, 0.0); fit.products.len()]);
    for (&product, price) in products.rows.iter().zip(sales.numbers(column, Expected::ANY)?) {
        let (sum, count) = &mut totals[product as usize];
        (*sum, *count) = (*sum + price, *count + 1.0);
    }
    Ok(frame.with("revenue", totals.into_iter().map(|(sum, count)| sum / count)))
}

/// The fit, and the table of sales.
pub(super) fn fit(tables: SalesTables, columns: &Columns, notices: &Notices) -> Result<(SalesFit, Table), Error> {
    let layouts = layouts();
    let sales = tables.sales.read(&layouts[0], columns, notices)?;
    let (periods, products) =
        (Labels::of(&sales, sales.required(PERIOD)?)?, Labels::of(&sales, sales.required(PRODUCT)?)?);
    let segments = sales.column(SEGMENT)?.map(|column| Labels::of(&sales, column)).transpose()?;
    let units = sales.numbers(sales.required(UNITS)?, Expected::ANY)?;
    let segment = |row: usize| segments.as_ref().map_or(0, |own| own.rows[row]);
    let rows = units
        .into_iter()
        .enumerate()
        .map(|(row, units)| Sale::new(periods.rows[row], products.rows[row], segment(row), units))
        .collect();
    let scale = match (tables.market_share, tables.visitors) {
        (Some(_), Some(_)) => return Err(Error::new("give it or the visitors, not both").at("--market-share")),
        (Some(share), None) => Scale::MarketShare(share),
        (None, Some(input)) => visitors(&input.read(&layouts[1], columns, notices)?, &periods, segments.as_ref())?,
        (None, None) if sales.column(VISITORS)?.is_some() => visitors(&sales, &periods, segments.as_ref())?,
        (None, None) => {
            return Err(sales
                .file_fault("a till does not record who bought nothing; give --market-share, or counts of visitors"));
        }
    };
    let segments = segments.map_or_else(|| vec![EVERYONE.to_owned()], |own| own.names);
    let fit = Till::new(periods.names, products.names, segments, rows).and_then(|till| till.fit(&scale));
    let fit = fit.map_err(|error| sales.file_fault(error.to_string().trim_start_matches("sales: ")))?;
    fit.quality.notices.iter().for_each(|notice| sales.notify(sales.file_fault(notice)));
    Ok((fit, sales))
}

/// A period's count may stand on each of its rows, or on one.
fn visitors(table: &Table, periods: &Labels, segments: Option<&Labels>) -> Result<Scale, Error> {
    let column = table.required(VISITORS)?;
    let table = &table.filled(column);
    let find = |labels: &Labels, role| -> Result<Vec<Option<u32>>, Error> {
        let own = Labels::of(table, table.required(role)?)?;
        let known: Vec<_> = own.names.iter().map(|name| labels.indices.get(&value_key(name)).copied()).collect();
        Ok(own.rows.iter().map(|&index| known[index as usize]).collect())
    };
    let (periods, segments) = (find(periods, PERIOD)?, segments.map(|own| find(own, SEGMENT)).transpose()?);
    let mut counts = HashMap::new();
    for (row, count) in table.numbers(column, Expected::NON_NEGATIVE)?.into_iter().enumerate() {
        let key = segments.as_ref().map_or(Some(0), |own| own[row]).zip(periods[row]);
        if let Some(other) = key.and_then(|key| counts.insert(key, count)).filter(|&other| other != count) {
            return Err(table.fault(
                row,
                column,
                format_args!("an earlier row gives this period {} visitors", plain(other)),
            ));
        }
    }
    Ok(Scale::Visitors(counts))
}

/// A column's distinct values, in order of appearance.
struct Labels {
    names: Vec<String>,
    /// By [`value_key`].
    indices: HashMap<String, u32>,
    /// Each row's.
    rows: Vec<u32>,
}

impl Labels {
    fn of(table: &Table, column: usize) -> Result<Self, Error> {
        let (mut labels, mut seen) = (
            Self { names: Vec::new(), indices: HashMap::new(), rows: Vec::with_capacity(table.len()) },
            HashMap::new(),
        );
        for row in 0..table.len() {
            let text = Some(table.text(row, column)).filter(|text| !text.is_empty());
            let text = text.ok_or_else(|| table.fault(row, column, "expected a name, found an empty cell"))?;
            let index = *seen.entry(text).or_insert_with(|| {
                *labels.indices.entry(value_key(text)).or_insert_with(|| {
                    labels.names.push(tidy(text));
                    labels.names.len() as u32 - 1
                })
            });
            labels.rows.push(index);
        }
        Ok(labels)
    }
}

/// For each row of the products table, its place in the fit. They are matched by names or by ids, whichever fit more.
pub(super) fn places(fit: &SalesFit, table: &Table, names: &[String]) -> Vec<Option<usize>> {
    let sold = NameIndex::new(&fit.products);
    let ids = table
        .every_column(ID)
        .into_iter()
        .rev()
        .map(|column| (0..table.len()).map(|row| sold.find(table.text(row, column))).collect());
    let matches = ids.chain([names.iter().map(|name| sold.find(name)).collect::<Vec<_>>()]);
    let places = matches.max_by_key(|places| places.iter().flatten().count()).unwrap_or_default();
    let listed = |mut names: Vec<&String>| {
        let more = Some(names.len().saturating_sub(1)).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
        names.truncate(1);
        names.pop().map(|name| format!("{name:?}{}", more.unwrap_or_default()))
    };
    let mut is_listed = vec![false; fit.products.len()];
    places.iter().flatten().for_each(|&place| is_listed[place] = true);
    if let Some(new) =
        listed(names.iter().zip(&places).filter(|(_, place)| place.is_none()).map(|(name, _)| name).collect())
    {
        table.notify(table.file_fault(format_args!(
            "the sales have no row for {new}, which therefore cannot be weighed and count as never bought"
        )));
    }
    if let Some(gone) =
        listed(fit.products.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed).map(|(name, _)| name).collect())
    {
        table.notify(table.file_fault(format_args!("the sales also have {gone}, which are fitted but not offered")));
    }
    places
}

fn arranged(weights: &[f64], places: &[Option<usize>]) -> Vec<f64> {
    places.iter().map(|place| place.map_or(0.0, |place| weights[place])).collect()
}

/// The fit's segments with these weights, for the rows of a products table.
pub(super) fn weighted<'a>(
    fit: &SalesFit,
    weights: impl Iterator<Item = &'a Vec<f64>>,
    places: &[Option<usize>],
) -> Vec<Segment> {
    fit.segments
        .iter()
        .zip(weights)
        .map(|(own, weights)| Segment::from_weights(own.share, 1.0, arranged(weights, places)).with_name(&own.name))
        .collect()
}

pub(super) fn segments(fit: &SalesFit, sales: &Table, places: &[Option<usize>]) -> Result<Segments, Error> {
    let names: Vec<String> = fit.segments.iter().map(|own| own.name.clone()).collect();
    Ok(Segments {
        table: sales.derived(
            &segments::layout(),
            std::iter::once(vec!["segment".into()]).chain(names.iter().map(|name| vec![name.clone()])),
        )?,
        shares: fit.segments.iter().map(|own| own.share).collect(),
        segments: weighted(fit, fit.segments.iter().map(|own| &own.weights), places),
        names,
        taken: Vec::new(),
    })
}
