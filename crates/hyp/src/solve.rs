//! Hands a problem to the chosen method.

use hyp_core::{Monitor, Problem, Solution};
use hyp_exact::{Outcome, Search};

use crate::{Error, Method, Settings};

/// Solves a problem. By default it returns a proved optimum or, after 60 s, its best selection with a true bound.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    settings.run(|| solve_on(&started(problem, settings)?, settings))
}

/// The `count` best distinct selections, best first, or as many as are feasible.
///
/// The status and bound of each speak of the selections that are not listed before it. If none was found, the list
/// holds one `infeasible` or `unknown` solution. The method must be `Auto` or `Exact`.
pub fn top(problem: &Problem, count: usize, settings: &Settings) -> Result<Vec<Solution>, Error> {
    if !matches!(settings.method, Method::Auto | Method::Exact) {
        return Err(Error::Setting(format!("top: {} cannot rank solutions; use auto or exact", settings.method)));
    }
    settings.run(|| {
        let monitor = started(problem, settings)?;
        Ok(search(&monitor, count, settings)?.ranked(settings.method.as_str(), settings.seed))
    })
}

/// A running monitor that holds the start, if there is one.
pub(crate) fn started(problem: &Problem, settings: &Settings) -> Result<Monitor, Error> {
    let monitor = Monitor::new(problem, &settings.budget);
    if let Some(start) = &settings.start {
        monitor.offer(start).map_err(Error::Start)?;
    }
    Ok(monitor)
}

pub(crate) fn solve_on(monitor: &Monitor, settings: &Settings) -> Result<Solution, Error> {
    let _span = tracing::info_span!("solve", method = %settings.method).entered();
    match settings.method {
        Method::Milp => milp(monitor, settings),
        _ => Ok(search(monitor, 1, settings)?.best(settings.method.as_str(), settings.seed)),
    }
}

fn search<'a>(monitor: &'a Monitor, count: usize, settings: &Settings) -> Result<Outcome<'a>, Error> {
    Search::new(monitor).gap(settings.gap).keep(count).run().map_err(|error| Error::Setting(error.to_string()))
}

fn milp(monitor: &Monitor, settings: &Settings) -> Result<Solution, Error> {
    let milp_settings = hyp_milp::Settings::default()
        .with_formulation(settings.formulation)
        .with_block(settings.block)
        .with_gap(settings.gap)
        .with_threads(settings.threads.unwrap_or(1))
        .with_seed(settings.seed);
    Ok(hyp_milp::solve_with(monitor, &milp_settings)?)
}
