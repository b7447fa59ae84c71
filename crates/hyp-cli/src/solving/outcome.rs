//! What a run found, and its JSON.

use std::io::{self, Write};

use hyp::{Problem, Progress, Settings, Solution};
use hyp_report::Search;
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::console;

pub struct Outcome {
    pub best: Solution,
    /// With `--top`, the ranked selections, the best included.
    pub top: Option<Vec<Solution>>,
    /// With `--sweep`, each cardinality and its solution.
    pub sweep: Option<Vec<(usize, Solution)>>,
    pub history: Vec<Progress>,
    /// A command's own keys for the JSON result.
    pub extra: Map<String, Value>,
}

/// One `hyp-result/1` object for the best solution, so that a script need not know which options were given.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    best: &'a Solution,
    #[serde(flatten)]
    extra: &'a Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    top: Option<&'a [Solution]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sweep: Option<Vec<SweepEntry<'a>>>,
}

#[derive(Serialize)]
struct SweepEntry<'a> {
    cardinality: usize,
    #[serde(flatten)]
    solution: &'a Solution,
}

impl Outcome {
    pub fn new(best: Solution) -> Self {
        Self { best, top: None, sweep: None, history: Vec::new(), extra: Map::new() }
    }

    /// Adds what the status alone does not say: why nothing is feasible, or what the denominator rule excludes.
    pub fn explained(mut self, problem: &Problem, settings: &Settings) -> Result<Self, hyp::Error> {
        let explanation = hyp::explain(problem, &self.best, settings)?;
        if !explanation.conflict.is_empty() {
            self.set_conflict(&explanation.conflict, explanation.is_minimal);
        }
        self.best = explanation.note.into_iter().fold(self.best, Solution::with_note);
        Ok(self)
    }

    /// Records the names of limits that cannot all be met.
    pub fn set_conflict(&mut self, limits: impl Serialize, is_minimal: bool) {
        self.extra.insert("conflict".into(), json!({ "limits": limits, "minimal": is_minimal }));
    }

    /// The search as a report shows it.
    pub fn search(&self) -> Search<'_> {
        let sweep = self.sweep.iter().flatten().map(|(count, solution)| (*count, solution));
        let top = self.top.as_deref().unwrap_or_default();
        let search = Search::new(&self.best).with_history(&self.history).with_sweep(sweep).with_top(top);
        console::notices().into_iter().fold(search, Search::with_note)
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let sweep = self.sweep.as_ref().map(|points| {
            points.iter().map(|(cardinality, solution)| SweepEntry { cardinality: *cardinality, solution }).collect()
        });
        let best = &console::notices().into_iter().fold(self.best.clone(), Solution::with_note);
        hyp_io::write_json(out, &Json { best, extra: &self.extra, top: self.top.as_deref(), sweep })
    }
}
