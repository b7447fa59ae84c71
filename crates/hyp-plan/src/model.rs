//! What can be planned: a question that has been read, and the problem that it poses.

use std::fmt;
use std::sync::Arc;

use hyp::{Budget, Constraint, Problem};
use hyp_models::{Limit, Measures};
use hyp_table::Record;
use serde::de::DeserializeOwned;

use crate::Error;
use crate::clock::Clock;
use crate::evaluation::{Evaluation, Found, Words};
use crate::fit::Fit;

/// A request whose fields are a command's options and Python's keywords.
pub trait Question: clap::Args + DeserializeOwned + Send + 'static {
    /// What its tables make.
    type Read: Send + 'static;

    /// Checks the options and reads the tables. Nothing is fitted or built yet.
    fn read(&self) -> Result<Self::Read, Error>;
}

type Recipe = dyn Fn(&mut Clock) -> Result<Posed, Error> + Send + Sync;

/// What a [`Question`] has read. A problem, an assortment, a chain of stores and a location model each convert to one.
#[derive(Clone)]
pub struct Model {
    pub(crate) recipe: Arc<Recipe>,
    pub(crate) record: Record,
}

impl Model {
    pub(crate) fn new(
        record: Record,
        recipe: impl Fn(&mut Clock) -> Result<Posed, Error> + Send + Sync + 'static,
    ) -> Self {
        Self { recipe: Arc::new(recipe), record }
    }

    /// What was done in reading it.
    pub fn notes(&self) -> &[String] {
        &self.record.notes
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model").field("record", &self.record).finish_non_exhaustive()
    }
}

impl From<Problem> for Model {
    fn from(problem: Problem) -> Self {
        Self::new(Record::default(), move |_| Ok(Posed::new(&problem, Words::PLAIN)))
    }
}

/// Another fit that the data might have given.
#[derive(Clone, Copy)]
pub(crate) enum Variation {
    Draw(usize),
    MarketShare(f64),
}

pub(crate) type Varied = dyn Fn(Variation, &Budget) -> Option<Problem> + Send + Sync;

/// A problem, with all that a plan needs to explain its answer.
pub(crate) struct Posed {
    pub problem: Problem,
    pub words: Words,
    /// The variables from here on only follow the decision, as a store's shelf follows the range.
    pub leading: usize,
    pub limits: Vec<Limit>,
    pub measures: Option<Measures>,
    /// None for a bare problem.
    pub subject: Option<Box<dyn Explain>>,
    /// What was done in fitting and building.
    pub notes: Vec<String>,
    pub fit: Option<(Fit, Box<Varied>)>,
    /// A good selection that is known already.
    pub start: Option<Vec<usize>>,
    /// The user's own plan.
    pub compared: Option<Vec<usize>>,
    /// If that plan is only a part, the problem whose optimum completes it.
    pub completion: Option<Problem>,
    /// Whether what-if figures are worked out unasked.
    pub wants_what_if: bool,
    /// If the problem only stands in for the question, what needs the whole one.
    pub stand_in: Option<StandIn>,
}

/// How a problem falls short of its question.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StandIn {
    /// It has all the selections, and overestimates their values.
    Condensed,
    /// It has only some of the variables.
    Shortlist,
}

impl Posed {
    pub fn new(problem: &Problem, words: Words) -> Self {
        let (limits, measures, subject, notes, fit, start, compared, completion, wants_what_if, stand_in) =
            Default::default();
        Self {
            problem: problem.clone(),
            leading: problem.variables(),
            words,
            limits,
            measures,
            subject,
            notes,
            fit,
            start,
            compared,
            completion,
            wants_what_if,
            stand_in,
        }
    }

    pub fn of(
        problem: &Problem,
        words: Words,
        limits: &[Limit],
        measures: Option<&Measures>,
        subject: impl Explain + 'static,
    ) -> Self {
        Self {
            limits: limits.to_vec(),
            measures: measures.cloned(),
            subject: Some(Box::new(subject)),
            ..Self::new(problem, words)
        }
    }
}

/// What is particular to one kind of decision.
pub(crate) trait Explain: Send + Sync {
    /// Restates what was found in the question's own terms, and evaluates it.
    fn explain(&self, posed: &Posed, found: &mut Found) -> Result<Evaluation, Error>;

    /// The constraints that are no limits of the user's.
    fn links(&self) -> Vec<Constraint> {
        Vec::new()
    }
}
