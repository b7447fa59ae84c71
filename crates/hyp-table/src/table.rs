//! The rows under a header, with errors that name the file, the row and the column.

use std::fmt::Display;
use std::sync::Arc;

use hyp_io::Error;

use crate::grid::{Cell, Grid};
use crate::header::{Header, Role, column_letters};
use crate::ledger::Ledger;
use crate::number::DecimalMark;

/// A table whose rows count from 0, and whose columns are as in the file. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) sheet: Arc<Sheet>,
    /// The grid's index of each row.
    pub(crate) rows: Arc<[u32]>,
    pub(crate) ledger: Ledger,
}

/// What all the subsets of a table share.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub file: String,
    pub grid: Grid,
    pub header: Header,
    /// 0 where the headings have no row.
    pub header_row_number: usize,
    pub origin: Origin,
    pub stated: Stated,
    /// Its place in the ledger. A table that is computed from another has none.
    pub account: Option<usize>,
}

/// What a file's format tells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub is_comma_separated: bool,
    /// A layer has a column `geometry` of its own, which no property overrules.
    pub is_layer: bool,
    /// The reference system that it declares.
    pub system: Option<String>,
}

/// What the user has said of a table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stated {
    pub subject: &'static str,
    pub roles: Vec<Role>,
    /// The columns that are named for roles, the prevailing ones last.
    pub columns: Vec<(&'static str, usize)>,
    /// The headings that are named for roles in any table, and that this one lacks.
    pub lacking: Vec<(&'static str, String)>,
    pub ignored: Vec<usize>,
    pub decimal_mark: Option<DecimalMark>,
}

impl Table {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are none, as only in a subset.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The same table with only these rows.
    #[must_use]
    pub fn subset(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        Self { rows: rows.into_iter().map(|row| self.rows[row]).collect(), ..self.clone() }
    }

    /// The same table with only the rows that have a value in this column.
    #[must_use]
    pub fn filled(&self, column: usize) -> Self {
        self.subset((0..self.len()).filter(|&row| self.code(row, column) != 0))
    }

    /// The named columns, but for those that the user has said to ignore.
    pub fn headings(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.sheet.header.headings().filter(|(column, _)| !self.sheet.stated.ignored.contains(column))
    }

    /// How messages refer to a column.
    pub fn heading(&self, column: usize) -> String {
        self.sheet.header.heading(column).map_or_else(|| column_letters(column), str::to_owned)
    }

    /// Empty for a column with no heading.
    pub fn heading_text(&self, column: usize) -> &str {
        self.sheet.header.heading(column).unwrap_or_default()
    }

    /// A first column with no heading, as pandas and R write their row labels.
    pub fn index_column(&self) -> Option<usize> {
        Some(self.first_column()).filter(|&column| matches!(self.heading_text(column), "" | "Unnamed: 0"))
    }

    /// The leftmost column in which the first row has a value.
    pub fn first_column(&self) -> usize {
        self.rows.first().and_then(|&row| self.sheet.grid.row(row as usize).next()).map_or(0, |(column, _)| column)
    }

    pub(crate) fn code(&self, row: usize, column: usize) -> u32 {
        self.sheet.grid.code(self.rows[row] as usize, column)
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.sheet.grid.decoded(self.code(row, column))
    }

    /// A cell, without the spaces around it.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    /// The number by which a spreadsheet shows the row.
    pub fn row_number(&self, row: usize) -> usize {
        self.sheet.grid.row_number(self.rows[row] as usize)
    }

    /// The file's name, with that of its sheet.
    pub fn file(&self) -> &str {
        &self.sheet.file
    }

    /// A fault with the whole table.
    pub fn file_fault(&self, cause: impl Display) -> Error {
        Error::new(cause).in_file(self.file())
    }

    /// A fault with the headings.
    pub fn header_fault(&self, cause: impl Display) -> Error {
        match self.sheet.header_row_number {
            0 => self.file_fault(cause),
            number => self.file_fault(cause).at(format_args!("row {number}")),
        }
    }

    /// A fault with one cell.
    pub fn fault(&self, row: usize, column: usize, cause: impl Display) -> Error {
        self.file_fault(cause).at(format_args!("row {}, column {:?}", self.row_number(row), self.heading(column)))
    }

    /// States what was done, with its place. It never says that the answer may be wrong: that is a [doubt](Self::doubt).
    pub fn note(&self, note: impl Display) {
        let (note, mut entries) = (note.to_string(), self.ledger.entries());
        if !entries.notes.contains(&note) {
            entries.notes.push(note);
        }
    }

    /// Records an error that the user must settle. Reading goes on, to find the others.
    pub fn doubt(&self, doubt: Error) {
        let mut entries = self.ledger.entries();
        if !entries.doubts.contains(&doubt) {
            entries.doubts.push(doubt);
        }
    }

    /// The same table, for a look that leaves no note, doubt or role behind.
    #[must_use]
    pub fn silenced(&self) -> Self {
        Self { ledger: Ledger::default(), ..self.clone() }
    }

    pub(crate) fn check_calculated(&self, column: usize) -> Result<(), Error> {
        let grid = &self.sheet.grid;
        let rows = if grid.uncalculated.is_empty() { 0 } else { self.len() };
        let Some(row) = (0..rows).find(|&row| grid.is_uncalculated(self.row_number(row), column)) else {
            return Ok(());
        };
        let cell = format!("{}{}", column_letters(column), self.row_number(row));
        let cause =
            format!("the formula in {cell} was never calculated; open the workbook in a spreadsheet and save it");
        Err(self.fault(row, column, cause))
    }
}
