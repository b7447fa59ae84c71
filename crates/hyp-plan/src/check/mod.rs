//! Describes a problem, verifies a result in exact arithmetic, and asks the questions behind the paper's theorems.

mod describe;
mod findings;
mod questions;
mod verify;

use std::time::Duration;

use hyp::memory::{self, Work};
use hyp::{Budget, Method, Problem};
use hyp_io::Claim;

pub use findings::Findings;

use hyp::Error;

/// The time for searches that were not asked for by name.
const BRIEF: Duration = Duration::from_secs(1);

/// What is held against a problem.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Nothing: the problem is only described.
    Nothing,
    /// A result, from hyp or from any tool that writes its keys.
    Result(&'a Claim),
    /// A selection, by index.
    Point(&'a [usize]),
}

/// What to ask beyond the verification. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Questions {
    /// Is every denominator positive (8), or nonzero (9), at every point?
    pub conditions: bool,
    /// Is the selection a discrete local optimum?
    pub local: bool,
    /// Is it a global one?
    pub global: bool,
    /// Is the optimum unique?
    pub unique: bool,
    /// For each search. Default: 60 s for a question that is asked here, and 1 s for the others.
    pub budget: Option<Budget>,
    /// Ends the searches early.
    pub cancel: hyp::CancelHandle,
    /// Sentences to keep with the findings.
    pub notes: Vec<String>,
}

impl Questions {
    fn budget(&self, is_asked: bool) -> Budget {
        let usual = || if is_asked { Budget::default() } else { Budget::unlimited().with_time_limit(BRIEF) };
        self.budget.clone().unwrap_or_else(usual).with_cancel(self.cancel.clone())
    }
}

/// A result that is wrong is no error: the findings say so.
pub fn check(problem: &Problem, subject: Subject<'_>, asked: &Questions) -> Result<Findings, Error> {
    if asked.global || asked.unique {
        memory::check(problem, Work::Rank(Method::Exact))?;
    } else if asked.local {
        memory::check(problem, Work::Rewrite)?;
    }
    let (mut findings, budget) = (Findings::default(), asked.budget(true));
    asked.notes.iter().for_each(|note| findings.note(note));
    describe::problem(problem, &mut findings);
    if asked.conditions || matches!(subject, Subject::Nothing) {
        questions::conditions(problem, &asked.budget(asked.conditions), &mut findings);
    }
    let selected = match subject {
        Subject::Result(claim) => verify::claim(problem, claim, asked.budget(false), &mut findings)?,
        Subject::Point(point) => verify::point(problem, point.to_vec(), &mut findings),
        Subject::Nothing => None,
    };
    if let Some(selected) = &selected {
        if asked.local {
            questions::local(problem, selected, &budget, &mut findings)?;
        }
        if asked.global {
            questions::global(problem, selected, &budget, &mut findings)?;
        }
    } else if asked.local || asked.global {
        findings.note("there is no feasible selection whose optimality could be examined");
    }
    if asked.unique {
        questions::unique(problem, &budget, &mut findings);
    }
    Ok(findings)
}
