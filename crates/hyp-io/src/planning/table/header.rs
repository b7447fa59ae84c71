//! Which row holds the headings, and which column has a given one.

use std::collections::{HashMap, HashSet};

use super::Role;
use super::grid::Grid;
use crate::spelling::{heading_key, tidy, without_unit};

/// How many filled rows may stand above the header.
pub const SEARCHED_ROWS: usize = 50;
/// Longer cells are prose, and would be slow to compare.
const LONGEST_HEADING: usize = 1000;

/// The headings by which a kind of table is recognised.
#[derive(Clone)]
pub struct Layout {
    /// What the table lists, such as `products`. A sheet of this name is preferred.
    pub subject: &'static str,
    pub roles: Vec<Role>,
    /// Whether rows of totals are looked for.
    pub(super) drops_totals: bool,
    known: HashSet<String>,
    /// Names that may head the columns of a matrix, each with how many places they stand for.
    lists: Vec<(HashSet<String>, usize)>,
}

impl Layout {
    pub fn new(subject: &'static str, roles: Vec<Role>) -> Self {
        let known = roles.concat().into_iter().map(heading_key).collect();
        Self { subject, roles, drops_totals: true, known, lists: Vec::new() }
    }

    pub fn with_totals_kept(self) -> Self {
        Self { drops_totals: false, ..self }
    }

    pub fn with_list(mut self, names: impl Iterator<Item = String>, places: usize) -> Self {
        self.lists.push((names.map(|name| heading_key(&name)).collect(), places));
        self
    }

    pub fn with_headings<'a>(&self, headings: impl Iterator<Item = &'a str>) -> Self {
        let mut layout = self.clone();
        layout.known.extend(headings.map(heading_key));
        layout
    }

    /// What `--column` calls the table.
    pub fn key(&self) -> &'static str {
        self.subject.trim_start_matches("travel ")
    }

    /// The first of the rows that fit best, and how well it does.
    ///
    /// Each known heading counts. Rows of data can hold the names of a list too, so most of a list beats only a title of one or
    /// two cells.
    pub fn find_header(&self, grid: &Grid) -> Option<(usize, usize)> {
        let score = |row| {
            let texts = grid.row(row).map(|(_, cell)| cell.text).filter(|text| text.len() <= LONGEST_HEADING);
            let keys: Vec<[String; 2]> = texts.map(|text| [text, without_unit(text)].map(heading_key)).collect();
            let count = |names: &HashSet<String>| {
                keys.iter()
                    .filter_map(|keys| keys.iter().find(|key| names.contains(*key)))
                    .collect::<HashSet<_>>()
                    .len()
            };
            let has_list =
                self.lists.iter().any(|(names, places)| count(names) >= (places / 2 + 1).max((*places).clamp(2, 3)));
            let known = count(&self.known);
            (4 * known + usize::from(known == 1 && keys.len() > 2 && !self.lists.is_empty())).max(if has_list {
                5
            } else {
                0
            })
        };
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
