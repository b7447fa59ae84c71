//! An exact search on a monitor that a heuristic may share.

use std::time::Duration;

use hyp_core::{Choice, Detail, Monitor, Solution, Stop};

use crate::Error;
use crate::pool::Pool;
use crate::settings::DEFAULT_GAP;

pub(crate) type Heuristic<'a> = dyn FnMut(Duration) + 'a;

/// An exact search of the monitor's problem, for callers that bring their own heuristic.
#[must_use]
pub struct Search<'a> {
    monitor: &'a Monitor,
    gap: f64,
    keep: usize,
    heuristic: Option<Box<Heuristic<'a>>>,
}

impl<'a> Search<'a> {
    /// A search for one optimum, at the default gap, that starts from the monitor's incumbent.
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, gap: DEFAULT_GAP, keep: 1, heuristic: None }
    }

    /// Sets the gap; see [`Settings::gap`](crate::Settings::gap).
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Asks for the `count` best distinct selections.
    pub fn keep(self, count: usize) -> Self {
        Self { keep: count, ..self }
    }

    /// Lends `heuristic` slices of time while the gap is open, in which it offers selections to the monitor.
    /// The first slice has length zero and asks for one quick attempt.
    pub fn heuristic(self, heuristic: impl FnMut(Duration) + 'a) -> Self {
        Self { heuristic: Some(Box::new(heuristic)), ..self }
    }

    /// Searches until the proof is complete or the monitor says stop.
    pub fn run(mut self) -> Result<Outcome<'a>, Error> {
        if !(0.0..=1.0).contains(&self.gap) {
            return Err(Error::Gap(self.gap));
        }
        if self.keep == 0 {
            return Err(Error::NothingToKeep);
        }
        let monitor = self.monitor;
        let variables = monitor.problem().variables();
        if let Some(heuristic) = &mut self.heuristic {
            heuristic(Duration::from_millis(if variables > 20 { 200 } else { 0 }));
        }
        let pool = Pool::new(monitor, self.keep, self.gap, monitor.problem().sense().sign());
        pool.adopt_incumbent();
        let (mut selected, mut next, mut nodes) = (Vec::new(), 0, 0);
        pool.offer(&selected);
        let stop = loop {
            if let Some(stop) = monitor.should_stop() {
                break stop;
            }
            if next < variables && selected.len() < *monitor.problem().cardinality().end() {
                selected.push(next);
                pool.offer(&selected);
                nodes += 1;
                next += 1;
            } else if let Some(last) = selected.pop() {
                next = last + 1;
            } else {
                break Stop::Proved;
            }
        };
        pool.note_discarded(pool.cutoff().min(pool.floor()));
        let bound = pool.objective_bound(if stop == Stop::Proved { f64::NEG_INFINITY } else { f64::INFINITY });
        Ok(Outcome { monitor, stop, choices: pool.into_choices(), bound, nodes })
    }
}

/// What a [`Search`] found.
#[derive(Debug)]
pub struct Outcome<'a> {
    monitor: &'a Monitor,
    stop: Stop,
    choices: Vec<Choice>,
    /// On the objective of every selection that is better than the last of `choices` and not among them.
    bound: f64,
    nodes: u64,
}

impl Outcome<'_> {
    /// The best selection, under the name of the method and the seed that the caller used.
    pub fn best(&self, method: &str, seed: u64) -> Solution {
        self.solution(self.choices.first(), method, seed)
    }

    /// The kept selections, best first, or the one `infeasible` or `unknown` solution if there are none.
    /// The status and bound of each speak of the selections that are not listed before it.
    pub fn ranked(&self, method: &str, seed: u64) -> Vec<Solution> {
        let rest = self.choices.iter().skip(1).map(|choice| self.solution(Some(choice), method, seed));
        std::iter::once(self.best(method, seed)).chain(rest).collect()
    }

    fn solution(&self, choice: Option<&Choice>, method: &str, seed: u64) -> Solution {
        let solution = match choice {
            Some(choice) => {
                let is_beaten = self.monitor.problem().sense().prefers(choice.objective(), self.bound);
                let bound = if is_beaten { choice.objective() } else { self.bound + 0.0 };
                self.monitor.finish_with(choice.clone(), Some(bound), self.stop, method, seed)
            }
            None => self.monitor.finish(self.stop, method, seed),
        };
        solution.with_detail("nodes", Detail::Count(self.nodes))
    }
}
