//! Limits as a planner states them: by column and by name.

use std::fmt;

use hyp_models::Limit;

use super::table::{Expected, Table, plain};
use crate::Error;
use crate::spelling::{NameIndex, suggestion, value_key};

/// A limit in terms of the table of products or of sites.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// How many are chosen.
    Count(Bound),
    /// The total of a numeric column over the chosen rows.
    Total(String, Bound),
    /// How many are chosen for each value of a column, or, given as `COLUMN:VALUE`, for one value.
    PerValue(String, Bound),
    /// Forces in the row of this name, or those of several names with commas between them.
    Keep(String),
    /// Forces out the row of this name, or those of several names with commas between them.
    Drop(String),
}

/// What a sum may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Bound {
    /// This or more.
    AtLeast(f64),
    /// This or less.
    AtMost(f64),
    /// Just this.
    Exactly(f64),
}

impl Bound {
    fn on(self, limit: Limit) -> Limit {
        match self {
            Self::AtLeast(value) => limit.at_least(value),
            Self::AtMost(value) => limit.at_most(value),
            Self::Exactly(value) => limit.exactly(value),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AtLeast(value) => write!(out, "at least {}", plain(value)),
            Self::AtMost(value) => write!(out, "at most {}", plain(value)),
            Self::Exactly(value) => write!(out, "exactly {}", plain(value)),
        }
    }
}

/// The rows to choose from.
pub(super) struct Candidates<'a> {
    /// `product` or `site`.
    pub noun: &'static str,
    pub table: &'a Table,
    /// One name per row, followed by the names that stand for several rows: a product with its prices.
    pub names: Vec<String>,
    /// The rows of each name.
    pub rows: Vec<Vec<usize>>,
}

impl<'a> Candidates<'a> {
    pub fn new(noun: &'static str, table: &'a Table, names: &[String]) -> Self {
        Self { noun, table, names: names.to_vec(), rows: (0..names.len()).map(|row| vec![row]).collect() }
    }

    /// The limits of the rules, then those of the columns `keep` and `drop` unless they are `taken` for something else.
    pub fn limits(&self, rules: &[Rule], taken: &[usize]) -> Result<Vec<Limit>, Error> {
        let mut limits = Vec::new();
        for rule in rules {
            limits.extend(self.limits_of(rule)?);
        }
        for (heading, is_kept) in [("keep", true), ("drop", false)] {
            if let Some(column) = self.table.column(&[heading])?.filter(|column| !taken.contains(column)) {
                limits.extend(self.table.marked(column)?.into_iter().map(|row| self.forced(row, is_kept)));
            }
        }
        Ok(limits)
    }

    fn limits_of(&self, rule: &Rule) -> Result<Vec<Limit>, Error> {
        Ok(match rule {
            Rule::Count(bound) => vec![bound.on(Limit::count()).with_name(self.counted(*bound))],
            Rule::Total(heading, bound) => {
                let column = self.table.required(&[heading])?;
                let name = format!("total {} {bound}", self.table.heading(column));
                vec![bound.on(Limit::total(self.table.numbers(column, Expected::ANY)?)).with_name(name)]
            }
            Rule::PerValue(target, bound) => self.per_value(target, *bound)?,
            Rule::Keep(list) | Rule::Drop(list) => {
                self.find(list)?.into_iter().map(|name| self.forced(name, matches!(rule, Rule::Keep(_)))).collect()
            }
        })
    }

    fn counted(&self, bound: Bound) -> String {
        let (Bound::AtLeast(count) | Bound::AtMost(count) | Bound::Exactly(count)) = bound;
        format!("{bound} {}{}", self.noun, if count == 1.0 { "" } else { "s" })
    }

    fn per_value(&self, target: &str, bound: Bound) -> Result<Vec<Limit>, Error> {
        let (heading, value) = match target.split_once(':') {
            Some((heading, value)) if self.table.column(&[target])?.is_none() => (heading, Some(value)),
            _ => (target, None),
        };
        let column = self.table.required(&[heading])?;
        let (heading, mut groups) = (self.table.heading(column), self.table.groups(column));
        if let Some(value) = value {
            let advice = suggestion(value, groups.iter().map(|group| group.value.as_str()));
            groups.retain(|group| value_key(&group.value) == value_key(value));
            if groups.is_empty() {
                return Err(self.table.file_fault(format_args!("no {} has {heading} {value:?}{advice}", self.noun)));
            }
        }
        let name = |value| format!("{} with {heading} {value}", self.counted(bound));
        Ok(groups.into_iter().map(|group| bound.on(Limit::group(group.rows)).with_name(name(group.value))).collect())
    }

    /// A name may itself hold commas, so the whole list is tried first.
    fn find(&self, list: &str) -> Result<Vec<usize>, Error> {
        let index = NameIndex::new(&self.names);
        if let Some(name) = index.find(list.trim()) {
            return Ok(vec![name]);
        }
        let missing = |name: &str| {
            let advice = suggestion(name, self.names.iter().map(String::as_str));
            self.table.file_fault(format_args!("there is no {} {name:?} to keep or drop{advice}", self.noun))
        };
        list.split(',').map(str::trim).map(|name| index.find(name).ok_or_else(|| missing(name))).collect()
    }

    fn forced(&self, name: usize, is_kept: bool) -> Limit {
        let (rows, name) = (Limit::group(self.rows[name].iter().copied()), &self.names[name]);
        if is_kept {
            rows.at_least(1.0).with_name(format!("keep {name}"))
        } else {
            rows.at_most(0.0).with_name(format!("drop {name}"))
        }
    }
}
