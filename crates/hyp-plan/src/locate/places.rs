//! A table of customers, sites or competitors: their names, and the other keys by which another table may know them.

use std::collections::HashMap;

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::{heading_key, suggestion, tidy, without_unit};
use hyp_table::{Expected, GEOGRAPHY, Labels, Reader, Role, Schema, Source, Table};

use super::Pull;
use crate::rules::{DROP, KEEP};

const CUSTOMER: Role = &["customer", "customer name", "name", "zone", "customer id", "id"];
const SITE: Role = &["site", "site name", "name", "store", "facility", "location", "site id", "id"];
const COMPETITOR: Role = &["name", "site", "store", "competitor", "competitor name", "id"];
const ID: Role =
    &["id", "customer id", "site id", "store id", "competitor id", "geoid", "fips", "code", "objectid", "oid", "fid"];
pub const DEMAND: Role = &["demand", "population", "pop", "households"];
const OPEN: Role = &["open", "existing", "already open"];
const ATTRACTIVENESS: Role = &["attractiveness"];
pub const SALES: Role = &["sales", "actual sales", "annual sales", "turnover"];
pub const COST: Role = &["cost"];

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

#[derive(Clone)]
pub struct Places {
    pub table: Table,
    /// `None` if the rows are known by their numbers alone.
    pub name_column: Option<usize>,
    /// No two are the same.
    pub names: Vec<String>,
    /// The columns that may identify a place, the names' first.
    pub key_columns: Vec<usize>,
}

impl Places {
    /// Those of the customers, the sites and the competitors.
    pub fn schemas() -> [Schema; 3] {
        let schema = |subject, own: &[Role]| Schema::new(subject, [own, &[ID], &GEOGRAPHY].concat());
        [
            schema("customers", &[CUSTOMER, DEMAND]).with_additive(DEMAND),
            schema("sites", &[SITE, ATTRACTIVENESS, OPEN, SALES, COST, KEEP, DROP]),
            schema("competitors", &[COMPETITOR, ATTRACTIVENESS]),
        ]
    }

    /// Lets the keys of some tables head the columns of a matrix.
    pub fn listed_in(schema: Schema, tables: &[&Self]) -> Schema {
        let keys = tables.iter().flat_map(|places| places.key_columns.iter().flat_map(|&column| places.keys(column)));
        schema.with_list(keys, tables.iter().map(|places| places.names.len()).sum())
    }

    /// The schema's first role is the name.
    pub fn read(reader: &Reader<'_>, source: &Source, schema: &Schema) -> Result<Self, Error> {
        let (table, role) = (reader.open(source, schema)?, schema.roles[0]);
        let ids: Vec<usize> = table.fitting(ID).into_iter().chain(table.index_column()).collect();
        let given = table.name_column(role)?.or_else(|| unnamed_name_column(&table, schema, &ids));
        let name_column = given.map(|column| table.naming_column(column, &ids));
        let names = match name_column {
            Some(column) => told_apart(&table, column)?,
            None => (0..table.len()).map(|row| format!("row {}", table.row_number(row))).collect(),
        };
        let mut key_columns: Vec<usize> =
            name_column.into_iter().chain(given).chain(table.fitting(role)).chain(ids).collect();
        key_columns.dedup();
        Ok(Self { table, name_column, names, key_columns })
    }

    /// The first row of each of a column's `labels`.
    pub fn first_of_each(table: &Table, column: usize, labels: &Labels) -> Result<Self, Error> {
        let mut next = 0;
        let table = table.subset((0..table.len()).filter(|&row| {
            labels.rows[row] == next && {
                next += 1;
                true
            }
        }));
        Ok(Self { names: table.names(column)?, table, name_column: Some(column), key_columns: vec![column] })
    }

    /// Whether each site is open already, if the table says.
    pub fn open_flags(&self) -> Result<Option<Vec<bool>>, Error> {
        self.table.column(OPEN)?.map(|column| self.table.flags(column)).transpose()
    }

    pub fn subset(&self, rows: &[usize]) -> Self {
        let (table, names) =
            (self.table.subset(rows.iter().copied()), rows.iter().map(|&row| self.names[row].clone()).collect());
        Self { table, names, name_column: self.name_column, key_columns: self.key_columns.clone() }
    }

    /// Each place's text in a column.
    pub fn keys(&self, column: usize) -> Vec<String> {
        (0..self.names.len()).map(|row| tidy(self.table.text(row, column))).collect()
    }

