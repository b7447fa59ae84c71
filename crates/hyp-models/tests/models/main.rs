//! The models against direct calculation, with enumeration as their solver.

mod assortment;
mod conflict;
mod generate;
mod location;
mod what_if;

use hyp_core::{Budget, Monitor, Problem, ProblemError, Solution, Stop};

fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << count).map(move |bits| (0..count).filter(|index| bits >> index & 1 == 1).collect())
}

fn enumerate(problem: &Problem, budget: Budget) -> Result<Solution, ProblemError> {
    let monitor = Monitor::new(problem, &budget);
    subsets(problem.variables()).for_each(|subset| drop(monitor.offer(&subset)));
    Ok(monitor.finish(Stop::Proved, "enumeration", 0))
}

/// A solver that runs out of time before it finds anything.
fn give_up(problem: &Problem, budget: Budget) -> Result<Solution, ProblemError> {
    Ok(Monitor::new(problem, &budget).finish(Stop::TimeLimit, "none", 0))
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected.abs(), "{found} is not {expected}");
}
