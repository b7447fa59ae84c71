//! A decision's figures, computed once. Text, pages, JSON, frames and saved files are views of them.
//!
//! A model's subject evaluates what is particular to it, and the modules here add what all plans share.

mod comparison;
mod estimates;
mod frontier;
mod goal;
mod limits;
mod words;

use hyp::{Alternative, Conflict, Frontier, Solution, WhatIf};
use hyp_report::{Document, Listing};
use hyp_table::{Account, Frame, Table};
use serde_json::{Map, Value, json};

pub(crate) use comparison::Compared;
pub(crate) use words::{Words, bars, writer};

use crate::model::Posed;
use crate::stability::Trial;
use crate::{Error, Outcome};

/// All that the solves found.
pub(crate) struct Found {
    pub outcome: Outcome,
    /// The one within which `optimal` holds.
    pub gap: f64,
    pub conflict: Option<Conflict>,
    pub reachable: Vec<Alternative>,
    pub frontier: Option<Frontier>,
    pub best_by_scenario: Vec<Alternative>,
    pub market_shares: Vec<(f64, Trial)>,
    pub draws: Option<Vec<Trial>>,
    pub what_if: Vec<WhatIf>,
    pub compared: Option<Compared>,
}

impl Found {
    pub fn new(outcome: Outcome, gap: f64) -> Self {
        let (conflict, reachable, frontier, best_by_scenario, market_shares, draws, what_if, compared) =
            Default::default();
        Self { outcome, gap, conflict, reachable, frontier, best_by_scenario, market_shares, draws, what_if, compared }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Evaluation {
    pub document: Document,
    pub keys: Map<String, Value>,
    pub tables: Vec<(&'static str, Frame)>,
    /// What `--save-csv` saves.
    pub rows: Option<Frame>,
    /// The names of the objective and of the number selected. A bare problem has none.
    pub axes: Option<[String; 2]>,
}

impl Evaluation {
    pub fn key(&mut self, key: &str, value: impl Into<Value>) {
        self.keys.insert(key.to_owned(), value.into());
    }

    pub fn table(&mut self, name: &'static str, frame: Frame) {
        self.tables.extend((frame.rows() > 0).then_some((name, frame)));
    }

    pub fn figure(&mut self, label: impl Into<String>, value: String) {
        self.document.figures.push((label.into(), value));
    }

    pub fn remark(&mut self, remark: impl Into<String>) {
        self.document.remarks.push(remark.into());
    }

    pub fn list(&mut self, listing: Listing) {
        self.document.listings.push(listing);
    }

    /// Says which column took which role.
    pub fn account_for(&mut self, accounts: &[Account]) {
        self.list(Listing::new(
            "What was read",
            &["Table", "Columns"],
            2,
            accounts.iter().map(|own| [own.table.to_owned(), own.line()]),
        ));
        if !accounts.is_empty() {
            self.key("columns", json!(accounts));
        }
    }
}

/// A user's table, and its column of names.
#[derive(Clone)]
pub(crate) struct Rows(pub Table, pub Option<usize>);

impl Rows {
    /// Those rows as they were written, or none.
    pub fn written(rows: &Option<Self>, chosen: &[usize]) -> Option<Frame> {
        rows.as_ref().map(|Self(table, names)| table.subset(chosen.iter().copied()).to_written_frame(*names))
    }

    /// All the rows, or else one column of `names`.
    pub fn frame(rows: &Option<Self>, heading: &str, names: impl Iterator<Item = String>) -> Frame {
        rows.as_ref().map_or_else(|| Frame::default().with(heading, names), |Self(table, names)| table.to_frame(*names))
    }
}

pub(crate) fn evaluate(posed: &Posed, found: &mut Found, accounts: &[Account]) -> Result<Evaluation, Error> {
    let mut out = posed.subject.as_ref().map(|subject| subject.explain(posed, found)).transpose()?.unwrap_or_default();
    match found.outcome.best.selected() {
        Some(selected) => {
            posed.add_goal(&mut out, found, selected);
            posed.add_frontier(&mut out, found);
            posed.add_what_if(&mut out, found, selected);
            posed.add_limits(&mut out, selected);
        }
        None => posed.add_failure(&mut out, found),
    }
    posed.add_compared(&mut out, found);
    posed.add_fit(&mut out, found);
    out.account_for(accounts);
    let Outcome { top, sweep, .. } = &found.outcome;
    out.table("top", posed.solutions("rank", (1..).zip(top.iter().flatten())));
    out.table("sweep", posed.solutions("cardinality", sweep.iter().flatten().map(|(count, own)| (*count, own))));
    out.axes = posed.subject.as_ref().map(|_| [posed.words.label(posed.measure()), posed.words.count.to_owned()]);
    found.outcome.extra.extend(std::mem::take(&mut out.keys));
    Ok(out)
}

impl Posed {
    fn solutions<'a>(&self, heading: &str, rows: impl Iterator<Item = (usize, &'a Solution)> + Clone) -> Frame {
        Frame::default()
            .with(heading, rows.clone().map(|row| row.0))
            .with("objective", rows.clone().map(|row| row.1.objective()))
            .with("status", rows.clone().map(|row| row.1.status().as_str()))
            .with("selected_names", rows.map(|row| row.1.selected().map(|selected| self.names(selected))))
    }
}
