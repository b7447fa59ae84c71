//! The cells of one sheet or text file, before their meaning is known.

use crate::Error;

const MAX_CELLS: usize = 20_000_000;
const MAX_TEXT: usize = 256 << 20;
/// As in a spreadsheet.
const MAX_CELL_TEXT: usize = 4 * 32_767;

/// Only the filled cells are stored, so a far-off cell costs no more than any other.
#[derive(Debug, Default)]
pub struct Grid {
    text: String,
    cells: Vec<Stored>,
    rows: Vec<Row>,
    /// The formulas with no value, by column and row number, sorted.
    pub uncalculated: Vec<(usize, usize)>,
}

#[derive(Debug)]
struct Stored {
    column: u32,
    /// Where its text ends, and the next cell's begins.
    end: u32,
    is_number: bool,
}

#[derive(Debug)]
struct Row {
    number: usize,
    first_cell: usize,
}

/// A trimmed cell. The default is an empty one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// Stored as a number in a workbook, so `text` has a decimal point whatever the locale.
    pub is_number: bool,
}

impl Grid {
    /// Adds a cell, in reading order. Rows count from 1, as people see them, and columns from 0.
    pub fn push(&mut self, row: usize, column: u32, cell: Cell<'_>) -> Result<(), Error> {
        let text = cell.text.trim_matches(is_blank);
        if text.is_empty() {
            return Ok(());
        }
        self.admit(row, column, text).map_err(|cause| Error::new(cause).at(format_args!("row {row}")))?;
        if self.rows.last().is_none_or(|last| last.number != row) {
            self.rows.push(Row { number: row, first_cell: self.cells.len() });
        }
        self.text.push_str(text);
        self.cells.push(Stored { column, end: self.text.len() as u32, is_number: cell.is_number });
        Ok(())
    }

    fn admit(&self, row: usize, column: u32, text: &str) -> Result<(), String> {
        let last = self.rows.last().zip(self.cells.last()).map(|(row, cell)| (row.number, cell.column));
        if last >= Some((row, column)) {
            Err("the cells are out of order, so the file is damaged".to_owned())
        } else if text.len() > MAX_CELL_TEXT {
            Err(format!("a cell is longer than the limit of {MAX_CELL_TEXT} bytes; is a quotation mark left open?"))
        } else if self.cells.len() == MAX_CELLS || self.text.len() + text.len() > MAX_TEXT {
            Err(format!("the table passes the limit of {MAX_CELLS} cells or {} MiB", MAX_TEXT >> 20))
        } else {
            Ok(())
        }
    }

    /// The number of rows that are not empty. The other methods index those from 0.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The number by which people know a row.
    pub fn row_number(&self, row: usize) -> usize {
        self.rows[row].number
    }

    /// The filled cells of a row, with their columns.
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, Cell<'_>)> + Clone {
        self.span(row).map(|index| (self.cells[index].column as usize, self.stored(index)))
    }

    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let span = self.span(row);
        let cells = &self.cells[span.clone()];
        // In a row without gaps this saves the search, and with it most cache misses of a wide table.
        let found = match cells.get(column) {
            Some(cell) if cell.column as usize == column => Ok(column),
            _ => cells.binary_search_by_key(&column, |cell| cell.column as usize),
        };
        found.map_or_else(|_| Cell::default(), |offset| self.stored(span.start + offset))
    }

    pub fn is_uncalculated(&self, row_number: usize, column: usize) -> bool {
        self.uncalculated.binary_search(&(column, row_number)).is_ok()
    }

    fn span(&self, row: usize) -> std::ops::Range<usize> {
        self.rows[row].first_cell..self.rows.get(row + 1).map_or(self.cells.len(), |next| next.first_cell)
    }

    fn stored(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |previous| self.cells[previous].end as usize);
        let Stored { end, is_number, .. } = self.cells[index];
        Cell { text: &self.text[start..end as usize], is_number }
    }
}

/// White space, and the invisible marks that come along with copied text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}
