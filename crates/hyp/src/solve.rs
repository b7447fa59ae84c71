//! Hands a problem to the chosen method.

use std::sync::Arc;
use std::time::Duration;

use hyp_core::{Budget, Monitor, Problem, Solution};
use hyp_exact::{Outcome, Solver};
use hyp_grasp::Variant;
use hyp_milp::Formulation;

use crate::memory::{self, Work};
use crate::mixture::Mixture;
use crate::{Error, Method, Settings};

/// How long GRASP looks for the start of the `strong` formulation.
const MILP_START_TIME: Duration = Duration::from_millis(5);

/// Solves a problem. By default it returns a proved optimum or, after 60 s, its best selection with a true bound.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    settings.run(|| dispatch(problem, settings))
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
        let mut run = Run::start(problem, settings)?;
        let outcome = search(&run.monitor, count, settings, &mut run.notes)?;
        let ranked = outcome.ranked(&run.monitor, settings.method.as_str(), settings.seed);
        Ok(ranked.into_iter().map(|solution| run.noted(solution)).collect())
    })
}

/// A solve that has begun.
pub(crate) struct Run {
    /// It holds the start, repaired if need be.
    pub monitor: Arc<Monitor>,
    notes: Vec<String>,
}

impl Run {
    pub fn start(problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        let (monitor, mut notes) = (Arc::new(Monitor::new(problem, &settings.budget)), Vec::new());
        if let Some(start) = settings.start.as_ref().filter(|start| monitor.offer(start).is_err()) {
            memory::check(problem, Work::Solve(Method::Grasp))?;
            notes.extend(hyp_grasp::offer_start(&monitor, start, settings.seed).map_err(Error::Start)?);
        }
        Ok(Self { monitor, notes })
    }

    pub fn noted(&self, solution: Solution) -> Solution {
        self.notes.iter().fold(solution, Solution::with_note)
    }
}

/// One of several solves that share a budget, in the current thread pool.
pub(crate) fn solve_part(
    problem: &Problem,
    start: Option<&[usize]>,
    budget: Budget,
    settings: &Settings,
) -> Result<Solution, Error> {
    dispatch(problem, &Settings { start: start.map(<[usize]>::to_vec), budget, ..settings.clone() })
}

/// Solves in the current thread pool.
pub(crate) fn dispatch(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    let _span = tracing::info_span!("solve", method = %settings.method).entered();
    match Mixture::of(problem, settings.method) {
        Some(mixture) => mixture.solve(settings),
        None => by_method(problem, settings),
    }
}

pub(crate) fn by_method(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    // The search sees to its own, since it can do without its heuristic.
    if !matches!(settings.method, Method::Auto | Method::Exact) {
        memory::check(problem, Work::Solve(settings.method))?;
    }
    match settings.method {
        Method::Auto | Method::Exact => {
            let mut run = Run::start(problem, settings)?;
            let outcome = search(&run.monitor, 1, settings, &mut run.notes)?;
            Ok(run.noted(outcome.best(&run.monitor, settings.method.as_str(), settings.seed)))
        }
        Method::Grasp => grasp(problem, Variant::Tuned, settings),
        Method::GraspPaper => grasp(problem, Variant::Paper, settings),
        Method::Milp => {
            let run = Run::start(problem, settings)?;
            Ok(run.noted(milp(&run.monitor, settings)?))
        }
    }
}

/// It adds a note if `auto` had to do without its heuristic.
fn search(
    monitor: &Arc<Monitor>,
    count: usize,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Result<Outcome, Error> {
    let mut solver = Solver::new(monitor).gap(settings.gap).keep(count).parameters(settings.parameters);
    let work = if count > 1 { Work::Rank } else { Work::Solve };
    memory::check(monitor.problem(), work(Method::Exact))?;
    let is_auto = settings.method == Method::Auto;
    let is_cramped = is_auto && memory::check(monitor.problem(), work(Method::Auto)).is_err();
    if is_auto && !is_cramped {
        solver = solver.heuristic(|monitor, structure| {
            let mut grasp = hyp_grasp::Search::beside(monitor, settings.seed).with_structure(structure.cloned());
            Box::new(move |slice| grasp.take_turn(slice))
        });
    }
    notes.extend(is_cramped.then(|| "there was too little memory for GRASP, so the search ran without it".to_owned()));
    Ok(solver.run()?)
}

fn grasp(problem: &Problem, variant: Variant, settings: &Settings) -> Result<Solution, Error> {
    let mut grasp_settings = hyp_grasp::Settings::default()
        .with_variant(variant)
        .with_seed(settings.seed)
        .with_first_restart(settings.first_restart)
        .with_budget(settings.budget.clone());
    if let Some(restarts) = settings.restarts {
        grasp_settings = grasp_settings.with_restarts(restarts);
    }
    if let Some(start) = &settings.start {
        grasp_settings = grasp_settings.with_start(start.iter().copied());
    }
    hyp_grasp::solve(problem, &grasp_settings).map_err(|error| match error {
        hyp_grasp::Error::Start(violation) => Error::Start(violation),
        other => other.into(),
    })
}

fn milp(monitor: &Arc<Monitor>, settings: &Settings) -> Result<Solution, Error> {
    if hyp_milp::HAS_HIGHS && settings.formulation == Formulation::Strong {
        let mut grasp = hyp_grasp::Search::beside(monitor, settings.seed);
        grasp.take_turn(Duration::ZERO);
        grasp.run_for(MILP_START_TIME);
    }
    let milp_settings = hyp_milp::Settings::default()
        .with_formulation(settings.formulation)
        .with_block(settings.block)
        .with_gap(settings.gap)
        .with_threads(rayon::current_num_threads())
        .with_seed(settings.seed);
    Ok(hyp_milp::solve_with(monitor, &milp_settings)?)
}
