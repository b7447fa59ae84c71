//! The table of segments: each with a column of the products table, or with the products as its own columns.

use std::collections::HashMap;

use hyp_core::internal::figures::rounded;
use hyp_models::Segment;

use super::table::{Expected, Layout, Role, Table, plain};
use crate::Error;

pub const SEGMENT: Role = &["segment", "segment name", "name", "respondent", "respondent id"];
const SHARE: Role = &["share"];
pub const NO_PURCHASE: Role = &["no_purchase", "none"];

const WEIGHT: Expected = Expected("a weight of 0 or more (for utilities, use --utilities)", Expected::NON_NEGATIVE.1);
const NO_PURCHASE_WEIGHT: Expected =
    Expected("a weight above 0 (for utilities, use --utilities)", |value| value.is_finite() && value > 0.0);
const UTILITY: Expected = Expected("a utility, or -inf for never", |value| value < f64::INFINITY);

pub fn layout() -> Layout {
    Layout::new("segments", vec![SEGMENT, SHARE, NO_PURCHASE])
}

/// Who chooses, and how.
pub struct Segments {
    /// One row per segment.
    pub table: Table,
    pub names: Vec<String>,
    pub shares: Vec<f64>,
    pub segments: Vec<Segment>,
    /// The columns of the products table that hold preferences.
    pub taken: Vec<usize>,
}

/// The products table, with its rows' names and the columns that mean something else.
pub struct Products<'a> {
    pub table: &'a Table,
    pub names: &'a [String],
    pub reserved: [usize; 2],
}

/// With `may_lack_shares`, something else gives the segments' sizes.
pub fn read(
    table: Table,
    products: &Products<'_>,
    are_utilities: bool,
    may_lack_shares: bool,
) -> Result<Segments, Error> {
    let (outside, inside) = if are_utilities { (Expected::ANY, UTILITY) } else { (NO_PURCHASE_WEIGHT, WEIGHT) };
    let by_respondent = has_respondents(&table, products)?;
    let name_column = if by_respondent { table.column(SEGMENT)? } else { Some(table.labels(SEGMENT, &[])?) };
    let shares = match table.column(SHARE)?.or(table.column(&["weight"])?.filter(|_| by_respondent)) {
        None if by_respondent || may_lack_shares => vec![1.0; table.len()],
        column => shares(&table, column.map_or_else(|| table.required(SHARE), Ok)?)?,
    };
    let no_purchase = table.numbers(table.required(NO_PURCHASE)?, outside)?;
    let names = match name_column {
        Some(column) => table.distinct_names(column)?,
        None => (0..table.len()).map(|row| format!("row {}", table.row_number(row))).collect(),
    };
    let (preferences, taken) = match name_column.filter(|_| !by_respondent) {
        Some(column) => in_products(&table, (column, &names), products, inside)?,
        None => (in_rows(&table, products.names, inside)?, Vec::new()),
    };
    let segment = if are_utilities { Segment::from_utilities } else { Segment::from_weights };
    let segments = preferences
        .into_iter()
        .enumerate()
        .map(|(row, own)| segment(shares[row], no_purchase[row], own).with_name(&names[row]));
    Ok(Segments { segments: segments.collect(), table, names, shares, taken })
}

/// Whether most products head a column here, while the first segment heads none there.
fn has_respondents(table: &Table, products: &Products<'_>) -> Result<bool, Error> {
    let first = table.column(SEGMENT)?.or(table.index_column()).map(|column| table.text(0, column));
    let is_listed = first.is_some_and(|name| products.table.column(&[name]) != Ok(None));
    let headed = products.names.iter().filter(|name| table.column(&[name]) != Ok(None)).count();
    Ok(!is_listed && 2 * headed >= products.names.len())
}

fn in_rows(table: &Table, products: &[String], expected: Expected) -> Result<Vec<Vec<f64>>, Error> {
    let (mut preferences, mut owners) = (vec![Vec::with_capacity(products.len()); table.len()], HashMap::new());
    let meaningful = [SEGMENT, SHARE, NO_PURCHASE].map(|role| table.column(role).ok().flatten());
    for name in products {
        let column = table.required(&[name])?;
        if meaningful.contains(&Some(column)) || owners.insert(column, name).is_some() {
            return Err(table.header_fault(format_args!(
                "the column {:?} is taken; rename the product {name:?}",
                table.heading(column)
            )));
        }
        preferences.iter_mut().zip(table.numbers(column, expected)?).for_each(|(own, value)| own.push(value));
    }
    Ok(preferences)
}

/// Each segment's preferences, and the columns that hold them.
fn in_products(
    table: &Table,
    (name_column, names): (usize, &[String]),
    Products { table: products, reserved, .. }: &Products<'_>,
    expected: Expected,
) -> Result<(Vec<Vec<f64>>, Vec<usize>), Error> {
    let (mut preferences, mut owners) = (Vec::new(), HashMap::new());
    for (row, name) in names.iter().enumerate() {
        let fault = |cause| table.fault(row, name_column, format_args!("in {}, {cause}", products.file()));
        let column = products.column(&[name])?.ok_or_else(|| fault(products.lacks(name)))?;
        if reserved.contains(&column) || owners.insert(column, row).is_some() {
            return Err(fault(format!("the column {:?} is taken; rename the segment", products.heading(column))));
        }
        preferences.push(products.numbers(column, expected)?);
    }
    Ok((preferences, owners.into_keys().collect()))
}

pub fn shares(table: &Table, column: usize) -> Result<Vec<f64>, Error> {
    let shares = table.numbers(column, Expected::NON_NEGATIVE)?;
    let total: f64 = shares.iter().sum();
    let about_shares = |cause: String| table.file_fault(cause).at(format_args!("column {:?}", table.heading(column)));
    if total == 0.0 || !total.is_finite() {
        return Err(about_shares(format!("the shares sum to {total}, so they cannot be scaled to 1")));
    }
    if (total - 1.0).abs() > 1e-9 {
        let rounded = plain(rounded(total, 10));
        table.notify(about_shares(format!("the shares sum to {rounded}, and were normalised to sum to 1")));
    }
    Ok(shares)
}
