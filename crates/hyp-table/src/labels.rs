//! Columns of names, of categories and of yes or no.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};
use hyp_io::Error;
use hyp_io::spelling::{tidy, value_key};

use crate::grid::Cell;
use crate::table::Table;

const YES: [&str; 14] = ["yes", "y", "true", "1", "1.0", "x", "✓", "✔", "ja", "oui", "sí", "wahr", "vrai", "open"];
const NO: [&str; 13] = ["", "no", "n", "false", "0", "0.0", "-", "–", "nein", "non", "falsch", "faux", "closed"];

/// How programs write that they do not know. `NA` and `None` are also real names.
const UNKNOWN: [&str; 8] = ["n/a", "#n/a", "<na>", "nan", "nat", "null", "<null>", "(blank)"];

/// What a cell says to be in no group.
const NO_GROUP: &str = "-";

/// A value of a column, as it is first spelled, with the rows that have it.
pub struct Group {
    /// The value.
    pub value: String,
    /// Its rows, ascending.
    pub rows: Vec<usize>,
}

/// A column's distinct values, in order of appearance. Letter case and spacing do not tell them apart.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// Each value, as it is first spelled.
    pub names: Vec<String>,
    /// Each row's index among those.
    pub rows: Vec<u32>,
}

impl Labels {
    /// One value in every row.
    pub fn constant(name: &str, rows: usize) -> Self {
        Self { names: vec![name.to_owned()], rows: vec![0; rows] }
    }

    /// The first row of a value.
    pub fn first_row(&self, index: usize) -> usize {
        self.rows.iter().position(|&own| own as usize == index).unwrap_or_default()
    }

    /// Each row's index among other `names`, if its value is one of them.
    pub fn among(&self, names: &[String]) -> Vec<Option<u32>> {
        let known = HashMap::from_iter(names.iter().map(|name| value_key(name)).zip(0..));
        let own = Vec::from_iter(self.names.iter().map(|name| known.get(&value_key(name)).copied()));
        self.rows.iter().map(|&index| own[index as usize]).collect()
    }
}

impl Table {
    /// Sorts the rows by their values in a column, of which none may be empty or unknown.
    pub fn labels(&self, column: usize) -> Result<Labels, Error> {
        self.check_calculated(column)?;
        let mut labels = Labels { names: Vec::new(), rows: Vec::with_capacity(self.len()) };
        let (mut by_code, mut by_key) = (HashMap::default(), HashMap::default());
        for row in 0..self.len() {
            let index = match by_code.entry(self.code(row, column)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(unknown) => {
                    let (name, next) = (self.name(row, column)?, labels.names.len() as u32);
                    let key = value_key(&name);
                    if UNKNOWN.contains(&key.as_str()) {
                        return Err(self.fault(row, column, format_args!("expected a name, found {name:?}")));
                    }
                    let index = *by_key.entry(key).or_insert(next);
                    labels.names.extend((index == next).then_some(name));
                    *unknown.insert(index)
                }
            };
            labels.rows.push(index);
        }
        Ok(labels)
    }

    fn name(&self, row: usize, column: usize) -> Result<String, Error> {
        match self.text(row, column) {
            "" => Err(self.fault(row, column, "expected a name, found an empty cell")),
            text => Ok(tidy(text)),
        }
    }

    /// One name per row.
    pub fn names(&self, column: usize) -> Result<Vec<String>, Error> {
        self.check_calculated(column)?;
        (0..self.len()).map(|row| self.name(row, column)).collect()
    }

    /// One name per row, and no two the same.
    pub fn distinct_names(&self, column: usize) -> Result<Vec<String>, Error> {
        let names = self.names(column)?;
        self.check_distinct(column, &names, "").map(|()| names)
    }

    /// Refuses a repeat among `names`, which are one per row, and adds `advice` to the message.
    pub fn check_distinct(&self, column: usize, names: &[String], advice: &str) -> Result<(), Error> {
        let mut seen = HashMap::default();
        for (row, name) in names.iter().enumerate() {
            if let Some(first) = seen.insert(name, row) {
                let cause = format!("the name {name:?} is a duplicate of row {}'s{advice}", self.row_number(first));
                return Err(self.fault(row, column, cause));
            }
        }
        Ok(())
    }

