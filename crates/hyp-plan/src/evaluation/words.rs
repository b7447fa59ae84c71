//! What one kind of model calls things.

use std::collections::HashSet;

use hyp_models::Measure;
use hyp_report::Chart;
use hyp_report::chart::Bars;
use hyp_report::number::{self, amounts_up_to, share};

use crate::model::Posed;

/// The products or sites that one sentence or cell names.
pub(super) const MOST_NAMES: usize = 6;

const MOST_BARS: usize = 25;

#[derive(Clone, Copy)]
pub(crate) struct Words {
    /// One of the things to choose from.
    pub noun: &'static str,
    /// A selection of them.
    pub sought: &'static str,
    /// The model's own yield, and its name in JSON.
    pub own: &'static str,
    pub key: &'static str,
    pub share: &'static str,
    pub count: &'static str,
}

impl Words {
    pub const PLAIN: Self = Self {
        noun: "variable",
        sought: "selection",
        own: "Objective",
        key: "objective",
        share: "Share",
        count: "Selected",
    };

    pub fn label(&self, measure: &Measure) -> String {
        match measure {
            Measure::Share => self.share.into(),
            Measure::Profit(..) => "Profit".into(),
            Measure::Count => self.count.into(),
            Measure::Cost(name, _) => format!("Total {name}"),
            _ => self.own.into(),
        }
    }

    /// A measure's name in JSON and in tables.
    pub fn key_of<'a>(&self, measure: &'a Measure) -> &'a str {
        match measure {
            Measure::Share => "share",
            Measure::Profit(..) => "profit",
            Measure::Count => "count",
            Measure::Cost(name, _) => name,
            _ => self.key,
        }
    }
}

/// Writes a measure's values, of which the largest sets the decimals.
pub(crate) fn writer(measure: &Measure, values: impl IntoIterator<Item = f64>) -> impl Fn(f64) -> String + Copy {
    let largest = values.into_iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    move |value| match measure {
        Measure::Share => share(value),
        Measure::Count | Measure::Cost(..) => number::significant(value, 9),
        _ => amounts_up_to(largest)(value),
    }
}

/// A chart of the first few named values.
pub(crate) fn bars(
    title: &str,
    subject: &str,
    values: impl ExactSizeIterator<Item = (String, f64)>,
    write: impl Fn(f64) -> String,
) -> Option<Chart> {
    let (count, mut bars) = (values.len(), Bars::default());
    values.take(MOST_BARS).for_each(|(name, value)| bars.bar(name, value, write(value)));
    let scope = if count > MOST_BARS { format!(", for the first {MOST_BARS}") } else { String::new() };
    (count > 1).then(|| Chart::new(title, &format!("{subject}{scope}."), bars))
}

impl Posed {
    /// The objective.
    pub fn measure(&self) -> &Measure {
        self.measures.as_ref().map_or(&Measure::Yield, |own| own.goal().measure())
    }

    /// A variable's name, or else its index.
    pub fn name(&self, variable: usize) -> String {
        self.problem.variable_names().map_or_else(|| variable.to_string(), |names| names[variable].clone())
    }

    pub fn names(&self, variables: &[usize]) -> Vec<String> {
        variables.iter().map(|&variable| self.name(variable)).collect()
    }

    /// The first few names, and how many more.
    pub fn listed(&self, variables: &[usize]) -> String {
        match variables.split_at_checked(MOST_NAMES) {
            _ if variables.is_empty() => "nothing".to_owned(),
            Some((first, rest @ [_, ..])) => format!("{} and {} more", self.names(first).join(", "), rest.len()),
            _ => self.names(variables).join(", "),
        }
    }

    /// What to add and drop to get from one selection to another, leaving one variable unsaid.
    pub fn difference(&self, from: &[usize], to: &[usize], unsaid: Option<usize>) -> String {
        let clause = |verb: &str, these: &[usize], not_those: &[usize]| {
            let not_those: HashSet<_> = not_those.iter().copied().chain(unsaid).collect();
            let own =
                Vec::from_iter(these.iter().copied().filter(|own| *own < self.leading && !not_those.contains(own)));
            (!own.is_empty()).then(|| format!("{verb} {}", self.listed(&own)))
        };
        Vec::from_iter([clause("add", to, from), clause("drop", from, to)].into_iter().flatten()).join("; ")
    }
}
