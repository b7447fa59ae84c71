//! A table as people save it, with errors that name the file, the row and the column.

mod archive;
mod columns;
mod delimited;
mod formulas;
mod geojson;
mod grid;
mod header;
mod labels;
mod number;
mod numbers;
mod source;
mod times;
mod totals;
mod workbook;

use std::fmt::Display;
use std::sync::{Arc, Mutex, OnceLock};

pub use columns::{Columns, Role};
pub use geojson::GEOGRAPHIC_SYSTEMS;
pub use header::Layout;
pub use labels::Group;
pub use number::{DecimalMark, plain};
pub use numbers::Expected;
pub use source::{TableInput, split_sheet};

use crate::{Error, spelling};
use grid::{Cell, Grid};
use header::{Header, column_letters};

/// What was assumed while reading, collected from all the tables of one model.
#[derive(Clone, Debug, Default)]
pub struct Notices(Arc<Mutex<Vec<String>>>);

impl Notices {
    pub fn add(&self, notice: impl Display) {
        let notice = notice.to_string();
        if let Ok(mut notices) = self.0.lock()
            && !notices.contains(&notice)
        {
            notices.push(notice);
        }
    }

    pub fn to_vec(&self) -> Vec<String> {
        self.0.lock().map(|notices| notices.clone()).unwrap_or_default()
    }
}

