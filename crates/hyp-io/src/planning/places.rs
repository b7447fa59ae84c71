//! A table of customers, sites or competitors: names, coordinates and attractiveness.

use hyp_models::Surface;

use super::TableInput;
use super::table::{Expected, Layout, Notices, Table};
use crate::Error;
use crate::spelling::suggestion;

pub const CUSTOMER: &[&str] = &["customer", "customer name", "name", "zone", "customer id", "id"];
pub const SITE: &[&str] = &["site", "site name", "name", "store", "facility", "location", "site id", "id"];
pub const COMPETITOR: &[&str] = &["name", "site", "store", "competitor", "competitor name", "id"];
pub const DEMAND: &[&str] = &["demand"];
pub const OPEN: &[&str] = &["open", "existing", "already open"];
const ATTRACTIVENESS: &[&str] = &["attractiveness"];
const PLANE: [&[&str]; 2] = [&["x"], &["y"]];
const EARTH: [&[&str]; 2] = [&["lat", "latitude"], &["lon", "longitude", "lng", "long"]];

const LATITUDE: Expected = Expected("a latitude from -90 to 90", |value| value.abs() <= 90.0);
const LONGITUDE: Expected = Expected("a longitude from -180 to 360", |value| (-180.0..=360.0).contains(&value));

pub struct Places {
    pub table: Table,
    pub name_column: usize,
    pub names: Vec<String>,
}

impl Places {
    /// `name` has the headings that the column of names may have, and `own` those that only this subject has.
    pub fn read(
        input: TableInput,
        subject: &'static str,
        (name, own): (&[&str], &[&str]),
        notices: &Notices,
    ) -> Result<Self, Error> {
        let others = [own, PLANE[0], PLANE[1], EARTH[0], EARTH[1]].concat();
        let table = input.read(&Layout::new(subject, [name, &others].concat()), notices)?;
        let name_column = match table.column(name)? {
            Some(column) => column,
            None => unnamed_name_column(
                &table,
                name[0],
                &[&others[..], ATTRACTIVENESS, OPEN, &["cost", "keep", "drop"]].concat(),
            )?,
        };
        Ok(Self { names: table.distinct_names(name_column)?, name_column, table })
    }

    pub fn subset(&self, rows: &[usize]) -> Self {
        let names = rows.iter().map(|&row| self.names[row].clone()).collect();
        Self { table: self.table.subset(rows), name_column: self.name_column, names }
    }

    pub fn attractiveness(&self) -> Result<Option<Vec<f64>>, Error> {
        let column = self.table.column(ATTRACTIVENESS)?;
        let advice = suggestion(ATTRACTIVENESS[0], self.table.headings().map(|(_, heading)| heading));
        if column.is_none() && !advice.is_empty() {
            self.table.notify(self.table.header_fault(format_args!("there is no column \"attractiveness\"{advice}")));
        }
        column.map(|column| self.table.numbers(column, Expected::NON_NEGATIVE)).transpose()
    }

    pub fn has_attractiveness(&self) -> bool {
        self.table.column(ATTRACTIVENESS) != Ok(None)
    }

    /// Whether it has a column of this kind of coordinates.
    pub fn is_on(&self, surface: Surface) -> bool {
        axes(surface).iter().any(|(headings, _)| self.table.column(headings) != Ok(None))
    }

    pub fn points(&self, surface: Surface) -> Result<Vec<[f64; 2]>, Error> {
        let [first, second] =
            axes(surface).map(|(headings, expected)| self.table.numbers(self.table.required(headings)?, expected));
        Ok(first?.into_iter().zip(second?).map(Into::into).collect())
    }

    /// A fault with one of the places.
    pub fn fault(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        self.table.fault(row, self.name_column, cause)
    }
}

fn axes(surface: Surface) -> [(&'static [&'static str], Expected); 2] {
    if surface == Surface::Earth {
        [(EARTH[0], LATITUDE), (EARTH[1], LONGITUDE)]
    } else {
        [(PLANE[0], Expected::ANY), (PLANE[1], Expected::ANY)]
    }
}

/// The first column with no other meaning, in a table whose header was recognised.
fn unnamed_name_column(table: &Table, heading: &str, meaningful: &[&str]) -> Result<usize, Error> {
    let taken: Vec<_> = meaningful.iter().filter_map(|heading| table.column(&[heading]).ok().flatten()).collect();
    let free = table.headings().find(|(column, _)| !taken.contains(column)).filter(|_| !taken.is_empty());
    let (column, found) = free.ok_or_else(|| table.header_fault(table.lacks(heading)))?;
    table.notify(
        table.header_fault(format_args!("there is no column {heading:?}, so the names are taken from {found:?}")),
    );
    Ok(column)
}
