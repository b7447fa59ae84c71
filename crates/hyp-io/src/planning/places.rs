//! A table of customers, sites or competitors: their names, and the other keys by which travel times may know them.

use std::collections::{HashMap, HashSet};

use super::coordinates::{GEOMETRY, LAT, LON, X, Y};
use super::table::{Expected, Layout, Role, Table};
use crate::Error;
use crate::spelling::{heading_key, suggestion, tidy, value_key, without_unit};

pub const CUSTOMER: Role = &["customer", "customer name", "name", "zone", "customer id", "id"];
const SITE: Role = &["site", "site name", "name", "store", "facility", "location", "site id", "id"];
const COMPETITOR: Role = &["name", "site", "store", "competitor", "competitor name", "id"];
const ID: Role =
    &["id", "customer id", "site id", "store id", "competitor id", "geoid", "fips", "code", "objectid", "oid", "fid"];
pub const DEMAND: Role = &["demand", "population", "pop", "households"];
pub const OPEN: Role = &["open", "existing", "already open"];
const ATTRACTIVENESS: Role = &["attractiveness"];

/// What a heading holds if its column is likely to be Huff's measure of a site.
const SIZES: [&str; 12] = [
    "size",
    "area",
    "sqft",
    "sqm",
    "m2",
    "squarefeet",
    "squarefoot",
    "squaremet",
    "floor",
    "footage",
    "capacity",
    "attract",
];

/// The layouts of the customers, the sites and the competitors.
pub fn layouts() -> [Layout; 3] {
    let layout = |subject, own: &[Role]| Layout::new(subject, [own, &[ID, X, Y, LAT, LON, GEOMETRY]].concat());
    [
        layout("customers", &[CUSTOMER, DEMAND]),
        layout("sites", &[SITE, ATTRACTIVENESS, OPEN, &["cost"], &["keep"], &["drop"]]),
        layout("competitors", &[COMPETITOR, ATTRACTIVENESS]),
    ]
}

pub struct Places {
    pub table: Table,
    /// `None` if the rows are known by their numbers alone.
    pub name_column: Option<usize>,
    /// No two are the same.
    pub names: Vec<String>,
    /// The columns that may identify a place, the names' first.
    pub key_columns: Vec<usize>,
    /// Stands in for a missing column `attractiveness`.
    size_column: Option<usize>,
}

impl Places {
    /// The layout's first role is the name.
    pub fn new(table: Table, layout: &Layout) -> Result<Self, Error> {
        let role = layout.roles[0];
        let ids: Vec<usize> = table.every_column(ID).into_iter().chain(table.index_column()).collect();
        let given = table.column(role)?.or_else(|| unnamed_name_column(&table, layout, &ids));
        let name_column = given.map(|column| table.naming_column(column, &ids));
        let names = match name_column {
            Some(column) => told_apart(&table, column)?,
            None => (0..table.len()).map(|row| format!("row {}", table.row_number(row))).collect(),
        };
        let others = given.into_iter().chain(table.every_column(role)).chain(ids);
        let mut key_columns: Vec<usize> = name_column.into_iter().chain(others).collect();
        key_columns.dedup();
        Ok(Self { table, name_column, names, key_columns, size_column: None })
    }

    /// The first row of each value of a column.
    pub fn first_of_each(table: &Table, column: usize) -> Result<Self, Error> {
        let mut seen = HashSet::new();
        let rows: Vec<usize> = table
            .names(column)?
            .into_iter()
            .enumerate()
            .filter(|(_, name)| seen.insert(value_key(name)))
            .map(|(row, _)| row)
            .collect();
        let table = table.subset(&rows);
        Ok(Self {
            names: table.names(column)?,
            table,
            name_column: Some(column),
            key_columns: vec![column],
            size_column: None,
        })
    }

    /// The candidates, and the sites that are already open.
    pub fn split_by_open(&self) -> Result<(Self, Self), Error> {
        let open = self.table.column(OPEN)?.map(|column| self.table.marked(column)).transpose()?.unwrap_or_default();
        let closed: Vec<_> = (0..self.names.len()).filter(|row| open.binary_search(row).is_err()).collect();
        Ok((self.subset(&closed), self.subset(&open)))
    }

    /// For a fit, which weighs whatever size there is: takes a column that looks like one.
    pub fn with_likely_size(self) -> Self {
        let Some((column, heading)) = self.likely_size(&[]).filter(|_| !self.has_attractiveness()) else { return self };
        self.table
            .notify(self.table.header_fault(format_args!(
                "the size is taken from {heading:?}; --column size=HEADING overrides this"
            )));
        Self { size_column: Some(column), ..self }
    }

