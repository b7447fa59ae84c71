//! Limits as a planner states them: by column and by name.

use std::fmt;

use hyp_core::internal::figures::rounded;
use hyp_io::Error;
use hyp_io::spelling::{NameIndex, suggestion, value_key};
use hyp_models::Limit;
use hyp_table::{Expected, Group, Pair, Role, Table, plain};
use serde::Deserialize;

use crate::Share;
use crate::error::refused;

pub(crate) const KEEP: Role = &["keep"];
pub(crate) const DROP: Role = &["drop"];

/// The limits that every question takes. Start from the default.
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[command(next_help_heading = "Limits")]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// The most that a numeric column may total, such as space=40
    #[arg(long, value_name = "COLUMN=AMOUNT")]
    pub max: Vec<Pair<f64>>,

    /// The least that a numeric column may total
    #[arg(long, value_name = "COLUMN=AMOUNT")]
    pub min: Vec<Pair<f64>>,

    /// The most to choose for each value of a column (brand=3), or for one value (brand:Acme=1)
    #[arg(long, value_name = "COLUMN=N")]
    pub max_per: Vec<Pair<u32>>,

    /// The fewest to choose for each value of a column, or for one value
    #[arg(long, value_name = "COLUMN=N")]
    pub min_per: Vec<Pair<u32>>,

    /// The least share of customers who buy or are captured, such as 0.55 or 55%
    #[arg(long, value_name = "SHARE")]
    pub min_share: Option<Share>,

    /// The least share for each value of a column of the segments or customers (district=30%), or for one (district:North=30%)
    #[arg(long, value_name = "COLUMN=SHARE")]
    pub min_share_per: Vec<Pair<Share>>,

    /// Force these in; commas separate names
    #[arg(long, value_name = "NAMES")]
    pub keep: Vec<String>,

    /// Force these out
    #[arg(long, value_name = "NAMES")]
    pub drop: Vec<String>,

    /// Set this plan of your own beside the best, and say which limits it breaks
    #[arg(long, value_name = "NAMES")]
    pub compare: Vec<String>,
}

/// What a sum may be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bound {
    AtLeast(f64),
    AtMost(f64),
    Exactly(f64),
}

impl Bound {
    pub fn on(self, limit: Limit) -> Limit {
        match self {
            Self::AtLeast(value) => limit.at_least(value),
            Self::AtMost(value) => limit.at_most(value),
            Self::Exactly(value) => limit.exactly(value),
        }
    }

    /// Such as `at most 2 sites`.
    pub fn of(self, noun: &str) -> String {
        let (Self::AtLeast(count) | Self::AtMost(count) | Self::Exactly(count)) = self;
        format!("{self} {noun}{}", if count == 1.0 { "" } else { "s" })
    }

    pub fn count(self, noun: &str) -> Limit {
        self.on(Limit::count()).with_name(self.of(noun))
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

/// A share as the name of a limit has it.
pub(crate) fn percentage(share: f64) -> String {
    format!("{}%", plain(rounded(100.0 * share, 10)))
}

/// Takes a role's column, unless it serves another purpose already, as a segment called `current` would.
pub(crate) fn free_column(table: &Table, role: Role) -> Result<Option<usize>, Error> {
    let is_free =
        table.is_stated(role) || table.fitting(role).first().is_some_and(|own| table.unclaimed().contains(own));
    if is_free { table.column(role) } else { Ok(None) }
}

/// The rows to choose from.
pub(crate) struct Candidates<'a> {
    /// `product` or `site`.
    pub noun: &'static str,
    pub table: &'a Table,
    /// The rows that totals and counts are over. The others are sites that are open already.
    pub counted: usize,
    /// One name per row, followed by the names that stand for several rows: a product with its prices.
    pub names: Vec<String>,
    /// The rows of each name.
    pub rows: Vec<Vec<usize>>,
    /// The segments or the customers, for floors on shares.
    pub population: Option<&'a Table>,
    /// Completes "at least 40% ...".
    pub whole: &'static str,
}

impl<'a> Candidates<'a> {
    pub fn new(noun: &'static str, table: &'a Table, names: &[String], whole: &'static str) -> Self {
        let rows = (0..names.len()).map(|row| vec![row]).collect();
        Self { noun, table, counted: table.len(), names: names.to_vec(), rows, population: None, whole }
    }

    /// The limits of the options, then those of the columns `keep` and `drop`.
    pub fn limits(&self, given: &Limits) -> Result<Vec<Limit>, Error> {
        let (mut limits, [most, least]) = (Vec::new(), [Bound::AtMost, Bound::AtLeast]);
        for (field, pairs, bound) in [("max", &given.max, most), ("min", &given.min, least)] {
            for Pair(heading, value) in pairs {
                if !value.is_finite() {
                    return Err(refused(field, format_args!("{value} is not a finite number")));
                }
                limits.push(self.total(heading, bound(*value))?);
            }
        }
        for (pairs, bound) in [(&given.max_per, most), (&given.min_per, least)] {
            for (target, bound) in pairs.iter().map(|Pair(target, count)| (target, bound(f64::from(*count)))) {
                let limit = |rows| bound.on(Limit::group(rows));
                limits.extend(for_each_value(
                    &self.table.subset(0..self.counted),
                    target,
                    [&bound.of(self.noun), "with"],
                    limit,
                )?);
            }
        }
        limits.extend(self.floor("min_share", given.min_share)?);
        for Pair(target, share) in &given.min_share_per {
            let table = self.population.ok_or_else(|| refused("min_share_per", "it needs a table of customers"))?;
            let least = share.checked("min_share_per")?;
            limits.extend(for_each_value(table, target, [&self.floor_name(least), "in"], |rows| {
                Limit::share_among(rows).at_least(least)
            })?);
        }
        for (field, lists, is_kept) in [("keep", &given.keep, true), ("drop", &given.drop, false)] {
            limits.extend(self.find(field, lists)?.into_iter().map(|name| self.forced(name, is_kept)));
        }
        for (role, is_kept) in [(KEEP, true), (DROP, false)] {
            let marked = free_column(self.table, role)?.map(|column| self.table.marked(column)).transpose()?;
            limits.extend(marked.into_iter().flatten().map(|row| self.forced(row, is_kept)));
        }
        Ok(limits)
    }

