//! The table of segments: each with a column of the products table, or with the products as its own columns.

use hyp_core::internal::figures::rounded;
use hyp_io::Error;
use hyp_io::mention::option;
use hyp_models::Segment;
use hyp_table::{Expected, Role, Schema, Table, plain};

use super::products::{Products, naming};
use crate::fit::Sales;

const SEGMENT: Role = &["segment", "segment name", "name", "respondent", "respondent id"];
const SHARE: Role = &["share", "weight"];
pub const NO_PURCHASE: Role = &["no_purchase", "none"];

const UTILITY: Expected = Expected("a utility, or -inf for never", |value| value < f64::INFINITY);

pub fn schema() -> Schema {
    Schema::new("segments", vec![SEGMENT, SHARE, NO_PURCHASE]).with_summaries()
}

/// Who chooses.
pub struct Segments {
    /// One row per segment.
    pub table: Table,
    pub names: Vec<String>,
}

impl Segments {
    pub fn of_sales(products: &Table, sales: &Sales) -> Result<Self, Error> {
        let names = sales.till.segments.names.clone();
        Ok(Self { table: products.derived(&SEGMENT[..1], names.iter().map(|name| vec![name.clone()]))?, names })
    }
}

/// Also returns each one's share and preferences. With `may_lack_shares`, something else gives the segments' sizes.
pub fn read(
    table: Table,
    products: &Products,
    are_utilities: bool,
    may_lack_shares: bool,
) -> Result<(Segments, Vec<(f64, Segment)>), Error> {
    let by_respondent = has_respondents(&table, products);
    let name_column = if by_respondent {
        table.name_column(SEGMENT)?.or(table.index_column())
    } else {
        Some(naming(&table, SEGMENT, &[])?)
    };
    let shares = match table.column(SHARE)? {
        None if by_respondent || may_lack_shares => vec![1.0; table.len()],
        column => shares(&table, column.ok_or_else(|| table.lacks(SHARE[0]))?)?,
    };
    let read = |table: &Table, column: usize, is_outside: bool| {
        let expected = match (are_utilities, is_outside) {
            (true, true) => Expected::ANY,
            (true, false) => UTILITY,
            (false, true) => Expected("a weight above 0", |value| value.is_finite() && value > 0.0),
            (false, false) => Expected("a weight of 0 or more", Expected::NON_NEGATIVE.1),
        };
        table.numbers(column, expected).map_err(|error| match table.silenced().numbers(column, UTILITY) {
            Ok(_) if !are_utilities => {
                error.and(Error::new(format_args!("For utilities, give {}", option("utilities"))))
            }
            _ => error,
        })
    };
    let no_purchase = read(&table, table.required(NO_PURCHASE)?, true)?;
    let names = match name_column {
        Some(column) => table.distinct_names(column)?,
        None => (0..table.len()).map(|row| format!("row {}", table.row_number(row))).collect(),
    };
    let preferences: Vec<Vec<f64>> = if by_respondent {
        let columns =
            headed(&table, &products.variables, "product")?.into_iter().map(|column| read(&table, column, false));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        (0..table.len()).map(|row| columns.iter().map(|own| own[row]).collect()).collect()
    } else {
        headed(&products.table, &names, "segment")?
            .into_iter()
            .map(|column| read(&products.table, column, false))
            .collect::<Result<_, _>>()?
    };
    let segment = if are_utilities { Segment::from_utilities } else { Segment::from_weights };
    let own = preferences
        .into_iter()
        .enumerate()
        .map(|(row, own)| (shares[row], segment(shares[row], no_purchase[row], own).with_name(&names[row])));
    let own = own.collect();
    Ok((Segments { table, names }, own))
}

/// Whether most products head a column here, while the first segment heads none there.
fn has_respondents(table: &Table, products: &Products) -> bool {
    let first = table.fitting(SEGMENT).first().copied().or(table.index_column()).map(|column| table.text(0, column));
    let is_listed = first.is_some_and(|name| products.table.find(name) != Ok(None));
    let headed = products.variables.iter().filter(|name| table.find(name) != Ok(None)).count();
    !is_listed && 2 * headed >= products.variables.len()
}

/// Takes the column that each name heads. They are of this `kind`, and their columns must have no other role.
pub fn headed(table: &Table, names: &[String], kind: &str) -> Result<Vec<usize>, Error> {
    let mut free = std::collections::HashSet::<usize>::from_iter(table.unclaimed());
    let column = |name: &String| match table.find(name)? {
        Some(column) if free.remove(&column) => Ok(column).inspect(|&column| table.claim(column, &format!("{kind}s"))),
        Some(column) => Err(table
            .header_fault(format_args!("the column {:?} is taken; rename the {kind} {name:?}", table.heading(column)))),
        None => Err(table.lacks(name).and(Error::new(format_args!("Each {kind} needs a column there")))),
    };
    names.iter().map(column).collect()
}

pub fn shares(table: &Table, column: usize) -> Result<Vec<f64>, Error> {
    let shares = table.numbers(column, Expected::NON_NEGATIVE)?;
    let total: f64 = shares.iter().sum();
    let about_shares = |cause: String| table.file_fault(cause).at(format_args!("column {:?}", table.heading(column)));
    if total == 0.0 || !total.is_finite() {
        return Err(about_shares(format!("the shares sum to {total}, so they cannot be scaled to 1")));
    }
    if (total - 1.0).abs() > 1e-9 {
        table.note(about_shares(format!(
            "the shares sum to {}, and were normalised to sum to 1",
            plain(rounded(total, 10))
        )));
    }
    Ok(shares)
}
