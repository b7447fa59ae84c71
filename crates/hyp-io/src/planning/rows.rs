//! A table's rows, written back with results beside them.

use std::io::{self, Write};

use serde_json::Value;

use super::frame::{Frame, inert, write_csv};
use super::table::{Expected, Table, plain};
use crate::spelling::heading_key;

/// The rows of the products, the candidate sites or the customers, as the user gave them.
#[derive(Clone, Debug)]
pub struct Rows {
    table: Table,
    name_column: Option<usize>,
}

impl Rows {
    pub(super) fn new(table: &Table, name_column: Option<usize>) -> Self {
        Self { table: table.silenced(), name_column }
    }

    /// Writes the `chosen` rows with all their columns, then the `results`: each a heading and one number per chosen
    /// row. A result replaces a column of the same name.
    ///
    /// The file is UTF-8 with commas and decimal points. Text that a spreadsheet would run as a formula gets a leading
    /// apostrophe.
    pub fn write_csv(&self, out: &mut dyn Write, chosen: &[usize], results: &[(&str, Vec<f64>)]) -> io::Result<()> {
        if chosen.iter().any(|&row| row >= self.table.len()) || results.iter().any(|(_, v)| v.len() != chosen.len()) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the chosen rows do not fit the table or results"));
        }
        let is_replaced = |heading: &str| results.iter().any(|(result, _)| heading_key(result) == heading_key(heading));
        let own =
            self.headings().filter(|&(column, heading)| Some(column) == self.name_column || !is_replaced(heading));
        let own = own.map(|(column, heading)| (heading, self.cells(column, chosen)));
        let results = results.iter().map(|(heading, values)| (*heading, values.iter().copied().map(plain).collect()));
        write_csv(out, &own.chain(results).collect::<Vec<_>>(), chosen.len())
    }

    /// The number of rows.
    pub fn count(&self) -> usize {
        self.table.len()
    }

    /// The `chosen` rows that there are, with all their columns. Names, and ids that a number would spoil, stay text.
    pub fn to_frame(&self, chosen: &[usize]) -> Frame {
        let rows = || chosen.iter().copied().filter(|&row| row < self.table.len());
        let is_id = |text: &str| {
            text.bytes().all(|byte| byte.is_ascii_digit())
                && (text.len() > 15 || text.len() > 1 && text.starts_with('0'))
        };
        self.headings().fold(Frame::default(), |frame, (column, heading)| {
            let is_text = Some(column) == self.name_column
                || (0..self.table.len()).any(|row| is_id(self.table.text(row, column)));
            match self.table.optional_numbers(column).ok().filter(|_| !is_text) {
                Some(numbers) => frame.with(heading, rows().map(|row| numbers[row])),
                None => frame.with(heading, rows().map(|row| Value::from(self.table.text(row, column)))),
            }
        })
    }

    fn headings(&self) -> impl Iterator<Item = (usize, &str)> {
        let unheaded = self.name_column.filter(|&column| self.table.heading_text(column).is_empty());
        unheaded.map(|column| (column, "name")).into_iter().chain(self.table.headings())
    }

    fn cells(&self, column: usize, chosen: &[usize]) -> Vec<String> {
        let numbers = self.table.numbers(column, Expected::ANY).ok().filter(|_| Some(column) != self.name_column);
        let cell = |&row: &usize| {
            let text = self.table.text(row, column);
            let number = numbers.as_ref().map(|numbers| numbers[row]);
            match (number, text.parse::<f64>().ok().filter(|value| value.is_finite())) {
                (Some(number), written) if written != Some(number) => plain(number),
                (_, Some(_)) if Some(column) != self.name_column => text.to_owned(),
                _ => inert(text),
            }
        };
        chosen.iter().map(cell).collect()
    }
}
