//! What a reader of a result should know about its constraints and its denominator rule.

use std::time::Duration;

use hyp_core::{Constraint, DenominatorRule, Problem, ProblemError, Solution, Status};
use hyp_models::{Limit, find_conflict};

use crate::{Error, Settings, exclusion, solve};

/// The most time for looking into an infeasible problem.
const MOST_TIME: Duration = Duration::from_secs(10);

/// The most constraints that a note lists, and the most terms of each.
const MOST_SHOWN: usize = 12;
const MOST_TERMS: usize = 6;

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
    explain_infeasible(problem, remark, solution, settings).map_err(|Fault(error)| error)
}

fn explain_infeasible(
    problem: &Problem,
    remark: Option<String>,
    solution: &Solution,
    settings: &Settings,
) -> Result<Explanation, Fault> {
    let (fewest, most) = problem.cardinality().into_inner();
    let spent = Duration::try_from_secs_f64(solution.seconds()).unwrap_or_default();
    let left = settings.budget.time_limit().map_or(MOST_TIME, |limit| limit.saturating_sub(spent).min(MOST_TIME));
    let budget = settings.budget.auxiliary().with_time_limit(left / 2);
    let solve = |problem: &Problem, budget| {
        solve(problem, &Settings { threads: settings.threads, budget, ..Settings::default() }).map_err(Fault)
    };
    if let Some(remark) = remark {
        let rows =
            Problem::builder(problem.sense(), problem.variables()).constraints(problem.constraints().iter().cloned());
        let rows = rows.at_least(fewest).at_most(most).build()?;
        let status = solve(&rows, budget.clone())?.status();
        if status != Status::Infeasible {
            let note = if status == Status::Unknown { remark } else { blame_rule(problem, &remark) };
            return Ok(Explanation { note: Some(note), ..Explanation::default() });
        }
    }
    let counts = [
        Limit::count().at_least(fewest as f64).with_name(format!("at least {fewest} selected")),
        Limit::count().at_most(most as f64).with_name(format!("at most {most} selected")),
    ];
    let rows = problem.constraints().iter().map(|row| Limit::from(row).with_name(label(problem, row)));
    let limits: Vec<Limit> = counts.into_iter().chain(rows).collect();
    let found = find_conflict(problem.variables(), &limits, &budget, solve)?;
    let conflict: Vec<String> =
        found.limits().iter().filter_map(|&index| limits[index].name()).map(Into::into).collect();
    Ok(Explanation { note: Some(sentence(&conflict)), conflict, is_minimal: found.is_minimal() })
}

/// The parts of a valid problem are valid, so a [`ProblemError`] needs no variant of its own.
struct Fault(Error);

impl From<ProblemError> for Fault {
    fn from(error: ProblemError) -> Self {
        Self(Error::Setting(error.to_string()))
    }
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

fn label(problem: &Problem, row: &Constraint) -> String {
    if let Some(name) = row.name() {
        return name.to_owned();
    }
    let term = |(position, (variable, value)): (usize, (usize, f64))| {
        let name = problem.variable_names().map_or_else(|| format!("x{variable}"), |names| names[variable].clone());
        let sign = [["", "-"], [" + ", " - "]][usize::from(position > 0)][usize::from(value < 0.0)];
        if value.abs() == 1.0 { format!("{sign}{name}") } else { format!("{sign}{} {name}", value.abs()) }
    };
    let mut terms = row.coefficients().terms();
    let sum: String = terms.by_ref().take(MOST_TERMS).enumerate().map(term).collect();
    let sum = if terms.next().is_some() {
        format!("{sum} + ...")
    } else if sum.is_empty() {
        "0".into()
    } else {
        sum
    };
    match (row.min(), row.max()) {
        (Some(min), Some(max)) if min == max => format!("{sum} = {max}"),
        (Some(min), Some(max)) => format!("{min} <= {sum} <= {max}"),
        (Some(min), None) => format!("{sum} >= {min}"),
        (None, max) => format!("{sum} <= {}", max.unwrap_or(f64::INFINITY)),
    }
}
