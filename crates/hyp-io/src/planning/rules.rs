//! Limits as a planner states them: by column and by name.

use std::fmt;

use hyp_core::internal::figures::rounded;
use hyp_models::Limit;

use super::table::{Expected, Group, Role, Table, plain};
use crate::Error;
use crate::spelling::{NameIndex, heading_key, suggestion, value_key};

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
    /// At least this share, from 0 to 1, of the customers buy or of the demand is captured.
    Share(f64),
    /// The same for each value of a column of the segments or the customers, or, given as `COLUMN:VALUE`, for one value.
    SharePer(String, f64),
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
    pub population: Option<Population<'a>>,
}

/// The segments or the customers, for floors on shares.
#[derive(Clone, Copy)]
pub(super) struct Population<'a> {
    pub table: &'a Table,
    /// That of their names.
    pub role: Role,
    /// Completes "at least 40% ...".
    pub whole: &'static str,
}

impl<'a> Candidates<'a> {
    pub fn new(noun: &'static str, table: &'a Table, names: &[String]) -> Self {
        Self {
            noun,
            table,
            names: names.to_vec(),
            rows: (0..names.len()).map(|row| vec![row]).collect(),
            population: None,
        }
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

    pub fn limits_of(&self, rule: &Rule) -> Result<Vec<Limit>, Error> {
        Ok(match rule {
            Rule::Count(bound) => vec![bound.on(Limit::count()).with_name(self.counted(*bound))],
            Rule::Total(heading, bound) => {
                let column = self.table.required(&[heading])?;
                let name = format!("total {} {bound}", self.table.heading(column));
                vec![bound.on(Limit::total(self.table.numbers(column, Expected::ANY)?)).with_name(name)]
            }
            Rule::PerValue(target, bound) => {
                let (heading, groups) = groups(self.table, &[self.noun], target)?;
                let name = |value| format!("{} with {heading} {value}", self.counted(*bound));
                groups
                    .into_iter()
                    .map(|group| bound.on(Limit::group(group.rows)).with_name(name(group.value)))
                    .collect()
            }
            Rule::Share(least) => vec![Limit::share().at_least(*least).with_name(self.floor(*least)?)],
            Rule::SharePer(target, least) => {
                let population = self
                    .population
                    .ok_or_else(|| self.table.file_fault("there is no table of customers to divide by a column"))?;
                let (floor, (heading, groups)) =
                    (self.floor(*least)?, groups(population.table, population.role, target)?);
                let name = |value| format!("{floor} in {heading} {value}");
                groups
                    .into_iter()
                    .map(|group| Limit::share_among(group.rows).at_least(*least).with_name(name(group.value)))
                    .collect()
            }
            Rule::Keep(list) | Rule::Drop(list) => {
                self.find(list)?.into_iter().map(|name| self.forced(name, matches!(rule, Rule::Keep(_)))).collect()
            }
        })
    }

    fn counted(&self, bound: Bound) -> String {
        let (Bound::AtLeast(count) | Bound::AtMost(count) | Bound::Exactly(count)) = bound;
        format!("{bound} {}{}", self.noun, if count == 1.0 { "" } else { "s" })
    }

    fn floor(&self, least: f64) -> Result<String, Error> {
        if !(0.0..=1.0).contains(&least) {
            return Err(Error::new(format_args!("expected a share from 0 to 1, found {least}")));
        }
        let percent = plain(rounded(100.0 * least, 10));
        Ok(format!("at least {percent}% {}", self.population.map_or("of the market", |own| own.whole)))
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

/// The heading that `COLUMN` or `COLUMN:VALUE` names, and the rows of each value or of that one. The name of the `role` stands
/// for all its headings.
fn groups(table: &Table, role: &[&str], target: &str) -> Result<(String, Vec<Group>), Error> {
    let (heading, value) = match target.split_once(':') {
        Some((heading, value)) if table.column(&[target])?.is_none() => (heading, Some(value)),
        _ => (target, None),
    };
    let column = if heading_key(heading) == role[0] { table.required(role)? } else { table.required(&[heading])? };
    let (heading, mut groups) = (table.heading(column), table.groups(column));
    if let Some(value) = value {
        let advice = suggestion(value, groups.iter().map(|group| group.value.as_str()));
        groups.retain(|group| value_key(&group.value) == value_key(value));
        if groups.is_empty() {
            return Err(table.file_fault(format_args!("no {} has {heading} {value:?}{advice}", role[0])));
        }
    }
    Ok((heading, groups))
}
