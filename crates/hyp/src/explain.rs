//! What a reader of a result should know about its constraints and its denominator rule.

use std::time::Duration;

use hyp_core::internal::Deadline;
use hyp_core::{DenominatorRule, Problem, RatioSum, Solution, Status};
use hyp_models::Limit;

use crate::{Error, Settings, conflict, exclusion, solve};

/// The most time for looking into an infeasible problem.
const MOST_TIME: Duration = Duration::from_secs(10);

/// The most constraints that a note lists.
const MOST_SHOWN: usize = 12;

/// Why a problem is infeasible, or which selections its denominator rule may have excluded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Constraints that cannot all be met: each one's name, or else its text. Empty unless that is proved.
    pub conflict: Vec<String>,
    /// Whether it was also shown that, with any one of them gone, the rest can be met.
    pub is_minimal: bool,
    /// The same in a sentence, if there is anything to say.
    pub note: Option<String>,
}

/// Explains a solution. For an infeasible one it solves again, within what is left of the time limit and 10 s at most.
///
/// ```
/// use hyp::{Constraint, Problem, Sense, Settings};
///
/// let rows = [Constraint::dense([1.0, 0.0]).at_most(1.0), Constraint::dense([0.0, 1.0]).at_least(2.0)];
/// let problem = Problem::builder(Sense::Maximize, 2).variable_names(["a", "b"]).constraints(rows).build()?;
/// let solution = hyp::solve(&problem, &Settings::default())?;
/// assert_eq!(hyp::explain(&problem, &solution, &Settings::default())?.conflict, ["b >= 2"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explain(problem: &Problem, solution: &Solution, settings: &Settings) -> Result<Explanation, Error> {
    let remark = exclusion::remark(problem);
    if solution.status() != Status::Infeasible {
        return Ok(Explanation { note: remark, ..Explanation::default() });
    }
    explain_infeasible(problem, remark, solution, settings)
}

fn explain_infeasible(
    problem: &Problem,
    remark: Option<String>,
    solution: &Solution,
    settings: &Settings,
) -> Result<Explanation, Error> {
    let left = Deadline::resume(&settings.budget, solution.seconds()).remaining().unwrap_or(MOST_TIME).min(MOST_TIME);
    let budget = settings.budget.auxiliary().with_time_limit(left / 2);
    let settings = &Settings { threads: settings.threads, budget, ..Settings::default() };
    if let Some(remark) = remark {
        let status = solve(&problem.to_builder().objective(RatioSum::default()).build()?, settings)?.status();
        if status != Status::Infeasible {
            let note = if status == Status::Unknown { remark } else { blame_rule(problem, &remark) };
            return Ok(Explanation { note: Some(note), ..Explanation::default() });
        }
    }
    let limits = Limit::all_of(problem);
    let base = Problem::builder(problem.sense(), problem.variables()).denominator_rule(problem.denominator_rule());
    let base = base.products(problem.products().iter().map(|factors| factors.iter().copied()));
    let found = conflict(&base.build()?, &limits, settings)?;
    let conflict: Vec<String> =
        found.limits().iter().filter_map(|&index| limits[index].name()).map(Into::into).collect();
    Ok(Explanation { note: Some(sentence(&conflict)), conflict, is_minimal: found.is_minimal() })
}

fn blame_rule(problem: &Problem, remark: &str) -> String {
    let way_out = match problem.denominator_rule() {
        DenominatorRule::Positive => " To allow negative denominators, write `denominators nonzero` in the model.",
        _ => "",
    };
    format!("The constraints can be met, but not together with the denominator rule. {remark}{way_out}")
}

fn sentence(conflict: &[String]) -> String {
    let (shown, rest) = conflict.split_at(conflict.len().min(MOST_SHOWN));
    let more = if rest.is_empty() { String::new() } else { format!("; and {} more", rest.len()) };
    let lead = if conflict.len() == 1 { "This constraint cannot be met" } else { "These constraints conflict" };
    format!("{lead}: {}{more}.", shown.join("; "))
}
