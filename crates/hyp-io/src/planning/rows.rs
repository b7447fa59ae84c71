//! The chosen rows, written back as CSV.

use std::io::{self, Write};

use super::table::{Expected, Table, plain};
use crate::spelling::heading_key;

/// The rows of the products or candidate sites, as the user gave them.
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
        let own = self
            .table
            .headings()
            .filter(|&(column, heading)| Some(column) == self.name_column || !is_replaced(heading));
        let unheaded = self.name_column.filter(|&column| self.table.heading_text(column).is_empty());
        let own = unheaded
            .map(|column| (column, "name"))
            .into_iter()
            .chain(own)
            .map(|(column, heading)| (heading, self.cells(column, chosen)));
        let results = results.iter().map(|(heading, values)| (*heading, values.iter().copied().map(plain).collect()));
        let columns: Vec<(&str, Vec<String>)> = own.chain(results).collect();

        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(columns.iter().map(|(heading, _)| inert(heading)))?;
        (0..chosen.len()).try_for_each(|row| writer.write_record(columns.iter().map(|(_, cells)| &cells[row])))?;
        let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
        // Without the mark, Excel reads UTF-8 as the local code page.
        out.write_all(if bytes.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
        out.write_all(&bytes)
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

/// Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one, quoted or not.
fn inert(text: &str) -> String {
    let starts_formula =
        |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guarded = |part: &str| if starts_formula(part) { format!("'{part}") } else { part.to_owned() };
    text.split_inclusive([';', '\t', '\n', '\r']).map(guarded).collect()
}