    /// The columns that may hold a matrix's row labels: the first, and the next few that begin with a word.
    pub fn row_label_columns(&self) -> Vec<usize> {
        let is_word = |&(column, cell): &(usize, Cell<'_>)| {
            self.heading_text(column).is_empty() || cell.text.starts_with(char::is_alphabetic)
        };
        let words = self.rows.first().into_iter().flat_map(|&row| self.sheet.grid.row(row as usize)).filter(is_word);
        [self.first_column()].into_iter().chain(words.take(3).map(|(column, _)| column)).collect()
    }

    /// Whether no cell of the column is empty, and no two are the same.
    pub fn is_key(&self, column: usize) -> bool {
        let mut seen = HashSet::from_iter([""]);
        (0..self.len()).all(|row| seen.insert(self.text(row, column)))
    }

    /// Whether rows of one kind always have the same cell in a column. `kinds` has a small number for each row.
    pub fn is_fixed_by(&self, column: usize, kinds: &[u32]) -> bool {
        let mut seen = vec![None; kinds.iter().max().map_or(0, |&last| last as usize + 1)];
        kinds.iter().enumerate().all(|(row, &kind)| {
            let text = self.text(row, column);
            *seen[kind as usize].get_or_insert(text) == text
        })
    }

    /// Whether two columns sort the rows alike.
    pub(crate) fn are_aliases(&self, one: usize, other: usize) -> bool {
        let fixes = |own, other| self.labels(own).is_ok_and(|labels| self.is_fixed_by(other, &labels.rows));
        one == other || fixes(one, other) && fixes(other, one)
    }

    /// The column of names, or else the first of the `ids` that tells the rows apart where the names do not.
    pub fn naming_column(&self, names: usize, ids: &[usize]) -> usize {
        let Some(&id) = ids.iter().find(|&&id| id != names && self.is_key(id)).filter(|_| !self.is_key(names)) else {
            return names;
        };
        let [names, ids] = [names, id].map(|column| self.heading(column));
        self.note(
            self.header_fault(format_args!("{names:?} has repeats or gaps, so the names are taken from {ids:?}")),
        );
        self.claim(id, "id");
        id
    }

    /// The rows by value, in order of appearance. A row with a dash is in no group. An empty cell might belong to the group
    /// above it, as under a merged cell, so it is refused.
    pub fn groups(&self, column: usize) -> Result<Vec<Group>, Error> {
        if let Some(row) = (0..self.len()).find(|&row| self.code(row, column) == 0) {
            return Err(self.fault(
                row,
                column,
                format_args!("the cell is empty; fill it in, or write {NO_GROUP} for none"),
            ));
        }
        let Labels { names, rows } = self.labels(column)?;
        let mut groups = Vec::from_iter(names.into_iter().map(|value| Group { value, rows: Vec::new() }));
        for (row, index) in rows.into_iter().enumerate() {
            groups[index as usize].rows.push(row);
        }
        let is_respelled =
            |group: &Group| group.rows.iter().copied().find(|&row| tidy(self.text(row, column)) != group.value);
        if let Some((row, group)) = groups.iter().find_map(|group| Some((is_respelled(group)?, group))) {
            self.note(self.fault(
                row,
                column,
                format_args!("{:?} is counted as {:?}", self.text(row, column), group.value),
            ));
        }
        groups.retain(|group| group.value != NO_GROUP);
        Ok(groups)
    }

    /// Whether each row says yes. An empty cell says no.
    pub fn flags(&self, column: usize) -> Result<Vec<bool>, Error> {
        self.check_calculated(column)?;
        let mut known = HashMap::default();
        let mut flag = |row| {
            let text = self.text(row, column);
            let flag = known.entry(self.code(row, column)).or_insert_with(|| {
                let key = value_key(text).replace(',', ".");
                [(true, &YES[..]), (false, &NO[..])].iter().find(|own| own.1.contains(&key.as_str())).map(|own| own.0)
            });
            flag.ok_or_else(|| self.fault(row, column, format!("expected yes or no, found {text:?}")))
        };
        (0..self.len()).map(&mut flag).collect()
    }

    /// The rows that say yes.
    pub fn marked(&self, column: usize) -> Result<Vec<usize>, Error> {
        Ok(self.flags(column)?.into_iter().enumerate().filter(|&(_, flag)| flag).map(|(row, _)| row).collect())
    }
}