    pub fn total(&self, heading: &str, bound: Bound) -> Result<Limit, Error> {
        let column = self.table.named(heading, "limit")?;
        let mut amounts = self.table.subset(0..self.counted).numbers(column, Expected::ANY)?;
        amounts.resize(self.table.len(), 0.0);
        Ok(bound.on(Limit::total(amounts)).with_name(format!("total {} {bound}", self.table.heading(column))))
    }

    pub fn floor(&self, field: &str, share: Option<Share>) -> Result<Option<Limit>, Error> {
        let least = share.map(|own| own.checked(field)).transpose()?;
        Ok(least.map(|least| Limit::share().at_least(least).with_name(self.floor_name(least))))
    }

    fn floor_name(&self, least: f64) -> String {
        format!("at least {} {}", percentage(least), self.whole)
    }

    /// The rows of the user's own plan, ascending.
    pub fn compared(&self, given: &Limits) -> Result<Option<Vec<usize>>, Error> {
        let row = |name: usize| match self.rows[name][..] {
            [row] => Ok(row),
            ref rows => Err(refused(
                "compare",
                format_args!("name one price of {:?}, as in {:?}", self.names[name], self.names[rows[0]]),
            )),
        };
        let mut rows = self.find("compare", &given.compare)?.into_iter().map(row).collect::<Result<Vec<_>, _>>()?;
        rows.sort_unstable();
        rows.dedup();
        Ok((!given.compare.is_empty()).then_some(rows))
    }

    /// A name may itself hold commas, so a whole list is tried first.
    fn find(&self, field: &str, lists: &[String]) -> Result<Vec<usize>, Error> {
        let index = NameIndex::new(self.names.iter().take(if lists.is_empty() { 0 } else { usize::MAX }));
        let missing = |name: &str| {
            let advice = suggestion(name, self.names.iter().map(String::as_str));
            self.table.file_fault(format_args!("there is no {} {name:?} to {field}{advice}", self.noun))
        };
        let names = lists.iter().flat_map(|list| split(list, |whole| index.find(whole).is_some()));
        names.map(|name| index.find(name).ok_or_else(|| missing(name))).collect()
    }

    fn forced(&self, name: usize, is_kept: bool) -> Limit {
        let (rows, name) = (Limit::group(self.rows[name].iter().copied()), &self.names[name]);
        let (limit, verb) = if is_kept { (rows.at_least(1.0), "keep") } else { (rows.at_most(0.0), "drop") };
        limit.with_name(format!("{verb} {name}")).in_family(format!("the {}s to {verb}", self.noun))
    }
}

/// The names in a list. Each is the longest run of parts that `is_name`, or else one part.
pub(crate) fn split(list: &str, is_name: impl Fn(&str) -> bool) -> Vec<&str> {
    const MOST_COMMAS: usize = 8;
    let (mut names, mut rest) = (Vec::new(), list.trim());
    while !rest.is_empty() {
        let ends = Vec::from_iter(rest.match_indices(',').map(|(at, _)| at).take(MOST_COMMAS).chain([rest.len()]));
        let end = ends.iter().copied().rfind(|&end| is_name(rest[..end].trim())).unwrap_or(ends[0]);
        names.push(rest[..end].trim());
        rest = rest.get(end + 1..).unwrap_or_default().trim();
    }
    names
}

/// A limit on the rows of each value that `COLUMN` or `COLUMN:VALUE` names.
fn for_each_value(
    table: &Table,
    target: &str,
    [what, joint]: [&str; 2],
    limit: impl Fn(Vec<usize>) -> Limit,
) -> Result<Vec<Limit>, Error> {
    let (heading, value) = match target.split_once(':') {
        Some((heading, value)) if table.find(target)?.is_none() => (heading, Some(value.trim())),
        _ => (target, None),
    };
    let column = table.named(heading, "limit")?;
    let (heading, mut groups) = (table.heading(column), table.groups(column)?);
    if let Some(value) = value {
        let advice = suggestion(value, groups.iter().map(|group| group.value.as_str()));
        groups.retain(|group| value_key(&group.value) == value_key(value));
        if groups.is_empty() {
            return Err(table.file_fault(format_args!("no row has {heading} {value:?}{advice}")));
        }
    }
    let family = format!("{what} for each {heading}");
    Ok(groups
        .into_iter()
        .map(|Group { value, rows }| {
            limit(rows).with_name(format!("{what} {joint} {heading} {value}")).in_family(&family)
        })
        .collect())
}
