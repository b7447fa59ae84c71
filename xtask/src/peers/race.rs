//! All entrants' answers on one instance, checked on the original problem and against each other.

use std::fmt;

use hyp_core::Problem;
use serde::Serialize;

use super::entrant::Entrant;
use crate::claims;
use crate::driver::{Outcome, Status};
use crate::instances::Instance;
use crate::sense::HIT_TOLERANCE;
use crate::statistics::RESOLUTION;
use crate::terminal::short;

pub struct Race<'a> {
    pub instance: &'a Instance,
    pub gap: f64,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub entrant: Entrant,
    /// Its objective is that of its selection on the original problem.
    pub outcome: Outcome,
    limit: f64,
    /// Why its selection is not feasible.
    violation: Option<String>,
}

/// A line of the saved CSV file.
#[derive(Serialize)]
pub struct Row<'a> {
    suite: &'a str,
    instance: &'a str,
    solver: &'static str,
    time_limit: f64,
    status: Status,
    stop: &'a str,
    objective: Option<f64>,
    bound: Option<f64>,
    best_known: f64,
    seconds: f64,
    counted_seconds: f64,
    fault: Option<String>,
}

impl Entry {
    pub fn checked(entrant: Entrant, outcome: Outcome, limit: f64, problem: &Problem) -> Self {
        let (objective, violation) = match outcome.selected.as_deref().map(|selected| problem.evaluate(selected)) {
            Some(Ok(choice)) => (Some(choice.objective()), None),
            Some(Err(violation)) => (None, Some(format!("gives an infeasible selection: {violation}"))),
            None => (None, None),
        };
        Self { entrant, outcome: Outcome { objective, ..outcome }, limit, violation }
    }
}

impl Race<'_> {
    pub fn entry(&self, entrant: Entrant) -> &Entry {
        self.entries.iter().find(|entry| entry.entrant == entrant).expect("every entrant has run")
    }

    /// The best of the reference value and all checked answers.
    pub fn best(&self) -> f64 {
        let Instance { sense, reference, .. } = *self.instance;
        let objectives = self.entries.iter().filter_map(|entry| entry.outcome.objective);
        objectives.fold(reference, |best, other| if sense.shortfall(other, best) < 0.0 { other } else { best })
    }

    /// How far below the best known value the entry ends; infinite if it has no feasible selection.
    pub fn shortfall(&self, entry: &Entry) -> f64 {
        entry.outcome.objective.map_or(f64::INFINITY, |value| self.instance.sense.shortfall(value, self.best()))
    }

    /// What is wrong with an answer. SCIP is held only to its own default tolerance, and hyp to the gap.
    pub fn fault(&self, entry: &Entry) -> Option<String> {
        let Instance { sense, reference, proved, .. } = *self.instance;
        let attained = if entry.entrant.method().is_some() { self.best() } else { sense.threshold(self.best()) };
        let refutation = || claims::refutation(&entry.outcome, self.gap, sense, attained);
        let excess = || claims::excess(&entry.outcome, HIT_TOLERANCE, sense, reference).filter(|_| proved);
        let fault = entry.violation.clone().or_else(refutation).or_else(excess)?;
        Some(format!("{}: {} {fault}", self.instance.name, entry.entrant))
    }

    /// The faults of the methods in the `hyp` binary.
    pub fn own_faults(&self) -> impl Iterator<Item = String> {
        self.entries.iter().filter(|entry| entry.entrant.method().is_some()).filter_map(|entry| self.fault(entry))
    }

    /// Whether an exact method gave a true proof, or a heuristic reached the best known value.
    pub fn succeeded(&self, entry: &Entry) -> bool {
        match entry.entrant.is_exact() {
            true => entry.outcome.proved() && self.fault(entry).is_none(),
            false => self.shortfall(entry) <= HIT_TOLERANCE,
        }
    }

    /// The time to success, or else the limit.
    pub fn cost(&self, entry: &Entry) -> f64 {
        if self.succeeded(entry) { entry.outcome.seconds.max(RESOLUTION).min(entry.limit) } else { entry.limit }
    }

    fn exact_peers(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.entrant.is_exact() && entry.entrant != Entrant::Hyp)
    }

    /// The peer that gave a true proof soonest.
    pub fn fastest_peer(&self) -> Option<&Entry> {
        self.exact_peers().filter(|peer| self.succeeded(peer)).min_by(|a, b| self.cost(a).total_cmp(&self.cost(b)))
    }

    /// How many times as fast as that peer hyp is, if both have a proof.
    pub fn speedup(&self) -> Option<f64> {
        let own = Some(self.entry(Entrant::Hyp)).filter(|own| self.succeeded(own))?;
        Some(self.cost(self.fastest_peer()?) / self.cost(own))
    }

    /// How far the entry's bound lies beyond the best known value; infinite if it has no true one.
    pub fn slack(&self, entry: &Entry) -> f64 {
        let bound = entry.outcome.bound.filter(|_| self.fault(entry).is_none());
        bound.map_or(f64::INFINITY, |bound| (-self.instance.sense.shortfall(bound, self.best())).max(0.0))
    }

    /// The exact peer for which `measure` is least.
    pub fn best_peer(&self, measure: impl Fn(&Self, &Entry) -> f64) -> &Entry {
        let least = self.exact_peers().min_by(|a, b| measure(self, a).total_cmp(&measure(self, b)));
        least.expect("there are exact peers")
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.entries.iter().map(|entry| Row {
            suite: &self.instance.suite,
            instance: &self.instance.name,
            solver: entry.entrant.name(),
            time_limit: entry.limit,
            status: entry.outcome.status,
            stop: &entry.outcome.stop,
            objective: entry.outcome.objective,
            bound: entry.outcome.bound,
            best_known: self.best(),
            seconds: entry.outcome.seconds,
            counted_seconds: self.cost(entry),
            fault: self.fault(entry),
        })
    }
}

