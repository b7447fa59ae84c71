//! The best that could be had otherwise: in one scenario alone, or for a share that cannot be reached.

use hyp_core::internal::Deadline;
use hyp_core::{Choice, Objective, Problem, Sense, Solution, Stop};
use hyp_models::Limit;

use crate::solve::solve_part;
use crate::{Conflict, Error, Settings};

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

/// For each scenario of a worst case, the best selection if that one were sure to come. Each solve starts from `chosen`, and
/// all share one budget. Scenarios that the time did not reach are left out.
pub fn best_by_scenario(problem: &Problem, chosen: &[usize], settings: &Settings) -> Result<Vec<Alternative>, Error> {
    settings.run(|| {
        let (deadline, scenarios, mut found) = (Deadline::start(&settings.budget), problem.scenarios(), Vec::new());
        for (index, scenario) in scenarios.iter().enumerate().take_while(|_| !deadline.has_passed()) {
            let alone = problem.to_builder().objective(scenario.clone()).build()?;
            let solution = solve_part(&alone, Some(chosen), deadline.share(scenarios.len() - index), settings)?;
            found.extend(Alternative::of(index, &solution));
        }
        Ok(found)
    })
}

/// For the first few floors on a share in a [`conflict`](crate::conflict), the greatest share that all the other limits allow,
/// if they allow any.
pub fn reachable_shares(
    base: &Problem,
    limits: &[Limit],
    conflict: &Conflict,
    settings: &Settings,
) -> Result<Vec<Alternative>, Error> {
    settings.run(|| {
        let (deadline, mut found) = (Deadline::start(&settings.budget), Vec::new());
        let floors = conflict.limits().iter().filter_map(|&index| Some((index, limits.get(index)?.floored_shares()?)));
        let floors: Vec<_> = floors.take(MOST_FLOORS).collect();
        for (done, &(index, shares)) in floors.iter().enumerate() {
            let others = limits.iter().enumerate().filter(|&(own, _)| own != index).map(|(_, limit)| limit);
            let builder =
                base.to_builder().sense(Sense::Maximize).objective(Objective::worst_of(shares.iter().cloned()));
            let problem = Limit::restrict(builder, base.variables(), others)?.build()?;
            found.extend(Alternative::of(
                index,
                &solve_part(&problem, None, deadline.share(floors.len() - done), settings)?,
            ));
        }
        Ok(found)
    })
}
