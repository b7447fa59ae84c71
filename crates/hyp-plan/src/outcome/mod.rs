//! What a run found, and its JSON.

mod summary;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use hyp::{Error, Problem, Progress, Settings, Solution};
use hyp_report::Search;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::{Listing, Request};

/// Events closer in time than this factor share a point of the history, which keeps it to a few thousand.
const RESOLUTION: f64 = 1.005;

/// What a search found. It serialises as `hyp-result/1`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best solution.
    pub best: Solution,
    /// The ranked selections, the best included, if they were asked for.
    pub top: Option<Vec<Solution>>,
    /// Each cardinality and its solution, if they were asked for.
    pub sweep: Option<Vec<(usize, Solution)>>,
    /// The best value and the bound over time.
    pub history: Vec<Progress>,
    /// Further keys for the JSON result.
    pub extra: Map<String, Value>,
    /// What was assumed or left out. In JSON these follow the solver's own.
    pub notes: Vec<String>,
}

/// A request's main solve, with none of a [`plan`](crate::plan)'s explanations.
pub fn search(problem: &Problem, request: &Request) -> Result<Outcome, Error> {
    let (history, mut settings) = (Arc::new(Mutex::new(Vec::<Progress>::new())), request.settings.clone());
    let recorder = Arc::clone(&history);
    settings.budget = settings.budget.with_further_observer(move |progress| {
        let mut history = recorder.lock().unwrap_or_else(PoisonError::into_inner);
        if matches!(history[..], [.., kept, _] if progress.seconds < RESOLUTION * kept.seconds) {
            history.pop();
        }
        history.push(*progress);
        ControlFlow::Continue(())
    });
    let outcome = match request.listing {
        Listing::Best => Outcome::new(hyp::solve(problem, &settings)?),
        Listing::Top(count) => {
            let mut ranked = hyp::top(problem, count, &settings)?;
            let best = ranked.first().cloned().ok_or_else(|| Error::Setting("top: it must be 1 or more".into()))?;
            ranked.retain(|solution| solution.selected().is_some());
            Outcome { top: Some(ranked), ..Outcome::new(best) }
        }
        Listing::Sweep => {
            let sweep = hyp::sweep(problem, &settings)?;
            Outcome { sweep: Some(sweep.points().to_vec()), ..Outcome::new(sweep.best().clone()) }
        }
    };
    let history = history.lock().unwrap_or_else(PoisonError::into_inner).clone();
    Ok(Outcome { history, notes: request.notes.clone(), ..outcome })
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
    /// An outcome with nothing but its solution.
    pub fn new(best: Solution) -> Self {
        Self { best, top: None, sweep: None, history: Vec::new(), extra: Map::new(), notes: Vec::new() }
    }

    /// Adds what the status alone does not say: why nothing is feasible, or what the denominator rule excludes.
    pub fn explained(mut self, problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        let explanation = hyp::explain(problem, &self.best, settings)?;
        if !explanation.conflict.is_empty() {
            self.extra.insert(
                "conflict".into(),
                json!({ "limits": explanation.conflict, "minimal": explanation.is_minimal }),
            );
        }
        self.best = explanation.note.into_iter().fold(self.best, Solution::with_note);
        Ok(self)
    }

    /// The search as a report shows it.
    pub(crate) fn search(&self) -> Search<'_> {
        let sweep = self.sweep.iter().flatten().map(|(count, solution)| (*count, solution));
        let top = self.top.as_deref().unwrap_or_default();
        let search = Search::new(&self.best).with_history(&self.history).with_sweep(sweep).with_top(top);
        self.notes.iter().fold(search, Search::with_note)
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let sweep = self.sweep.as_ref().map(|points| {
            points.iter().map(|(cardinality, solution)| SweepEntry { cardinality: *cardinality, solution }).collect()
        });
        let best = &self.notes.iter().fold(self.best.clone(), Solution::with_note);
        Json { best, extra: &self.extra, top: self.top.as_deref(), sweep }.serialize(serializer)
    }
}
