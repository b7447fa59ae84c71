//! Text with commas, semicolons, tabs or bars between its cells.

use std::borrow::Cow;
use std::collections::HashSet;

use hyp_io::Error;

use crate::frame::unguarded;
use crate::grid::Grid;
use crate::header::{SEARCHED_ROWS, Schema};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header is sought in this many bytes, and a row may be no longer.
const MAX_ROW: usize = 4 << 20;

/// The cells, with the header's row among them.
pub struct Delimited {
    pub grid: Grid,
    pub header: usize,
    pub separator: u8,
}

/// Splits at the separator under which a row has the most known headings.
pub fn read(text: &str, schema: &Schema) -> Result<Delimited, Error> {
    if let Some(line) = text.split('\n').position(|line| line.len() > MAX_ROW) {
        return Err(Error::new(format_args!("is longer than the limit of {} MiB", MAX_ROW >> 20)).at_line(line + 1));
    }
    let head = &text[..(0..=text.len().min(MAX_ROW)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    let fit = |&separator: &u8| {
        let grid = split(head, separator, SEARCHED_ROWS).ok()?.grid;
        schema.find_header(&grid).map(|(row, known)| (known, grid.row(row).count()))
    };
    let separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
    let rows = split(text, separator, usize::MAX)?;
    let (header, _) = schema.find_header(&rows.grid).ok_or_else(|| Error::new("is empty"))?;
    rows.check_shape(header, separator)?;
    Ok(Delimited { grid: rows.grid, header, separator })
}

struct Rows {
    grid: Grid,
    /// The number of cells in each row of the grid, empty ones included.
    widths: Vec<u32>,
}

fn split(text: &str, separator: u8, max_rows: usize) -> Result<Rows, Error> {
    let text = without_spaces_before_quotes(text, separator);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut rows = Rows { grid: Grid::default(), widths: Vec::new() };
    let mut record = csv::StringRecord::new();
    // A spreadsheet counts empty lines as rows, and line breaks inside a cell as none.
    let (mut row, mut start) = (0, 0);
    while rows.grid.len() < max_rows && reader.read_record(&mut record).map_err(Error::new)? {
        row += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        start = reader.position().byte() as usize;
        if record[0].starts_with("```") {
            continue;
        }
        if record.as_slice().contains('\'') {
            record = record.iter().map(unguarded).collect();
        }
        rows.grid.push(row, record.iter().map(Into::into).enumerate())?;
        rows.widths.resize(rows.grid.len(), record.len() as u32);
    }
    Ok(rows)
}

/// The `csv` crate honours a quote only as the first character of a cell, but people type `a, "b, c"`.
fn without_spaces_before_quotes(text: &str, separator: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return Cow::Borrowed(text);
    }
    let (mut kept, mut is_quoted, mut just_closed) = (String::with_capacity(text.len()), false, false);
    for character in text.chars() {
        let was_quoted = is_quoted;
        if character == '"' && (is_quoted || just_closed) {
            is_quoted = !is_quoted;
        } else if character == '"' {
            let before = kept.trim_end_matches(' ');
            if before.bytes().next_back().is_none_or(|byte| byte == separator || byte == b'\n') {
                kept.truncate(before.len());
                is_quoted = true;
            }
        }
        just_closed = was_quoted && !is_quoted;
        kept.push(character);
    }
    Cow::Owned(kept)
}

impl Rows {
    /// Refuses rows whose cells have slipped from their columns, or have swallowed other rows.
    fn check_shape(&self, header: usize, separator: u8) -> Result<(), Error> {
        let last_column = |row| self.grid.codes(row).len();
        let expected = self.widths[header];
        let is_uniform = self.widths[header + 1..].windows(2).all(|pair| pair[0] == pair[1]);
        let is_whole_row = |line: &str| line.bytes().filter(|&byte| byte == separator).count() + 1 >= expected as usize;
        let swallowing = self.grid.texts().filter(|(_, text)| text.split('\n').skip(1).any(is_whole_row));
        let swallowing: HashSet<u32> = swallowing.map(|(code, _)| code).collect();
        for row in header..self.grid.len() {
            let fault = |cause: &str| Err(Error::new(cause).at(format_args!("row {}", self.grid.row_number(row))));
            if !swallowing.is_empty() && self.grid.codes(row).iter().any(|code| swallowing.contains(code)) {
                return fault("a quotation mark opens a cell and is not closed before the next row");
            }
            // A bare decimal comma can push a row out even where only an empty cell ends up beyond the header.
            let may_have_slipped = last_column(row) > last_column(header) || (separator == b',' && !is_uniform);
            if self.widths[row] > expected && may_have_slipped {
                return fault(&format!(
                    "it has {} cells, but the header has {expected}; put quotes around a name or number that holds {:?}",
                    self.widths[row],
                    char::from(separator)
                ));
            }
        }
        Ok(())
    }
}
