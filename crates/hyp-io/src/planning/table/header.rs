//! Which row holds the headings, and which column has a given one.

use std::collections::{HashMap, HashSet};

use super::grid::Grid;
use crate::spelling::{heading_key, tidy, without_unit};

/// How many filled rows may stand above the header.
pub const SEARCHED_ROWS: usize = 50;
/// Longer cells are prose, and would be slow to compare.
const LONGEST_HEADING: usize = 1000;

/// The headings by which a kind of table is recognised.
pub struct Layout {
    /// What the table lists, such as `products`. A sheet of this name is preferred.
    pub subject: &'static str,
    known: HashSet<String>,
}

impl Layout {
    pub fn new<'a>(subject: &'static str, headings: impl IntoIterator<Item = &'a str>) -> Self {
        Self { subject, known: headings.into_iter().map(heading_key).collect() }
    }

    /// The first of the rows with the most known headings, and how many it has.
    pub fn find_header(&self, grid: &Grid) -> Option<(usize, usize)> {
        let known = |text| [text, without_unit(text)].into_iter().find_map(|text| self.known.get(&heading_key(text)));
        let texts = |row| grid.row(row).map(|(_, cell)| cell.text).filter(|text| text.len() <= LONGEST_HEADING);
        let score = |row| texts(row).filter_map(known).collect::<HashSet<_>>().len();
        (0..grid.len().min(SEARCHED_ROWS)).rev().map(|row| (row, score(row))).max_by_key(|&(_, score)| score)
    }
}

/// The named columns of a table.
#[derive(Clone, Debug)]
pub struct Header {
    /// By ascending column.
    headings: Vec<(usize, String)>,
    by_key: HashMap<String, Vec<usize>>,
    by_key_without_unit: HashMap<String, Vec<usize>>,
}

impl Header {
    pub fn new(grid: &Grid, row: usize) -> Self {
        let headings: Vec<_> = grid.row(row).map(|(column, cell)| (column, tidy(cell.text))).collect();
        let index = |shorten: fn(&str) -> &str| {
            let mut columns = HashMap::<_, Vec<_>>::new();
            for (column, text) in &headings {
                columns.entry(heading_key(shorten(text))).or_default().push(*column);
            }
            columns
        };
        Self { by_key: index(|text| text), by_key_without_unit: index(without_unit), headings }
    }

    pub fn headings(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.headings.iter().map(|(column, text)| (*column, text.as_str()))
    }

    pub fn heading(&self, column: usize) -> Option<&str> {
        let position = self.headings.binary_search_by_key(&column, |&(column, _)| column).ok()?;
        Some(&self.headings[position].1)
    }

    /// The columns that match a heading best.
    pub fn columns(&self, heading: &str) -> &[usize] {
        let key = heading_key(heading);
        self.by_key.get(&key).or_else(|| self.by_key_without_unit.get(&key)).map_or(&[], Vec::as_slice)
    }
}

/// A column as a spreadsheet labels it: A to Z, then AA.
pub fn column_letters(column: usize) -> String {
    let lead = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    format!("{lead}{}", char::from(b'A' + (column % 26) as u8))
}
