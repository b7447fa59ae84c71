//! One run of HiGHS on a scaled model. Values going in and out are gains: objectives signed so that more is better.

mod instance;

use std::num::NonZero;
use std::thread;
use std::time::Instant;

use highs::HighsModelStatus;

use self::instance::{Callback, Instance};
use crate::scaling::power_of_two;
use crate::{Error, Model};

/// HiGHS's tolerance on rows and integrality, and the distance of its cutoff from the incumbent.
const TOLERANCE: f64 = 1e-7;

/// The objective is scaled until its largest cost is about this, which makes that distance negligible.
const LARGEST_COST: f64 = 262_144.0;

/// How gains relate to the objective that HiGHS minimises.
#[derive(Clone, Copy)]
pub(super) struct Units {
    /// HiGHS's objective for a gain of 1.
    per_gain: f64,
    /// The gain that HiGHS may overlook.
    pub resolution: f64,
    /// The gain of the costliest column at its bound.
    pub largest_cost: f64,
}

impl Units {
    pub fn of(model: &Model) -> Self {
        let costs = || model.columns.iter().map(|column| column.cost.abs());
        let unit = power_of_two(costs().fold(1e-6 * model.offset.abs(), f64::max).max(1e-290)) / LARGEST_COST;
        let overlooked: f64 = costs().filter(|&cost| cost < TOLERANCE * unit).sum();
        Self {
            per_gain: -1.0 / unit,
            resolution: 2.0 * TOLERANCE * unit + overlooked,
            largest_cost: unit * LARGEST_COST,
        }
    }
}

pub(super) struct Request<'a> {
    pub units: Units,
    pub deadline: Option<Instant>,
    pub threads: usize,
    pub seed: u64,
    /// Whether to solve the LP relaxation only.
    pub is_relaxed: bool,
    pub gap: f64,
    pub cutoff: Option<f64>,
    pub presolve: bool,
    pub start: Option<&'a [usize]>,
}

/// What HiGHS reports while it runs.
pub(super) enum Signal {
    Iteration,
    Search { bound: f64, nodes: u64 },
    Point(Vec<usize>),
}

pub(super) enum Outcome {
    Optimal { selected: Vec<usize>, bound: f64 },
    Infeasible,
    Stopped,
    Failed(String),
}

/// Runs HiGHS until it ends or `observe` returns true.
pub(super) fn run(
    model: &Model,
    request: &Request,
    observe: &(dyn Fn(Signal) -> bool + Sync),
) -> Result<Outcome, Error> {
    let (Units { per_gain, resolution, .. }, variables) = (request.units, model.problem.variables());
    if variables == 0 {
        return Ok(without_variables(model, request));
    }
    let mut highs = Instance::new()?;
    configure(&mut highs, request)?;
    highs.load(model, per_gain * model.problem.sense().sign(), request.is_relaxed)?;
    if let Some(start) = request.start {
        highs.set_start(model, start);
    }
    let rounded = |values: &[f64]| (0..variables).filter(|&variable| values[variable] > 0.5).collect();
    let status = highs.run(variables, &|callback| {
        observe(match callback {
            Callback::Iteration => Signal::Iteration,
            Callback::Search { bound, nodes } => Signal::Search { bound: bound / per_gain + resolution, nodes },
            Callback::Point(values) => Signal::Point(rounded(values)),
        })
    });
    if !request.is_relaxed {
        observe(Signal::Search { bound: f64::INFINITY, nodes: highs.nodes() });
    }
    let bound = highs.number(if request.is_relaxed { c"objective_function_value" } else { c"mip_dual_bound" });
    Ok(match (status, highs.solution().zip(bound.filter(|bound| bound.is_finite()))) {
        (HighsModelStatus::Optimal, Some((values, bound))) => {
            Outcome::Optimal { selected: rounded(&values), bound: bound / per_gain }
        }
        // Every column is bounded.
        (HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible, _) => Outcome::Infeasible,
        (HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt, _) => Outcome::Stopped,
        (other, _) => Outcome::Failed(format!("{other:?}")),
    })
}

/// HiGHS solves no MIP without integer columns, and there is only the empty selection to try.
fn without_variables(model: &Model, request: &Request) -> Outcome {
    match model.problem.evaluate(&[]) {
        Ok(only) if request.cutoff.is_none() => {
            Outcome::Optimal { selected: Vec::new(), bound: model.problem.sense().sign() * only.objective() }
        }
        _ => Outcome::Infeasible,
    }
}

fn configure(highs: &mut Instance, request: &Request) -> Result<(), Error> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = if request.threads == 0 { cores } else { request.threads.min(cores) };
    highs.set("threads", threads as i32)?;
    highs.set("parallel", if threads > 1 && !request.is_relaxed { "on" } else { "off" })?;
    highs.set("random_seed", (request.seed % i32::MAX as u64) as i32)?;
    highs.set("presolve", if request.presolve { "choose" } else { "off" })?;
    highs.set("mip_feasibility_tolerance", TOLERANCE)?;
    highs.set("mip_rel_gap", request.gap)?;
    highs.set("mip_abs_gap", 0.0)?;
    if let Some(deadline) = request.deadline {
        highs.set("time_limit", deadline.saturating_duration_since(Instant::now()).as_secs_f64())?;
    }
    if let Some(cutoff) = request.cutoff {
        highs.set("objective_bound", cutoff * request.units.per_gain)?;
    }
    if request.start.is_some() {
        // A good start leaves heuristics little to find, and fixes so many columns that HiGHS would keep restarting.
        // An older HiGHS may lack these options.
        highs.set("mip_allow_restart", false).ok();
        for heuristic in ["feasibility_jump", "rins", "rens", "root_reduced_cost"] {
            highs.set(&format!("mip_heuristic_run_{heuristic}"), false).ok();
        }
    }
    Ok(())
}
