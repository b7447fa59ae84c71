//! Which row holds the headings, and which column has a given one.

use std::collections::{BTreeMap, HashMap, HashSet};

use hyp_io::spelling::{heading_key, tidy, without_unit};

use crate::grid::Grid;

/// How many filled rows may stand above the header.
pub const SEARCHED_ROWS: usize = 50;
/// Longer cells are prose, and would be slow to compare.
const LONGEST_HEADING: usize = 1000;

/// The headings of a column that has a meaning, the most usual first. That one is also the role's name.
pub type Role = &'static [&'static str];

pub(crate) const X: Role = &["x", "point_x", "xcoord", "x coordinate", "easting", "centroid_x"];
pub(crate) const Y: Role = &["y", "point_y", "ycoord", "y coordinate", "northing", "centroid_y"];
pub(crate) const LAT: Role = &["lat", "latitude", "intptlat"];
pub(crate) const LON: Role = &["lon", "longitude", "lng", "long", "intptlon", "intptlong"];
pub(crate) const GEOMETRY: Role = &["geometry", "wkt", "geom", "the_geom", "wkt_geom"];

/// The roles that say where a row is.
pub const GEOGRAPHY: [Role; 5] = [X, Y, LAT, LON, GEOMETRY];

/// What a kind of table holds, and the headings by which it is recognised.
#[derive(Clone, Debug)]
#[must_use]
pub struct Schema {
    /// What the table lists, such as `products`. Options call it so, and a sheet of this name is preferred.
    pub subject: &'static str,
    /// The meanings that its columns can have.
    pub roles: Vec<Role>,
    pub(crate) has_totals: bool,
    pub(crate) has_summaries: bool,
    pub(crate) additive: Option<Role>,
    known: HashSet<String>,
    /// Headings that may stand in a row of their own, each over several columns.
    groups: HashSet<String>,
    /// Names that may head the columns of a matrix, each with how many places they stand for.
    lists: Vec<(HashSet<String>, usize)>,
}

impl Schema {
    /// A table that may have rows of totals.
    pub fn new(subject: &'static str, roles: Vec<Role>) -> Self {
        let (known, groups) = (roles.concat().into_iter().map(heading_key).collect(), HashSet::new());
        Self {
            subject,
            roles,
            has_totals: true,
            has_summaries: false,
            additive: None,
            known,
            groups,
            lists: Vec::new(),
        }
    }

    /// A table in which no row sums others.
    pub fn without_totals(self) -> Self {
        Self { has_totals: false, ..self }
    }

    /// A table that may also have rows such as `Average`.
    pub fn with_summaries(self) -> Self {
        Self { has_summaries: true, ..self }
    }

    /// Names the quantity by which a row of totals shows even with no label, as a state does among its counties.
    pub fn with_additive(self, role: Role) -> Self {
        Self { additive: Some(role), ..self }
    }

    /// Adds names that may head the columns of a matrix, and stand for so many places.
    pub fn with_list(mut self, names: impl Iterator<Item = String>, places: usize) -> Self {
        self.lists.push((names.map(|name| heading_key(&name)).collect(), places));
        self
    }

    /// Adds headings that show the header's row.
    pub fn with_headings(mut self, headings: impl Iterator<Item = impl AsRef<str>>) -> Self {
        self.known.extend(headings.map(|heading| heading_key(heading.as_ref())));
        self
    }

    /// Allows these headings in a row above the others. A column is then headed `GROUP: HEADING`, if that is known.
    pub fn with_groups<'a>(self, groups: impl Iterator<Item = &'a str>) -> Self {
        Self { groups: groups.map(heading_key).collect(), ..self }
    }

    /// The first of the rows that fit best, and how well it does.
    ///
    /// Each known heading counts. Rows of data can hold the names of a list too, so most of a list counts as little more than
    /// one. Among equals, a row of several cells beats a title.
    pub(crate) fn find_header(&self, grid: &Grid) -> Option<(usize, usize)> {
        let score = |row| {
            let texts = grid.row(row).map(|(_, cell)| cell.text).filter(|text| text.len() <= LONGEST_HEADING);
            let keys: Vec<[String; 2]> = texts.map(|text| [text, without_unit(text)].map(heading_key)).collect();
            let count = |names: &HashSet<String>| {
                let found = keys.iter().filter_map(|keys| keys.iter().find(|key| names.contains(*key)));
                found.collect::<HashSet<_>>().len()
            };
            let has_most = |(names, places): &(_, usize)| count(names) >= (places / 2 + 1).max((*places).clamp(2, 3));
            let by_list = if self.lists.iter().any(has_most) { 6 } else { 0 };
            (4 * count(&self.known) + keys.len().clamp(1, 3) - 1).max(by_list)
        };
        (0..grid.len().min(SEARCHED_ROWS)).rev().map(|row| (row, score(row))).max_by_key(|&(_, score)| score)
    }

    /// The header that is found at `row`, and the last row that it takes.
    pub(crate) fn header_at(&self, grid: &Grid, row: usize) -> (Header, usize) {
        let cells = |row: usize| BTreeMap::from_iter(grid.row(row).map(|(column, cell)| (column, tidy(cell.text))));
        let joined = |upper: usize| {
            let (mut above, below) = (cells(upper), cells(upper + 1));
            let (mut seen, groups) = (HashSet::new(), above.clone());
            for (column, own) in below {
                let group = groups.range(..=column).next_back().filter(|own| self.groups.contains(&heading_key(own.1)));
                let name = group.map(|(_, group)| format!("{group}: {own}"));
                let name = name.filter(|name| self.known.contains(&heading_key(name)) && seen.insert(name.clone()));
                above.insert(column, name.unwrap_or(own));
            }
            (seen.len() > 1).then_some((above, upper + 1))
        };
        let uppers = row.checked_sub(1).into_iter().chain([row]).filter(|upper| upper + 1 < grid.len());
        let (headings, last) = uppers.filter_map(joined).next().unwrap_or_else(|| (cells(row), row));
        (Header::new(headings), last)
    }
}

/// The named columns of a table.
#[derive(Clone, Debug)]
pub struct Header {
    headings: BTreeMap<usize, String>,
    by_key: HashMap<String, Vec<usize>>,
    by_key_without_unit: HashMap<String, Vec<usize>>,
}

impl Header {
    pub fn new(headings: BTreeMap<usize, String>) -> Self {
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
        self.headings.get(&column).map(String::as_str)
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