impl fmt::Display for Race<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.instance.name)?;
        self.entries.iter().try_for_each(|entry @ Entry { entrant, outcome, .. }| {
            let (seconds, shortfall) = (short(outcome.seconds), self.shortfall(entry));
            write!(formatter, "\n  {entrant:<15} {seconds:>8} s  short by {shortfall:<8.1e} {}", outcome.stop)
        })
    }
}

#[cfg(test)]
pub mod tests {
    use hyp_core::{Affine, Ratio};

    use super::*;
    use crate::sense::Sense;

    pub fn instance(name: &str) -> Instance {
        let (suite, name, path) = ("toy".into(), name.into(), name.into());
        Instance { suite, name, path, sense: Sense::Max, variables: 3, reference: 1.0, proved: false }
    }

    /// Selecting variable 0, 1 or 2 alone is worth 1, 2 or 3. Entrants that are not listed find nothing in their 8 s.
    pub fn race<'a>(instance: &'a Instance, answers: &[(Entrant, Status, &[usize], f64)]) -> Race<'a> {
        let ratio = Ratio::new(Affine::dense(0.0, [1.0, 2.0, 3.0]), Affine::from_constant(1.0));
        let problem = Problem::builder(hyp_core::Sense::Maximize, 3).ratio(ratio).exactly(1).build().unwrap();
        let entries = Entrant::EXACT.into_iter().chain(Entrant::HEURISTIC).map(|entrant| {
            let answer = answers.iter().find(|answer| answer.0 == entrant);
            let outcome = answer.map_or_else(Outcome::default, |&(_, status, selected, seconds)| {
                let (selected, objective) = (Some(selected.to_vec()), Some(99.0));
                Outcome { status, selected, objective, seconds, ..Outcome::default() }
            });
            Entry::checked(entrant, outcome, 8.0, &problem)
        });
        Race { instance, gap: 1e-9, entries: entries.collect() }
    }

    #[test]
    fn a_false_or_infeasible_optimum_costs_the_limit() {
        let instance = instance("a");
        let race = race(
            &instance,
            &[
                (Entrant::Hyp, Status::Optimal, &[2], 0.5),
                (Entrant::Highs, Status::Optimal, &[2], 4.0),
                (Entrant::ScipNonlinear, Status::Optimal, &[1], 0.1),
                (Entrant::ScipMilp, Status::Optimal, &[1, 2], 0.1),
            ],
        );
        assert_eq!(Entrant::EXACT.map(|entrant| race.cost(race.entry(entrant))), [0.5, 4.0, 8.0, 8.0, 8.0]);
        assert_eq!((race.best(), race.speedup(), race.own_faults().count()), (3.0, Some(8.0), 0));
    }

    #[test]
    fn any_entrants_selection_can_refute_hyp() {
        let instance = instance("a");
        let answers =
            [(Entrant::Hyp, Status::Optimal, &[1][..], 0.5), (Entrant::GreedySwap, Status::Feasible, &[2], 1.0)];
        let faults: Vec<_> = race(&instance, &answers).own_faults().collect();
        assert_eq!(faults, ["a: hyp says 2 is optimal, but 3 is attained"]);
    }
}
