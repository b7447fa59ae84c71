//! What a search found, as solutions.

use hyp_core::{Choice, Detail, Monitor, Solution, Stop};

use crate::bounds::Kind;
use crate::pool::OBJECTIVE_ERROR;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Statistics {
    pub nodes: u64,
    pub presolve_seconds: f64,
    pub bound: Option<Kind>,
}

/// What a [`Search`](crate::Search) found.
#[derive(Debug)]
pub struct Outcome<'a> {
    pub(crate) monitor: &'a Monitor,
    pub(crate) stop: Stop,
    pub(crate) choices: Vec<Choice>,
    /// On the objective of every selection that is better than the last of `choices` and not among them.
    pub(crate) bound: f64,
    /// Whether close calls were decided exactly.
    pub(crate) is_exact: bool,
    pub(crate) statistics: Statistics,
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

    /// At least how far the optimum is beyond the exact objective of the best selection.
    pub(crate) fn regret(&self) -> f64 {
        let Some(best) = self.choices.first().map(Choice::objective) else { return f64::INFINITY };
        if self.is_exact && self.stop == Stop::Proved {
            return 0.0;
        }
        (self.monitor.problem().sense().sign() * (self.bound - best)).max(0.0) + 2.0 * OBJECTIVE_ERROR * best.abs()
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
        let relaxation = self.statistics.bound.map_or("none", Kind::name);
        solution
            .with_detail("nodes", Detail::Count(self.statistics.nodes))
            .with_detail("presolve_seconds", Detail::Number(self.statistics.presolve_seconds))
            .with_detail("relaxation", Detail::Text(relaxation.to_owned()))
    }
}
