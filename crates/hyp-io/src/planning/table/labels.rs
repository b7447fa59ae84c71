//! Columns of names, of categories and of yes or no.

use std::collections::{HashMap, HashSet};

use super::grid::Cell;
use super::{Role, Table};
use crate::Error;
use crate::spelling::{tidy, value_key};

const YES: [&str; 14] = ["yes", "y", "true", "1", "1.0", "x", "✓", "✔", "ja", "oui", "sí", "wahr", "vrai", "open"];
const NO: [&str; 13] = ["", "no", "n", "false", "0", "0.0", "-", "–", "nein", "non", "falsch", "faux", "closed"];

/// A value of a column, as it is first spelled, with the rows that have it.
pub struct Group {
    pub value: String,
    pub rows: Vec<usize>,
}

impl Table {
    /// One name per row.
    pub fn names(&self, column: usize) -> Result<Vec<String>, Error> {
        self.check_calculated(column)?;
        let name = |row| match self.text(row, column) {
            "" => Err(self.fault(row, column, "expected a name, found an empty cell")),
            text => Ok(tidy(text)),
        };
        (0..self.len()).map(name).collect()
    }

    /// The columns that may hold a matrix's row labels: the first, and the next few that begin with a word.
    pub fn label_columns(&self) -> Vec<usize> {
        let is_word = |&(column, cell): &(usize, Cell<'_>)| {
            self.heading_text(column).is_empty() || cell.text.starts_with(char::is_alphabetic)
        };
        let words = self.rows.first().into_iter().flat_map(|&row| self.grid.row(row)).filter(is_word).take(3);
        [self.first_column()].into_iter().chain(words.map(|(column, _)| column)).collect()
    }

    /// Whether no cell of the column is empty, and no two are the same.
    pub fn is_key(&self, column: usize) -> bool {
        let mut seen = HashSet::from([""]);
        (0..self.len()).all(|row| seen.insert(self.text(row, column)))
    }

    /// The column of names, or else one of ids or the row labels.
    pub fn labels(&self, role: Role, ids: &[usize]) -> Result<usize, Error> {
        match (self.column(role)?, ids.first().copied().or(self.index_column())) {
            (None, Some(column)) => {
                self.note_names_from(role[0], Some(column));
                Ok(column)
            }
            _ => self.required(role),
        }
    }

    /// Says where the names come from in a table with no column for them.
    pub fn note_names_from(&self, role: &str, column: Option<usize>) {
        let source = match column.map(|column| self.heading_text(column)) {
            None => "the rows' numbers".to_owned(),
            Some("") => "the first column".to_owned(),
            Some(heading) => format!("{heading:?}"),
        };
        self.notify(
            self.header_fault(format_args!("there is no column {role:?}, so the names are taken from {source}")),
        );
    }

    /// The column of names, or else the first of the `ids` that tells the rows apart where the names do not.
    pub fn naming_column(&self, names: usize, ids: &[usize]) -> usize {
        let Some(&id) = ids.iter().find(|&&id| id != names && self.is_key(id)).filter(|_| !self.is_key(names)) else {
            return names;
        };
        let [names, ids] = [names, id].map(|column| self.heading(column));
        self.notify(
            self.header_fault(format_args!("{names:?} has repeats or gaps, so the names are taken from {ids:?}")),
        );
        id
    }

    /// One name per row, and no two the same.
    pub fn distinct_names(&self, column: usize) -> Result<Vec<String>, Error> {
        let names = self.names(column)?;
        self.check_distinct(column, &names, "").map(|()| names)
    }

    /// Refuses a repeat among `names`, which are one per row, and adds `advice` to the message.
    pub fn check_distinct(&self, column: usize, names: &[String], advice: &str) -> Result<(), Error> {
        let mut seen = HashMap::with_capacity(names.len());
        for (row, name) in names.iter().enumerate() {
            if let Some(first) = seen.insert(name, row) {
                let cause = format!("the name {name:?} is a duplicate of row {}'s{advice}", self.row_number(first));
                return Err(self.fault(row, column, cause));
            }
        }
        Ok(())
    }

    /// The rows by value, in order of appearance. A row with an empty cell is in no group.
    pub fn groups(&self, column: usize) -> Vec<Group> {
        let (mut groups, mut positions) = (Vec::<Group>::new(), HashMap::new());
        let (mut empty, mut respelled) = (Vec::new(), None);
        for row in 0..self.len() {
            let value = tidy(self.text(row, column));
            if value.is_empty() {
                empty.push(row);
                continue;
            }
            let position = *positions.entry(value_key(&value)).or_insert(groups.len());
            match groups.get_mut(position) {
                Some(group) => {
                    if group.value != value {
                        respelled.get_or_insert((row, format!("{value:?} is counted as {:?}", group.value)));
                    }
                    group.rows.push(row);
                }
                None => groups.push(Group { value, rows: vec![row] }),
            }
        }
        let unlimited =
            empty.first().map(|&row| (row, format!("empty cells ({} in all) count toward no limit", empty.len())));
        respelled.into_iter().chain(unlimited).for_each(|(row, cause)| self.notify(self.fault(row, column, cause)));
        groups
    }

    /// The rows that say yes. An empty cell says no.
    pub fn marked(&self, column: usize) -> Result<Vec<usize>, Error> {
        self.check_calculated(column)?;
        let mut rows = Vec::new();
        for row in 0..self.len() {
            let text = self.text(row, column);
            let key = value_key(text).replace(',', ".");
            if YES.contains(&key.as_str()) {
                rows.push(row);
            } else if !NO.contains(&key.as_str()) {
                return Err(self.fault(row, column, format!("expected yes or no, found {text:?}")));
            }
        }
        Ok(rows)
    }
}
