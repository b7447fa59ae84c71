//! The best that could be had otherwise: in one scenario alone, or for a share that cannot be reached.

use hyp_core::internal::Deadline;
use hyp_core::{Budget, Choice, Objective, Problem, ProblemError, Sense, Solution, Stop};

use crate::limit::restrict;
use crate::{Conflict, Limit};

/// The floors of a conflict whose reach is sought.
const MOST_FLOORS: usize = 5;

/// The best selection found for a variation of a problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alternative {
    /// The scenario or the limit that it is about.
    pub index: usize,
    /// The selection, with its value in that scenario or its share.
    pub choice: Choice,
    /// Whether nothing does better.
    pub is_proved: bool,
}

impl Alternative {
    fn of(index: usize, solution: &Solution) -> Option<Self> {
        Some(Self { index, choice: solution.choice()?.clone(), is_proved: solution.stop() == Stop::Proved })
    }
}

/// For each scenario of a worst case, the best selection if that one were sure to come. `solve` gets `chosen` as a start,
/// and its share of `budget`.
pub fn best_by_scenario<E: From<ProblemError>>(
    problem: &Problem,
    chosen: &[usize],
    budget: &Budget,
    mut solve: impl FnMut(&Problem, Option<&[usize]>, Budget) -> Result<Solution, E>,
) -> Result<Vec<Alternative>, E> {
    let (deadline, scenarios, mut found) = (Deadline::start(budget), problem.scenarios(), Vec::new());
    for (index, scenario) in scenarios.iter().enumerate() {
        let alone = problem.to_builder().objective(scenario.clone()).build()?;
        found.extend(Alternative::of(index, &solve(&alone, Some(chosen), deadline.share(scenarios.len() - index))?));
    }
    Ok(found)
}

/// For the first few floors on a share in a conflict, the greatest share that all the other limits allow, if they allow any.
pub fn reachable_shares<E: From<ProblemError>>(
    variables: usize,
    limits: &[Limit],
    conflict: &Conflict,
    budget: &Budget,
    mut solve: impl FnMut(&Problem, Budget) -> Result<Solution, E>,
) -> Result<Vec<Alternative>, E> {
    let (deadline, mut found) = (Deadline::start(budget), Vec::new());
    let floors = conflict.limits().iter().filter_map(|&index| Some((index, limits.get(index)?.floored_shares()?)));
    let floors: Vec<_> = floors.take(MOST_FLOORS).collect();
    for (done, &(index, shares)) in floors.iter().enumerate() {
        let others = limits.iter().enumerate().filter(|&(own, _)| own != index).map(|(_, limit)| limit);
        let builder =
            Problem::builder(Sense::Maximize, variables).objective(Objective::worst_of(shares.iter().cloned()));
        let problem = restrict(builder, variables, others)?.build()?;
        found.extend(Alternative::of(index, &solve(&problem, deadline.share(floors.len() - done))?));
    }
    Ok(found)
}
