//! The optimum at each cardinality.

use std::time::Duration;

use hyp_core::internal::Deadline;
use hyp_core::{Monitor, Problem, Solution, Status, Stop};

use crate::solve::{Run, dispatch};
use crate::{Error, Settings};

/// A shorter turn would go to set-up alone.
const SHORTEST_TURN: Duration = Duration::from_millis(200);

/// The longest range that is swept, so that the answer fits in memory.
const MAX_CARDINALITIES: usize = 100_001;

/// Objectives that differ by a smaller share may be in the wrong order as floats.
const CLOSE: f64 = 1e-11;

/// The result of [`sweep`].
#[derive(Clone, Debug)]
pub struct Sweep {
    best: Solution,
    points: Vec<(usize, Solution)>,
}

impl Sweep {
    /// The best over all cardinalities, which is a solution of the problem as it was given.
    pub fn best(&self) -> &Solution {
        &self.best
    }

    /// Each cardinality, ascending, with its solution. One that the time did not reach is `unknown`.
    pub fn points(&self) -> &[(usize, Solution)] {
        &self.points
    }
}

/// Solves the problem once for each cardinality in its range. All solves share one budget.
pub fn sweep(problem: &Problem, settings: &Settings) -> Result<Sweep, Error> {
    let counts: Vec<usize> = problem.cardinality().take(MAX_CARDINALITIES + 1).collect();
    if counts.len() > MAX_CARDINALITIES {
        return Err(Error::Setting(format!("sweep: the range has over {MAX_CARDINALITIES} cardinalities; narrow it")));
    }
    settings.run(|| {
        let run = Run::start(problem, settings)?;
        let whole = &*run.monitor;
        // Each turn gets the start as it was repaired for the whole range.
        let settings =
            &Settings { start: whole.incumbent().map(|start| start.selected().to_vec()), ..settings.clone() };
        let mut points = Vec::with_capacity(counts.len());
        for (done, &count) in counts.iter().enumerate() {
            points.push((count, take_turn(whole, count, counts.len() - done, None, settings)?));
        }
        // Easy cardinalities leave time over for those that ran out of theirs.
        let unfinished: Vec<_> = points.iter_mut().filter(|(_, solution)| solution.stop() == Stop::TimeLimit).collect();
        for (waiting, (count, solution)) in (1..=unfinished.len()).rev().zip(unfinished) {
            if whole.should_stop().is_none() {
                *solution = take_turn(whole, *count, waiting, Some(solution), settings)?;
            }
        }
        Ok(Sweep { best: run.noted(overall(whole, &points, settings)), points })
    })
}

/// Solves one cardinality in its share of the time that is left.
fn take_turn(
    whole: &Monitor,
    count: usize,
    waiting: usize,
    earlier: Option<&Solution>,
    settings: &Settings,
) -> Result<Solution, Error> {
    let budget = Deadline::start(&whole.auxiliary_budget()).turn(waiting, SHORTEST_TURN);
    let problem = whole.problem().with_cardinality(count);
    let start = earlier.and_then(Solution::selected).or(settings.start.as_deref());
    let start = start.filter(|start| start.len() == count).map(<[usize]>::to_vec);
    let turn = Settings { budget, start, ..settings.clone() };
    let solution = match whole.should_stop() {
        Some(stop) => Run::start(&problem, &turn)?.monitor.finish(stop, settings.method.as_str(), settings.seed),
        None => dispatch(&problem, &turn)?,
    };
    if let Some(selected) = solution.selected() {
        whole.offer(selected).map_err(Error::Start)?;
    }
    Ok(solution)
}

fn overall(whole: &Monitor, points: &[(usize, Solution)], settings: &Settings) -> Solution {
    let solutions = || points.iter().map(|(_, solution)| solution);
    let sign = whole.problem().sense().sign();
    let bounds = solutions().filter(|solution| solution.status() != Status::Infeasible).map(Solution::bound);
    let weakest =
        bounds.map(|bound| bound.map_or(f64::INFINITY, |bound| sign * bound)).fold(f64::NEG_INFINITY, f64::max);
    whole.tighten_bound(sign * weakest);
    let unproved = solutions().map(Solution::stop).find(|&stop| stop != Stop::Proved);
    let stop = unproved.map_or(Stop::Proved, |stop| whole.should_stop().unwrap_or(stop));
    let solution = whole.finish(stop, settings.method.as_str(), settings.seed);
    let Some(mut best) = whole.incumbent() else { return solution };
    // The monitor ranks by floats, in which different objectives may look alike.
    let (mut stop, problem) = (stop, whole.problem());
    let is_rival = |own: &&Solution| own.objective().is_some_and(|value| is_close(value, best.objective()));
    let rivals: Vec<_> =
        solutions().filter(is_rival).filter_map(|own| problem.evaluate(own.selected()?).ok()).collect();
    for rival in rivals {
        match whole.compare_exactly(&rival, &best) {
            Some(order) if sign * f64::from(order as i8) > 0.0 => best = rival,
            None if settings.gap < CLOSE => stop = whole.should_stop().unwrap_or(stop),
            _ => {}
        }
    }
    let bound = solution.bound().map(|bound| sign * (sign * bound).max(sign * best.objective()));
    whole.finish_with(best, bound, stop, settings.method.as_str(), settings.seed)
}

fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() <= CLOSE * other.abs() + f64::MIN_POSITIVE
}
