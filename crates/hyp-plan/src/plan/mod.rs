//! A decision with all that explains it, in each form that it is read in.

mod solves;

use hyp::{Problem, Solution};
use hyp_table::Frame;
use serde_json::Value;

pub use solves::Prepared;

use crate::evaluation::Evaluation;
use crate::{Error, Model, Outcome, Request};

/// Solves a model, and explains the decision or why there is none.
pub fn plan(model: impl Into<Model>, request: &Request) -> Result<Plan, Error> {
    Prepared::new(&model.into(), request)?.solve(request)
}

/// A decision, and what explains it. Each method is a view of one evaluation.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    outcome: Outcome,
    evaluation: Evaluation,
}

impl Plan {
    /// The problem that was solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The decision, and how far it is proved.
    pub fn solution(&self) -> &Solution {
        &self.outcome.best
    }

    /// The same with its lists, its notes and its JSON keys.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// `hyp-result/1` with the planning keys: what the command prints with `--json`.
    pub fn to_json(&self) -> Value {
        serde_json::to_value(&self.outcome).unwrap_or_default()
    }

    /// What the command prints.
    pub fn to_text(&self) -> String {
        let mut out = Vec::new();
        // Writing to memory cannot fail.
        let _ = match self.evaluation.axes {
            None => self.outcome.write_summary(&mut out, &self.problem),
            Some(_) => self.outcome.write_after(&self.evaluation.document.to_text(), &mut out, &self.problem),
        };
        String::from_utf8_lossy(&out).into_owned()
    }

    /// The report, as one self-contained page.
    pub fn to_html(&self) -> String {
        match &self.evaluation.axes {
            None => hyp_report::solve_page(&self.problem, &self.outcome.search()),
            Some([value, size]) => self.evaluation.document.to_html_with(&self.outcome.search(), value, size),
        }
    }

    /// Every table that this plan has, by name.
    pub fn tables(&self) -> &[(&'static str, Frame)] {
        &self.evaluation.tables
    }

    /// The rows of the user's table that the decision is about, with their results, if it came from tables.
    pub fn rows(&self) -> Option<&Frame> {
        self.evaluation.rows.as_ref()
    }
}
