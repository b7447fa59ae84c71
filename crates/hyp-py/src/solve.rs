//! The facade's three ways to solve. Solutions cross over as `hyp-result/1`, so new keys need no change here.

use hyp_plan::Request;
use pyo3::prelude::*;
use serde::Serialize;

use crate::bad_input;
use crate::problem::Problem;
use crate::settings::Settings;
use crate::supervise::supervise;

/// JSON, and the exception that cut the solve short.
type Answer = PyResult<(String, Option<PyErr>)>;

type Watcher<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

#[pyfunction]
pub fn solve(python: Python<'_>, problem: &Problem, settings: Settings, watcher: Watcher<'_, '_>) -> Answer {
    let problem = problem.0.clone();
    let explained = move |Request { settings, .. }: &Request| {
        let solution = hyp::solve(&problem, settings)?;
        let is_infeasible = solution.status() == hyp::Status::Infeasible;
        let note = if is_infeasible { hyp::explain(&problem, &solution, settings)?.note } else { None };
        Ok(note.into_iter().fold(solution, hyp::Solution::with_note))
    };
    answer(supervise(python, settings, watcher, explained)?)
}

#[pyfunction]
pub fn top(
    python: Python<'_>,
    count: usize,
    problem: &Problem,
    settings: Settings,
    watcher: Watcher<'_, '_>,
) -> Answer {
    let problem = problem.0.clone();
    answer(supervise(python, settings, watcher, move |own| Ok(hyp::top(&problem, count, &own.settings)?))?)
}

#[pyfunction]
pub fn sweep(python: Python<'_>, problem: &Problem, settings: Settings, watcher: Watcher<'_, '_>) -> Answer {
    let problem = problem.0.clone();
    let (sweep, raised) = supervise(python, settings, watcher, move |own| Ok(hyp::sweep(&problem, &own.settings)?))?;
    answer(((sweep.best(), sweep.points()), raised))
}

fn answer((value, raised): (impl Serialize, Option<PyErr>)) -> Answer {
    Ok((serde_json::to_string(&value).map_err(bad_input)?, raised))
}