    pub fn subset(&self, rows: &[usize]) -> Self {
        let names = rows.iter().map(|&row| self.names[row].clone()).collect();
        Self {
            table: self.table.subset(rows),
            name_column: self.name_column,
            names,
            key_columns: self.key_columns.clone(),
            size_column: self.size_column,
        }
    }

    /// Each place's text in a column.
    pub fn keys(&self, column: usize) -> Vec<String> {
        (0..self.names.len()).map(|row| tidy(self.table.text(row, column))).collect()
    }

    /// Raised to `exponent`.
    pub fn attractiveness(&self, exponent: f64) -> Result<Option<Vec<f64>>, Error> {
        let Some(column) = self.table.column(ATTRACTIVENESS)?.or(self.size_column) else { return Ok(None) };
        let raise = |(row, value): (usize, f64)| match if value == 0.0 { 0.0 } else { value.powf(exponent) } {
            raised if raised.is_finite() => Ok(raised),
            _ => Err(self.table.fault(
                row,
                column,
                format_args!("to the power {exponent}, this is too large to be finite"),
            )),
        };
        self.table
            .numbers(column, Expected::NON_NEGATIVE)?
            .into_iter()
            .enumerate()
            .map(raise)
            .collect::<Result<_, _>>()
            .map(Some)
    }

    pub fn has_attractiveness(&self) -> bool {
        self.size_column.is_some() || self.table.column(ATTRACTIVENESS) != Ok(None)
    }

    /// A column that looks like the attractiveness, unless a limit uses it.
    fn likely_size(&self, limited: &[&str]) -> Option<(usize, &str)> {
        let table = &self.table;
        table.headings().find(|&(column, heading)| {
            let key = heading_key(heading);
            (SIZES.iter().any(|size| key.contains(size)) || heading_key(without_unit(heading)) == "gla")
                && !limited.iter().any(|own| table.column(&[own]) == Ok(Some(column)))
                && table.silenced().numbers(column, Expected::NON_NEGATIVE).is_ok()
        })
    }

    /// Points out such a column.
    pub fn note_unused_size(&self, limited: &[&str]) {
        let (table, headings) = (&self.table, self.table.headings().map(|(_, heading)| heading));
        let advice = suggestion(ATTRACTIVENESS[0], headings);
        if self.has_attractiveness() {
            return;
        }
        if !advice.is_empty() {
            table.notify(table.header_fault(format_args!("there is no column \"attractiveness\"{advice}")));
        } else if let Some((_, heading)) = self.likely_size(limited) {
            table.notify(table.header_fault(format_args!(
                "the column {heading:?} is unused, so each of these has the attractiveness 1; to use it, give --column attractiveness={heading}"
            )));
        }
    }

    /// A fault with one of the places.
    pub fn fault(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        self.table.fault(row, self.name_column.unwrap_or_else(|| self.table.first_column()), cause)
    }
}

/// The first column with no other meaning that tells the rows apart.
fn unnamed_name_column(table: &Table, layout: &Layout, ids: &[usize]) -> Option<usize> {
    let meaningful = layout.roles.iter().filter(|&&role| role != ID);
    let taken: Vec<usize> = meaningful.flat_map(|role| table.every_column(role)).collect();
    let free = table.headings().map(|(column, _)| column).filter(|column| !taken.contains(column));
    let column = free.chain(ids.iter().copied()).find(|&column| table.is_key(column));
    table.note_names_from(layout.roles[0][0], column);
    column
}

/// The branches of a chain share a name, so a repeated one gets its row's number.
fn told_apart(table: &Table, column: usize) -> Result<Vec<String>, Error> {
    let given = table.names(column)?;
    if table.check_distinct(column, &given, "").is_ok() {
        return Ok(given);
    }
    let mut counts = HashMap::<&String, usize>::new();
    given.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let name = |(row, name): (usize, &String)| match counts[name] {
        1 => name.clone(),
        _ => format!("{name} (row {})", table.row_number(row)),
    };
    let names: Vec<String> = given.iter().enumerate().map(name).collect();
    if let Some(row) = given.iter().position(|name| counts[name] > 1) {
        let cause = format!(
            "the name {:?} is repeated, and each row is a place of its own, such as {:?}",
            given[row], names[row]
        );
        table.notify(table.fault(row, column, cause));
    }
    table.check_distinct(column, &names, "").map(|()| names)
}
