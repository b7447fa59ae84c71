//! Runs every entrant on an instance, one after the other and on the same terms.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use hyp_core::Problem;

use super::entrant::Entrant;
use super::race::{Entry, Race};
use super::scripts::Scripts;
use crate::bench;
use crate::driver::{Hyp, Outcome, Run};
use crate::instances::Instance;
use crate::sense::DEFAULT_GAP;

pub struct Runner {
    hyp: Hyp,
    scripts: Scripts,
    threads: usize,
    gap: f64,
    time_limit: f64,
    heuristic_limit: f64,
}

impl Runner {
    pub fn new(hyp: Hyp, threads: usize, options: &bench::Options, heuristic_limit: f64) -> Result<Self> {
        Ok(Self {
            hyp,
            scripts: Scripts::install()?,
            threads,
            gap: options.gap.unwrap_or(DEFAULT_GAP),
            time_limit: options.time_limit,
            heuristic_limit,
        })
    }

    pub fn race<'a>(&self, instance: &'a Instance, announce: impl Fn(Entrant)) -> Result<Race<'a>> {
        let problem: Problem =
            serde_json::from_slice(&fs::read(&instance.path)?).with_context(|| instance.path.display().to_string())?;
        let mut race = Race { instance, gap: self.gap, entries: Vec::new() };
        for entrant in Entrant::EXACT.into_iter().chain(Entrant::HEURISTIC) {
            announce(entrant);
            let (limit, target) = match entrant.is_exact() {
                true => (self.time_limit, None),
                false => (self.heuristic_limit, Some(instance.sense.threshold(race.best()))),
            };
            let outcome = self.run(entrant, &instance.path, limit, target);
            let outcome = outcome.with_context(|| format!("{entrant} on {}", instance.name))?;
            race.entries.push(Entry::checked(entrant, outcome, limit, &problem));
        }
        Ok(race)
    }

    fn run(&self, entrant: Entrant, problem: &Path, limit: f64, target: Option<f64>) -> Result<Outcome> {
        if let Some(method) = entrant.method() {
            let run = Run { gap: Some(self.gap), target, ..Run::new(method.parse()?, self.threads, limit) };
            return self.hyp.solve(problem, &run);
        }
        self.scripts.run(&self.hyp, entrant, problem, limit, self.gap)
    }
}
