//! The cells of one sheet or text file, before their meaning is known.

use hyp_core::internal::memory;
use hyp_io::Error;
use string_interner::{DefaultStringInterner, DefaultSymbol, Symbol};

/// Empty cells count up to each row's last filled one.
const MAX_CELLS: usize = 200_000_000;
const MAX_DISTINCT_CELLS: usize = 25_000_000;
const MAX_CELL_TEXT: usize = 4 << 20;

/// Marks a code whose cell was stored as a number.
const TYPED: u32 = 1 << 31;

/// Long tables repeat a few texts, so each is stored once and a cell is its code.
#[derive(Debug, Default)]
pub struct Grid {
    texts: DefaultStringInterner,
    /// 0 for an empty cell, and otherwise one more than its text's index.
    codes: Vec<u32>,
    /// Each row's number, and where its codes end.
    rows: Vec<[u32; 2]>,
    /// The formulas with no value, by column and row number, sorted.
    pub uncalculated: Vec<(usize, usize)>,
}

/// A trimmed cell. The default is an empty one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// Stored as a number or a time, so `text` has a decimal point whatever the locale.
    pub is_typed: bool,
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self { text, is_typed: false }
    }
}

impl Grid {
    /// Adds a row unless it is empty. Rows count from 1, as people see them, and the ascending columns from 0.
    pub fn push<'a>(&mut self, number: usize, cells: impl Iterator<Item = (usize, Cell<'a>)>) -> Result<(), Error> {
        let start = self.codes.len();
        for (column, cell) in cells {
            let text = cell.text.trim_matches(is_blank);
            if !text.is_empty() {
                self.admit(start + column, text).map_err(|cause| Error::new(cause).at(format_args!("row {number}")))?;
                let code = self.texts.get_or_intern(text).to_usize() as u32 + 1;
                self.codes.resize(start + column, 0);
                self.codes.push(if cell.is_typed { code | TYPED } else { code });
            }
        }
        if self.codes.len() > start {
            self.rows.push([number as u32, self.codes.len() as u32]);
        }
        Ok(())
    }

    fn admit(&self, position: usize, text: &str) -> Result<(), String> {
        if position < self.codes.len() {
            Err("the cells are out of order, so the file is damaged".to_owned())
        } else if text.len() > MAX_CELL_TEXT {
            Err(format!(
                "a cell is longer than the limit of {} MiB; is a quotation mark left open?",
                MAX_CELL_TEXT >> 20
            ))
        } else if position >= MAX_CELLS || self.texts.len() >= MAX_DISTINCT_CELLS {
            Err(format!("the table passes the limit of {MAX_CELLS} cells, or of {MAX_DISTINCT_CELLS} that differ"))
        } else if position >= self.codes.capacity() {
            // Everything here is about to double.
            memory::ask_for(4 * position + 8 * self.rows.len() + 40 * self.texts.len(), "the rest of the table")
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
        self.rows[row][0] as usize
    }

    /// The filled cells of a row, with their columns.
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, Cell<'_>)> + Clone {
        let filled = self.codes(row).iter().enumerate().filter(|(_, code)| **code != 0);
        filled.map(|(column, &code)| (column, self.decoded(code)))
    }

    pub fn codes(&self, row: usize) -> &[u32] {
        let start = row.checked_sub(1).map_or(0, |above| self.rows[above][1]);
        &self.codes[start as usize..self.rows[row][1] as usize]
    }

    /// Equal cells have equal codes.
    pub fn code(&self, row: usize, column: usize) -> u32 {
        self.codes(row).get(column).copied().unwrap_or(0)
    }

    pub fn decoded(&self, code: u32) -> Cell<'_> {
        let symbol = (code & !TYPED).checked_sub(1).and_then(|index| DefaultSymbol::try_from_usize(index as usize));
        Cell { text: symbol.and_then(|own| self.texts.resolve(own)).unwrap_or_default(), is_typed: code & TYPED != 0 }
    }

    /// Each distinct text, with the code that it has as text.
    pub fn texts(&self) -> impl Iterator<Item = (u32, &str)> {
        self.texts.iter().map(|(symbol, text)| (symbol.to_usize() as u32 + 1, text))
    }

    pub fn is_uncalculated(&self, row_number: usize, column: usize) -> bool {
        self.uncalculated.binary_search(&(column, row_number)).is_ok()
    }
}

/// White space, and the invisible marks that come along with copied text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}
