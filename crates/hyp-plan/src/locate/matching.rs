//! Finds which labels of a table of trips stand for which places, by their names or by their ids.

use std::collections::{HashMap, HashSet};

use hyp_io::Error;
use hyp_io::spelling::{NameIndex, suggestion, tidy};
use hyp_table::Table;

use super::Places;

/// The places of some tables, numbered through all of them, and the labels that refer to them.
#[derive(Default)]
pub struct Matching<'a> {
    places: HashMap<&'a str, usize>,
    /// Each place's key, and whether some label has it.
    keys: Vec<(String, bool)>,
    strays: Vec<&'a str>,
    /// The first label that might mean two places.
    clash: Option<Error>,
}

impl<'a> Matching<'a> {
    /// Each table is matched by whichever of its keys fits the most labels.
    pub fn new(tables: &[&Places], labels: impl Iterator<Item = &'a str>) -> Self {
        let mut seen = HashSet::new();
        let labels: Vec<&str> = labels.filter(|label| !label.is_empty() && seen.insert(*label)).collect();
        let numbers: HashSet<&str> = labels.iter().filter_map(|label| digits(label)).collect();
        let find_all = |keys: &[String]| {
            let index = NameIndex::new(keys);
            labels.iter().map(|label| index.find(label).or_else(|| index.find(&tidy(label)))).collect::<Vec<_>>()
        };
        let (mut matching, mut owners) = (Self::default(), Vec::new());
        let mut keys = Vec::new();
        for places in tables {
            let fit = |keys: &Vec<String>| find_all(keys).into_iter().flatten().collect::<HashSet<_>>().len();
            let near_fit = |keys: &Vec<String>| {
                keys.iter().filter(|key| digits(key).is_some_and(|own| numbers.contains(own))).count()
            };
            let best = places
                .key_columns
                .iter()
                .rev()
                .map(|&column| places.keys(column))
                .max_by_key(|keys| (fit(keys), near_fit(keys)));
            keys.extend(best.unwrap_or_else(|| places.names.clone()));
            owners.extend((0..places.names.len()).map(|row| (*places, row)));
        }
        let mut is_found = vec![false; keys.len()];
        for (&label, place) in labels.iter().zip(find_all(&keys)) {
            let Some(place) = place else {
                matching.strays.push(label);
                continue;
            };
            matching.places.insert(label, place);
            is_found[place] = true;
        }
        // The index keeps the last of equal keys.
        let mut firsts = HashMap::new();
        for (place, key) in keys.iter().enumerate() {
            let first = *firsts.entry(key).or_insert(place);
            if first != place && is_found[place] {
                let ((places, row), (other, other_row)) = (owners[place], owners[first]);
                let (file, number) = (other.table.file(), other.table.row_number(other_row));
                let cause =
                    format!("{key:?} is also in {file}, row {number}, so its trips are unclear; give each place an id");
                matching.clash.get_or_insert(places.fault(row, cause));
            }
        }
        Self { keys: keys.into_iter().zip(is_found).collect(), ..matching }
    }

    /// The place of each row's label, which must have one.
    pub fn rows(table: &Table, column: usize, tables: &[&Places], noun: &str) -> Result<Vec<u32>, Error> {
        let labels = table.labels(column)?;
        let matching = Matching::new(tables, labels.names.iter().map(String::as_str)).checked()?;
        let place = |(index, label): (usize, &String)| {
            matching.place(label).map(|place| place as u32).ok_or_else(|| {
                let advice = suggestion(label, tables.iter().flat_map(|own| &own.names).map(String::as_str));
                let files = Vec::from_iter(tables.iter().map(|own| own.table.file())).join(" or ");
                table.fault(
                    labels.first_row(index),
                    column,
                    format_args!("there is no {noun} {label:?} in {files}{advice}"),
                )
            })
        };
        let places = labels.names.iter().enumerate().map(place).collect::<Result<Vec<_>, _>>()?;
        Ok(labels.rows.into_iter().map(|index| places[index as usize]).collect())
    }

    pub fn checked(mut self) -> Result<Self, Error> {
        self.clash.take().map_or(Ok(self), Err)
    }

    pub fn place(&self, label: &str) -> Option<usize> {
        self.places.get(label).copied()
    }

    /// How many places have a label.
    pub fn count(&self) -> usize {
        self.keys.iter().filter(|(_, is_found)| *is_found).count()
    }

    /// Whether most places have a label, and no label two places. Small ids fit by chance, so a better fit says little.
    pub fn is_convincing(&self) -> bool {
        2 * self.count() > self.keys.len() && self.clash.is_none()
    }

    /// The places with no label.
    pub fn absent(&self) -> impl Iterator<Item = usize> {
        (0..self.keys.len()).filter(|&place| !self.keys[place].1)
    }

    pub fn key(&self, place: usize) -> &str {
        &self.keys[place].0
    }

    /// An absent place whose key is a stray label's number, written another way.
    pub fn respelled_number(&self) -> Option<(usize, &str)> {
        let strays: HashMap<&str, &str> =
            self.strays.iter().filter_map(|&label| Some((digits(label)?, label))).collect();
        self.absent().find_map(|place| Some((place, *strays.get(digits(self.key(place))?)?)))
    }

    /// Ends a message about an absent place with the labels that it might have been.
    pub fn advice(&self, place: usize) -> String {
        match suggestion(self.key(place), self.strays.iter().copied()) {
            none if none.is_empty() && !self.strays.is_empty() => {
                format!("; the times name others, such as {:?}", &self.strays[..self.strays.len().min(3)])
            }
            nearest => nearest,
        }
    }
}

/// A whole number without leading zeros, decimals of zero, or the `X` that R puts before one in a heading.
fn digits(text: &str) -> Option<&str> {
    let text = text.strip_prefix('X').unwrap_or(text);
    let whole = text
        .split_once('.')
        .filter(|(_, decimals)| decimals.bytes().all(|byte| byte == b'0'))
        .map_or(text, |parts| parts.0);
    (!whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit())).then(|| whole.trim_start_matches('0'))
}