/// The meanings that a table's columns can have.
#[derive(Clone, Debug, Default)]
struct Roles {
    /// What `--column` calls the table.
    table: &'static str,
    names: Vec<&'static str>,
    /// The columns that the user has named, the prevailing ones last.
    stated: Vec<(&'static str, usize)>,
    /// The headings that the user has named for any table, and this one lacks.
    lacking: Vec<(&'static str, String)>,
}

/// The rows under a header. Rows count from 0, and columns are as in the file.
#[derive(Clone, Debug)]
pub struct Table {
    file: String,
    grid: Arc<Grid>,
    header: Header,
    roles: Roles,
    header_row_number: usize,
    /// The grid's index of each row.
    rows: Vec<usize>,
    is_comma_separated: bool,
    decimal_mark: Option<DecimalMark>,
    evidence: OnceLock<numbers::Evidence>,
    notices: Notices,
}

impl Table {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The same table with only these rows.
    pub fn subset(&self, rows: &[usize]) -> Self {
        Self { rows: rows.iter().map(|&row| self.rows[row]).collect(), ..self.clone() }
    }

    /// The same table with only the rows that have a value in this column.
    pub fn filled(&self, column: usize) -> Self {
        self.subset(&(0..self.len()).filter(|&row| !self.text(row, column).is_empty()).collect::<Vec<_>>())
    }

    /// The named columns.
    pub fn headings(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.header.headings()
    }

    /// How messages refer to a column.
    pub fn heading(&self, column: usize) -> String {
        self.header.heading(column).map_or_else(|| column_letters(column), str::to_owned)
    }

    /// Empty for a column with no heading.
    pub fn heading_text(&self, column: usize) -> &str {
        self.header.heading(column).unwrap_or_default()
    }

    /// A first column with no heading, as pandas and R write their row labels.
    pub fn index_column(&self) -> Option<usize> {
        Some(self.first_column()).filter(|&column| matches!(self.header.heading(column), None | Some("Unnamed: 0")))
    }

    /// The leftmost column in which the first row has a value.
    pub fn first_column(&self) -> usize {
        self.rows.first().and_then(|&row| self.grid.row(row).next()).map_or(0, |(column, _)| column)
    }

    fn stated(&self, role: &str) -> Option<usize> {
        self.roles.stated.iter().rfind(|&&(own, _)| own == role).map(|&(_, column)| column)
    }

    /// Whether the user has named the column for a role.
    pub fn is_stated(&self, role: Role) -> bool {
        self.stated(role[0]).is_some()
    }

    /// The columns under each of these headings. A role passes over those that the user has named for another.
    fn matches<'a>(&'a self, headings: &'a [&str]) -> impl Iterator<Item = (&'a str, &'a [usize])> {
        let is_role = self.roles.names.contains(&headings[0]);
        let is_taken = move |column: &usize| is_role && self.roles.stated.iter().any(|(_, own)| own == column);
        let found = headings.iter().map(|&heading| (heading, self.header.columns(heading)));
        found.filter(move |(_, columns)| !columns.iter().all(is_taken))
    }

    /// The column that the user has named for this role, or else all with its headings, in their order.
    pub fn every_column(&self, role: Role) -> Vec<usize> {
        let all = || self.matches(role).flat_map(|(_, columns)| columns).copied().collect();
        self.stated(role[0]).map_or_else(all, |column| vec![column])
    }

    /// The column that the user has named for this role, or else the one with the first of these headings that the table has.
    pub fn column(&self, headings: &[&str]) -> Result<Option<usize>, Error> {
        let stated = self.stated(headings[0]);
        let Some((heading, columns)) = self.matches(headings).next().filter(|_| stated.is_none()) else {
            return Ok(stated);
        };
        let mut exact = columns.iter().filter(|&&column| self.header.heading(column) == Some(heading));
        match (columns, exact.next(), exact.next()) {
            ([column], ..) | (_, Some(column), None) => Ok(Some(*column)),
            _ => {
                let [first, second] = [columns[0], columns[1]].map(column_letters);
                Err(self.header_fault(format_args!("columns {first} and {second} are both {heading:?}")))
            }
        }
    }

    /// Like [`Self::column`], for a column that must be there.
    pub fn required(&self, headings: &[&str]) -> Result<usize, Error> {
        let column = self.column(headings)?.ok_or_else(|| self.header_fault(self.lacks(headings[0])))?;
        self.check_calculated(column).map(|()| column)
    }

    /// Says that a column is missing, and which ones there are.
    pub fn lacks(&self, heading: &str) -> String {
        let named = self.roles.lacking.iter().find(|(role, _)| *role == heading).map_or(heading, |(_, named)| named);
        let nearest = spelling::suggestion(named, self.headings().map(|(_, text)| text));
        let advice =
            if nearest.is_empty() { self.advice(heading) } else { self.advice(heading).replacen("; t", " T", 1) };
        format!("there is no column {named:?}{nearest}{advice}")
    }

    /// Ends a message with the table's headings and, for a role, how to name its column.
    pub fn advice(&self, role: &str) -> String {
        let found: Vec<_> = self.headings().map(|(_, text)| text).take(30).collect();
        let table = if matches!(role, "demand" | "revenue" | "share" | "no_purchase" | "cost" | "time") {
            String::new()
        } else {
            format!("{}.", self.roles.table)
        };
        let option =
            self.roles.names.contains(&role).then(|| format!("; name one with --column {table}{role}=HEADING"));
        format!("; the columns are {found:?}{}", option.unwrap_or_default())
    }

    fn check_calculated(&self, column: usize) -> Result<(), Error> {
        let is_uncalculated = |&row: &usize| self.grid.is_uncalculated(self.row_number(row), column);
        let rows = if self.grid.uncalculated.is_empty() { 0 } else { self.len() };
        let Some(row) = (0..rows).find(is_uncalculated) else { return Ok(()) };
        let cell = format!("{}{}", column_letters(column), self.row_number(row));
        Err(self.fault(
            row,
            column,
            format_args!("the formula in {cell} was never calculated; open the workbook in a spreadsheet and save it"),
        ))
    }

    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.grid.cell(self.rows[row], column)
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    /// The number by which a spreadsheet shows the row.
    pub fn row_number(&self, row: usize) -> usize {
        self.grid.row_number(self.rows[row])
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn file_fault(&self, cause: impl Display) -> Error {
        Error::new(cause).in_file(&self.file)
    }

    pub fn header_fault(&self, cause: impl Display) -> Error {
        // A GeoJSON layer has no row of headings.
        let fault = self.file_fault(cause);
        if self.header_row_number == 0 { fault } else { fault.at(format_args!("row {}", self.header_row_number)) }
    }

    pub fn fault(&self, row: usize, column: usize, cause: impl Display) -> Error {
        self.file_fault(cause).at(format_args!("row {}, column {:?}", self.row_number(row), self.heading(column)))
    }

    /// Tells the user of something that is no error, with its place.
    pub fn notify(&self, notice: Error) {
        self.notices.add(notice);
    }

    /// The same table, keeping its notices to itself.
    pub fn silenced(&self) -> Self {
        Self { notices: Notices::default(), ..self.clone() }
    }
}
