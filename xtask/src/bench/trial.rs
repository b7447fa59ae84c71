//! One run on one instance, judged against the reference.

use std::fmt;

use serde::Serialize;

use crate::claims;
use crate::driver::{Method, Outcome, Run, Status};
use crate::instances::Instance;
use crate::sense::DEFAULT_GAP;
use crate::statistics::RESOLUTION;
use crate::terminal::short;

pub struct Trial<'a> {
    pub instance: &'a Instance,
    pub run: Run,
    pub outcome: Outcome,
}

/// A line of the saved CSV file.
#[derive(Serialize)]
pub struct Row<'a> {
    suite: &'a str,
    instance: &'a str,
    variables: usize,
    method: &'a Method,
    threads: usize,
    seed: u64,
    time_limit: f64,
    status: Status,
    stop: &'a str,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    reference: f64,
    shortfall: Option<f64>,
    hit: bool,
    seconds: f64,
    seconds_to_best: Option<f64>,
    process_seconds: f64,
    peak_megabytes: f64,
}

impl Trial<'_> {
    /// What sets this run apart from the others on its instance and seed.
    pub fn side(&self) -> (&Method, usize) {
        (&self.run.method, self.run.threads)
    }

    pub fn shortfall(&self) -> Option<f64> {
        self.outcome.objective.map(|value| self.instance.sense.shortfall(value, self.instance.reference))
    }

    pub fn hit(&self) -> bool {
        self.outcome.objective.is_some_and(|value| self.instance.sense.reaches(value, self.instance.reference))
    }

    /// The time to the run's goal: the reference value, a number of restarts, or else a proof. A miss costs the limit.
    pub fn cost(&self) -> f64 {
        let heuristic = self.run.method.is_heuristic();
        let reached = if self.run.target.is_some() || (heuristic && self.run.restarts.is_none()) {
            self.outcome.seconds_to_best.filter(|_| self.hit())
        } else {
            (self.outcome.proved() || self.outcome.stop == "restarts").then_some(self.outcome.seconds)
        };
        reached.unwrap_or(self.run.time_limit).max(RESOLUTION)
    }

    pub fn contradiction(&self) -> Option<String> {
        let Instance { name, sense, reference, proved, .. } = self.instance;
        let fault = claims::refutation(&self.outcome, self.run.gap.unwrap_or(DEFAULT_GAP), *sense, *reference)
            .or_else(|| claims::excess(&self.outcome, DEFAULT_GAP, *sense, *reference).filter(|_| *proved))?;
        Some(format!("{name}: {} with seed {} {fault}", self.run.method, self.run.seed))
    }

    pub fn row(&self) -> Row<'_> {
        let Self { instance, run, outcome } = self;
        Row {
            suite: &instance.suite,
            instance: &instance.name,
            variables: instance.variables,
            method: &run.method,
            threads: run.threads,
            seed: run.seed,
            time_limit: run.time_limit,
            status: outcome.status,
            stop: &outcome.stop,
            objective: outcome.objective,
            bound: outcome.bound,
            gap: outcome.gap,
            reference: instance.reference,
            shortfall: self.shortfall(),
            hit: self.hit(),
            seconds: outcome.seconds,
            seconds_to_best: outcome.seconds_to_best,
            process_seconds: outcome.process_seconds,
            peak_megabytes: outcome.peak_megabytes,
        }
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { instance, run, outcome } = self;
        write!(formatter, "{:<44} {} threads {} seed {}: ", instance.name, run.method, run.threads, run.seed)?;
        write!(
            formatter,
            "{:>8} s  {}  {}",
            short(outcome.seconds),
            if self.hit() { "hit " } else { "MISS" },
            outcome.stop
        )?;
        if let Some(shortfall) = self.shortfall().filter(|_| !self.hit()) {
            write!(formatter, ", short by {shortfall:.1e}")?;
        }
        outcome.gap.filter(|_| !outcome.proved()).map_or(Ok(()), |gap| write!(formatter, ", gap {gap:.1e}"))
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::sense::Sense;

    pub fn instance(name: &str, proved: bool) -> Instance {
        let (suite, name, path) = ("toy".into(), name.into(), name.into());
        Instance { suite, name, path, sense: Sense::Max, variables: 5, reference: 10.0, proved }
    }

    /// A run with a limit of 8 s that found `objective` halfway through its `seconds`.
    pub fn trial<'a>(instance: &'a Instance, method: &str, status: Status, objective: f64, seconds: f64) -> Trial<'a> {
        let seconds_to_best = Some(seconds / 2.0);
        let outcome = Outcome { status, objective: Some(objective), seconds, seconds_to_best, ..Outcome::default() };
        Trial { instance, run: Run::new(method.parse().unwrap(), 2, 8.0), outcome }
    }

    #[test]
    fn a_miss_costs_the_limit() {
        let instance = instance("a", true);
        assert_eq!(trial(&instance, "exact", Status::Optimal, 10.0, 2.0).cost(), 2.0);
        assert_eq!(trial(&instance, "exact", Status::Feasible, 10.0, 2.0).cost(), 8.0);
        assert_eq!(trial(&instance, "grasp", Status::Feasible, 10.0, 2.0).cost(), 1.0);
        assert_eq!(trial(&instance, "grasp", Status::Feasible, 9.0, 2.0).cost(), 8.0);
    }

    #[test]
    fn only_an_unproved_reference_may_be_beaten() {
        assert!(trial(&instance("a", true), "grasp", Status::Feasible, 11.0, 1.0).contradiction().is_some());
        assert!(trial(&instance("a", false), "grasp", Status::Feasible, 11.0, 1.0).contradiction().is_none());
        assert!(trial(&instance("a", false), "exact", Status::Optimal, 9.0, 1.0).contradiction().is_some());
    }
}
