//! The tables of products and of segments.

use std::collections::HashMap;

use hyp_models::{Assortment, Limit, Segment};

use super::rules::Candidates;
use super::table::{Columns, Expected, Layout, Notices, Role, Table, plain};
use super::{Rows, Rule, TableInput};
use crate::Error;

const PRODUCT: Role = &["product", "product name", "name", "sku", "item"];
const ID: Role = &["id", "sku", "product id", "item id", "code", "ean", "upc", "gtin", "barcode", "item", "product"];
const REVENUE: Role = &["revenue"];
const SEGMENT: Role = &["segment", "segment name", "name"];
const SHARE: Role = &["share"];
const NO_PURCHASE: Role = &["no_purchase"];

const WEIGHT: Expected = Expected("a weight of 0 or more (for utilities, use --utilities)", Expected::NON_NEGATIVE.1);
const NO_PURCHASE_WEIGHT: Expected =
    Expected("a weight above 0 (for utilities, use --utilities)", |value| value.is_finite() && value > 0.0);
const UTILITY: Expected = Expected("a utility, or -inf for never", |value| value < f64::INFINITY);

/// How to read the tables of an assortment. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AssortmentOptions {
    /// The preferences, `no_purchase` included, are utilities instead of weights.
    pub utilities: bool,
    /// The limits.
    pub rules: Vec<Rule>,
    /// Rows with one product name are its candidate prices, given in this column, and at most one is chosen.
    pub price_column: Option<String>,
    /// The column that marks the current assortment. The default is `current`, if there is one.
    pub current_column: Option<String>,
    /// Names the columns that have unusual headings: each a role such as `revenue` or `segments.name`, and a heading.
    pub columns: Vec<(String, String)>,
}

/// An assortment model, with what else its tables said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AssortmentPlan {
    /// One product per row of the products table, and one named segment per row of the segments table.
    pub model: Assortment,
    /// The products marked as the current assortment.
    pub current: Option<Vec<usize>>,
    /// How many products there are. With a price column, that is fewer than the rows.
    pub products: usize,
    /// The rows of the products table.
    pub rows: Rows,
    /// What was assumed or left out.
    pub notices: Vec<String>,
}

/// Reads products (`product`, `revenue`, a column per segment) and segments (`segment`, `share`, `no_purchase`).
pub fn read_assortment(
    products: impl Into<TableInput>,
    segments: impl Into<TableInput>,
    options: &AssortmentOptions,
) -> Result<AssortmentPlan, Error> {
    let notices = Notices::default();
    let product_layout = Layout::new("products", vec![PRODUCT, ID, REVENUE, &["current"], &["keep"], &["drop"]]);
    let segment_layout = Layout::new("segments", vec![SEGMENT, SHARE, NO_PURCHASE]);
    let columns = Columns::new(&options.columns, &[&product_layout, &segment_layout])?;
    let products = products.into().read(&product_layout, &columns, &notices)?;
    let segments = segments.into().read(&segment_layout, &columns, &notices)?;
    let (name_column, revenue_column) = (name_column(&products, options)?, products.required(REVENUE)?);
    let (candidates, mut limits) = candidates(&products, name_column, options)?;
    let revenues = products.numbers(revenue_column, Expected::ANY)?;
    let (segments, taken) = read_segments(&segments, &products, [name_column, revenue_column], options.utilities)?;
    limits.splice(..0, candidates.limits(&options.rules, &taken)?);
    let current = match &options.current_column {
        Some(heading) => Some(products.required(&[heading])?),
        None => products.column(&["current"])?.filter(|column| !taken.contains(column)),
    };
    let current = current.map(|column| products.marked(column)).transpose()?;
    columns.check_found()?;
    let (names, shared_names) = candidates.names.split_at(products.len());
    let count = if shared_names.is_empty() { names.len() } else { shared_names.len() };
    let model = Assortment::builder(revenues).product_names(names).segments(segments).limits(limits).build();
    let model = model.map_err(|error| products.file_fault(error))?;
    Ok(AssortmentPlan {
        model,
        current,
        products: count,
        rows: Rows::new(&products, Some(name_column)),
        notices: notices.to_vec(),
    })
}