    /// The attractiveness of the sites of all the tables. A fit weighs whatever size there is, and a plan has to be told.
    pub fn sizes(tables: &[&Self], pull: &Pull, is_fitted: bool) -> Result<Vec<f64>, Error> {
        let count = |own: &Self| own.names.len();
        if pull.size_exponent == Some(0.0) && !tables.iter().any(|own| own.table.has(ATTRACTIVENESS)) {
            return Ok(vec![1.0; tables.iter().map(|own| count(own)).sum()]);
        }
        let columns = tables.iter().map(|own| own.size_column(is_fitted)).collect::<Result<Vec<_>, _>>()?;
        let sized = tables.iter().zip(&columns).find(|(_, column)| column.is_some());
        let read = |(own, column): (&&Self, &Option<usize>)| {
            if let Some((other, _)) = sized.filter(|_| column.is_none() && pull.size_exponent != Some(0.0)) {
                let cause = format!(
                    "{} has an attractiveness and this table has none; add one on the same scale, or give {}",
                    other.table.file(),
                    option("size_exponent").is(0)
                );
                own.table.doubt(own.table.header_fault(cause));
            }
            column.map_or_else(|| Ok(vec![1.0; count(own)]), |column| own.table.numbers(column, Expected::NON_NEGATIVE))
        };
        Ok(tables.iter().zip(&columns).map(read).collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn size_column(&self, is_fitted: bool) -> Result<Option<usize>, Error> {
        let table = &self.table;
        let is_likely = |&column: &usize| {
            let (heading, key) = (table.heading_text(column), heading_key(table.heading_text(column)));
            let is_misspelt = !suggestion(ATTRACTIVENESS[0], [heading].into_iter()).is_empty();
            (SIZES.iter().any(|size| key.contains(size)) || is_misspelt || heading_key(without_unit(heading)) == "gla")
                && table.is_numeric(column)
        };
        let likely = if table.has(ATTRACTIVENESS) {
            Vec::new()
        } else {
            Vec::from_iter(table.unused().into_iter().filter(is_likely))
        };
        let Some(&first) = likely.first() else { return table.column(ATTRACTIVENESS) };
        if !is_fitted || likely.len() > 1 {
            let headings = Vec::from_iter(likely.iter().map(|&column| table.heading(column)));
            let (using, ignoring) = (table.naming(ATTRACTIVENESS[0], &headings[0]), option("ignore").lists(&headings));
            table.doubt(table.header_fault(format_args!(
                "{:?} looks like a size, which would change the site's pull; give {using}, or {ignoring}",
                headings[0]
            )));
        }
        table.claim(first, ATTRACTIVENESS[0]);
        Ok(Some(first))
    }

    /// A fault with one of the places.
    pub fn fault(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        self.table.fault(row, self.name_column.unwrap_or_else(|| self.table.first_column()), cause)
    }
}

/// The first column of text with no other meaning that tells the rows apart, or else of ids.
fn unnamed_name_column(table: &Table, schema: &Schema, ids: &[usize]) -> Option<usize> {
    let taken: Vec<usize> =
        schema.roles.iter().filter(|&&role| role != ID).flat_map(|role| table.fitting(role)).collect();
    let is_free =
        |&column: &usize| !taken.contains(&column) && (column == table.first_column() || !table.is_numeric(column));
    let column =
        table.unused().into_iter().filter(is_free).chain(ids.iter().copied()).find(|&column| table.is_key(column));
    column.inspect(|&column| table.claim(column, schema.roles[0][0]))
}

/// The branches of a chain share a name, so a repeated one gets its row's number.
fn told_apart(table: &Table, column: usize) -> Result<Vec<String>, Error> {
    let (given, mut counts) = (table.names(column)?, HashMap::<&String, usize>::new());
    given.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let name = |(row, name): (usize, &String)| {
        if counts[name] == 1 { name.clone() } else { format!("{name} (row {})", table.row_number(row)) }
    };
    let names: Vec<String> = given.iter().enumerate().map(name).collect();
    if let Some(row) = given.iter().position(|name| counts[name] > 1) {
        table.note(table.fault(
            row,
            column,
            format_args!(
                "the name {:?} is repeated, and each row is a place of its own, such as {:?}",
                given[row], names[row]
            ),
        ));
    }
    table.check_distinct(column, &names, "").map(|()| names)
}
