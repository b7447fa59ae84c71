//! The result of every method.

use std::collections::BTreeMap;
use std::fmt;

use crate::progress::relative_gap;
use crate::{Choice, Problem};

/// What a solve found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Proved: nothing beats the selection by more than the gap asked for.
    Optimal,
    /// A selection was found, with no such proof.
    Feasible,
    /// Proved: no selection is feasible.
    Infeasible,
    /// No selection was found, and none was ruled out.
    Unknown,
}

impl Status {
    /// The word used in results.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}

/// Why a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// Optimality or infeasibility was proved.
    Proved,
    /// The time limit was reached.
    TimeLimit,
    /// The restarts asked for were done.
    Restarts,
    /// The heuristic stopped improving.
    Stalled,
    /// The target objective was reached.
    Target,
    /// The cancel handle or the observer stopped it.
    Interrupted,
    /// An external solver's answer did not hold on the original problem; the notes say how.
    Numerical,
}

impl Stop {
    /// The word used in results.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::TimeLimit => "time_limit",
            Self::Restarts => "restarts",
            Self::Stalled => "stalled",
            Self::Target => "target",
            Self::Interrupted => "interrupted",
            Self::Numerical => "numerical",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

/// A fact that one method reports, such as its number of nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// A whole number.
    Count(u64),
    /// A real number.
    Number(f64),
    /// A word or phrase.
    Text(String),
}

/// What one scenario of a worst case is worth at a solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScenarioValue {
    /// The scenario's name, if it has one.
    pub name: Option<String>,
    /// The value of its sum.
    pub value: f64,
}

/// The result of a solve. Solvers get one from [`Monitor::finish`](crate::Monitor::finish), so its objective is
/// always the original problem's own.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub(crate) stop: Stop,
    pub(crate) choice: Option<Choice>,
    pub(crate) selected_names: Option<Vec<String>>,
    pub(crate) scenarios: Vec<ScenarioValue>,
    pub(crate) bound: Option<f64>,
    pub(crate) method: String,
    pub(crate) seed: u64,
    pub(crate) seconds: f64,
    pub(crate) seconds_to_best: Option<f64>,
    pub(crate) details: BTreeMap<String, Detail>,
    pub(crate) notes: Vec<String>,
}

impl Solution {
    /// What was found.
    pub fn status(&self) -> Status {
        match (self.choice.is_some(), self.stop == Stop::Proved) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, true) => Status::Infeasible,
            (false, false) => Status::Unknown,
        }
    }

    /// Why the solve ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The best selection with its objective.
    pub fn choice(&self) -> Option<&Choice> {
        self.choice.as_ref()
    }

    /// The best objective.
    pub fn objective(&self) -> Option<f64> {
        self.choice().map(Choice::objective)
    }

    /// The variables of the best selection, ascending.
    pub fn selected(&self) -> Option<&[usize]> {
        self.choice().map(Choice::selected)
    }

    /// The names of the selected variables, if the problem has names.
    pub fn selected_names(&self) -> Option<&[String]> {
        self.selected_names.as_deref()
    }

    /// If the objective is a worst case, each scenario's value at the best selection.
    pub fn scenarios(&self) -> &[ScenarioValue] {
        &self.scenarios
    }

    /// A value that no feasible selection beats.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The distance between bound and objective, relative to the objective.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective()?, self.bound?)
    }

    /// The method's name, as on the command line.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The seed of the random streams.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The wall-clock time of presolve and solving.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// When the best objective was first reached.
    pub fn seconds_to_best(&self) -> Option<f64> {
        self.seconds_to_best
    }

    /// The method's own facts, by key.
    pub fn details(&self) -> impl Iterator<Item = (&str, &Detail)> {
        self.details.iter().map(|(key, detail)| (key.as_str(), detail))
    }

    /// One of the method's own facts.
    pub fn detail(&self, key: &str) -> Option<&Detail> {
        self.details.get(key)
    }

    /// Sentences that the user should read with the result.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Adds a fact. In JSON it is a key beside the standard ones, so it must not take one of their names.
    #[doc(hidden)]
    #[must_use]
    pub fn with_detail(mut self, key: impl Into<String>, detail: Detail) -> Self {
        self.details.insert(key.into(), detail);
        self
    }

    /// For a problem that stood in for another, and was nowhere worse: gives the selection its value in the other. The bound
    /// holds there too. A proof becomes a stall unless the value is within the relative `gap` of the bound.
    #[doc(hidden)]
    #[must_use]
    pub fn revalued(mut self, objective: f64, gap: f64) -> Self {
        if let Some(choice) = &mut self.choice {
            choice.objective = objective;
            if self.stop == Stop::Proved && !self.gap().is_some_and(|left| left <= gap) {
                self.stop = Stop::Stalled;
            }
        }
        self
    }

    /// For a problem that had only some of another's variables: takes the other's `bound`. A proof becomes a stall.
    #[must_use]
    pub fn widened(self, bound: f64) -> Self {
        Self { stop: if self.stop == Stop::Proved { Stop::Stalled } else { self.stop }, bound: Some(bound), ..self }
    }

    /// Takes another selection of the same problem, if that is feasible and no worse. The status and the bound still hold.
    #[doc(hidden)]
    #[must_use]
    pub fn reselected(mut self, problem: &Problem, selected: &[usize]) -> Self {
        /// Two evaluations of one value agree to this share.
        const TIE: f64 = 2e-12;
        let (sense, Some(own)) = (problem.sense(), self.objective()) else { return self };
        let is_no_worse = |choice: &Choice| sense.sign() * (own - choice.objective) <= TIE * own.abs();
        if let Some(choice) = problem.evaluate(selected).ok().filter(is_no_worse) {
            self.bound =
                self.bound.map(|bound| if sense.prefers(choice.objective, bound) { choice.objective } else { bound });
            self.select(problem, choice);
        }
        self
    }

    pub(crate) fn select(&mut self, problem: &Problem, choice: Choice) {
        let named =
            |names: &[String]| choice.selected.iter().filter_map(|&variable| names.get(variable).cloned()).collect();
        self.selected_names = problem.variable_names().map(named);
        if !problem.scenarios().is_empty() {
            let values = problem.scenarios().iter().zip(problem.objective_values(&choice.selected).unwrap_or_default());
            self.scenarios =
                values.map(|(sum, value)| ScenarioValue { name: sum.name().map(Into::into), value }).collect();
        }
        self.choice = Some(choice);
    }

    /// Adds a sentence for the user.
    #[doc(hidden)]
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