fn name_column(table: &Table, options: &AssortmentOptions) -> Result<usize, Error> {
    let ids = table.every_column(ID);
    let column = labels(table, PRODUCT, &ids)?;
    Ok(if options.price_column.is_some() { column } else { table.naming_column(column, &ids) })
}

/// The column of names, or else one of ids or the row labels.
fn labels(table: &Table, role: Role, ids: &[usize]) -> Result<usize, Error> {
    match (table.column(role)?, ids.first().copied().or(table.index_column())) {
        (None, Some(column)) => {
            table.note_names_from(role[0], Some(column));
            Ok(column)
        }
        _ => table.required(role),
    }
}

/// The products' names, and the limits that allow one price for each.
fn candidates<'a>(
    table: &'a Table,
    name_column: usize,
    options: &AssortmentOptions,
) -> Result<(Candidates<'a>, Vec<Limit>), Error> {
    let products = table.names(name_column)?;
    let Some(heading) = &options.price_column else {
        table.check_distinct(
            name_column,
            &products,
            "; if the rows are its candidate prices, use --one-price, and if not, add a column id",
        )?;
        return Ok((Candidates::new("product", table, &products), Vec::new()));
    };
    let prices = table.numbers(table.required(&[heading])?, Expected::ANY)?;
    let names: Vec<_> = products.iter().zip(prices).map(|(name, price)| format!("{name} @ {}", plain(price))).collect();
    table.check_distinct(name_column, &names, "")?;
    let (mut candidates, mut limits) = (Candidates::new("product", table, &names), Vec::new());
    for product in table.groups(name_column) {
        if product.rows.len() > 1 {
            let name = format!("one price for {}", product.value);
            limits.push(Limit::group(product.rows.iter().copied()).at_most(1.0).with_name(name));
        }
        candidates.names.push(product.value);
        candidates.rows.push(product.rows);
    }
    Ok((candidates, limits))
}

/// The segments, and the columns of the products table that hold their preferences.
fn read_segments(
    table: &Table,
    products: &Table,
    reserved: [usize; 2],
    are_utilities: bool,
) -> Result<(Vec<Segment>, Vec<usize>), Error> {
    let (outside, inside) = if are_utilities { (Expected::ANY, UTILITY) } else { (NO_PURCHASE_WEIGHT, WEIGHT) };
    let name_column = labels(table, SEGMENT, &[])?;
    let (shares, no_purchase) = (shares(table)?, table.numbers(table.required(NO_PURCHASE)?, outside)?);
    let (mut segments, mut owners) = (Vec::new(), HashMap::new());
    for (row, name) in table.distinct_names(name_column)?.into_iter().enumerate() {
        let fault = |cause| table.fault(row, name_column, format_args!("in {}, {cause}", products.file()));
        let column = products.column(&[&name])?.ok_or_else(|| fault(products.lacks(&name)))?;
        if reserved.contains(&column) || owners.insert(column, row).is_some() {
            return Err(fault(format!("the column {:?} is taken; rename the segment", products.heading(column))));
        }
        let segment = if are_utilities { Segment::from_utilities } else { Segment::from_weights };
        segments.push(segment(shares[row], no_purchase[row], products.numbers(column, inside)?).with_name(name));
    }
    Ok((segments, owners.into_keys().collect()))
}

fn shares(table: &Table) -> Result<Vec<f64>, Error> {
    let column = table.required(SHARE)?;
    let shares = table.numbers(column, Expected::NON_NEGATIVE)?;
    let total: f64 = shares.iter().sum();
    let about_shares = |cause: String| table.file_fault(cause).at(format_args!("column {:?}", table.heading(column)));
    if total == 0.0 || !total.is_finite() {
        return Err(about_shares(format!("the shares sum to {total}, so they cannot be scaled to 1")));
    }
    if (total - 1.0).abs() > 1e-9 {
        let rounded = format!("{total:.9e}").parse().map_or_else(|_| total.to_string(), plain);
        table.notify(about_shares(format!("the shares sum to {rounded}, and were normalised to sum to 1")));
    }
    Ok(shares)
}
