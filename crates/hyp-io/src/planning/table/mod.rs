//! A table as people save it, with errors that name the file, the row and the column.

mod archive;
mod delimited;
mod grid;
mod header;
mod labels;
mod number;
mod numbers;
mod source;
mod totals;
mod workbook;

use std::fmt::Display;
use std::sync::{Arc, Mutex, OnceLock};

pub use header::Layout;
pub use number::{DecimalMark, plain};
pub use numbers::Expected;
pub use source::TableInput;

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

/// The rows under a header. Rows count from 0, and columns are as in the file.
#[derive(Clone, Debug)]
pub struct Table {
    file: String,
    grid: Arc<Grid>,
    header: Header,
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

    /// The named columns.
    pub fn headings(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.header.headings()
    }

    /// How messages refer to a column.
    pub fn heading(&self, column: usize) -> String {
        self.header.heading(column).map_or_else(|| column_letters(column), str::to_owned)
    }

    /// The leftmost column in which the first row has a value.
    pub fn first_column(&self) -> usize {
        self.rows.first().and_then(|&row| self.grid.row(row).next()).map_or(0, |(column, _)| column)
    }

    /// The column with the first of these headings that the table has.
    pub fn column(&self, headings: &[&str]) -> Result<Option<usize>, Error> {
        let found = headings.iter().map(|&heading| (heading, self.header.columns(heading)));
        let Some((heading, columns)) = found.into_iter().find(|(_, columns)| !columns.is_empty()) else {
            return Ok(None);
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
        self.column(headings)?.ok_or_else(|| self.header_fault(self.lacks(headings[0])))
    }

    /// Says that a column is missing, and which ones there are.
    pub fn lacks(&self, heading: &str) -> String {
        let known = || self.headings().map(|(_, text)| text);
        let advice = match spelling::suggestion(heading, known()) {
            none if none.is_empty() => format!("; the columns are {:?}", known().take(30).collect::<Vec<_>>()),
            nearest => nearest,
        };
        format!("there is no column {heading:?}{advice}")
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
        self.file_fault(cause).at(format_args!("row {}", self.header_row_number))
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
