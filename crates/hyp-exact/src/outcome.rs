//! What a search found, as solutions.

use hyp_core::{Choice, Detail, Monitor, Sense, Solution, Stop};

use crate::parameters::{Parameters, Technique};

/// Searches a monitor's problem to a relative gap, with no presolve and no heuristic. The parts of the solver that need searches
/// of their own are handed this.
pub(crate) type Subsolver = fn(&Monitor, f64, Parameters) -> Outcome;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Statistics {
    pub nodes: u64,
    pub work: f64,
    pub presolve_seconds: f64,
    pub leader: Option<Technique>,
}

/// What a [`Solver`](crate::Solver) found.
#[derive(Debug)]
pub struct Outcome {
    pub(crate) stop: Stop,
    pub(crate) choices: Vec<Choice>,
    /// On the objective of every selection that is better than the last of `choices` and not among them.
    pub(crate) bound: f64,
    /// Whether close calls were decided exactly.
    pub(crate) is_exact: bool,
    pub(crate) statistics: Statistics,
}

impl Outcome {
    /// The best selection, under the name of the method and the seed that the caller used.
    pub fn best(&self, monitor: &Monitor, method: &str, seed: u64) -> Solution {
        self.solution(monitor, self.choices.first(), method, seed)
    }

    /// The kept selections, best first, or the one `infeasible` or `unknown` solution if there are none.
    /// The status and bound of each speak of the selections that are not listed before it.
    pub fn ranked(&self, monitor: &Monitor, method: &str, seed: u64) -> Vec<Solution> {
        let rest = self.choices.iter().skip(1).map(|choice| self.solution(monitor, Some(choice), method, seed));
        std::iter::once(self.best(monitor, method, seed)).chain(rest).collect()
    }

    /// At least how far the optimum is beyond the exact objective of the best selection.
    pub(crate) fn regret(&self, sense: Sense) -> f64 {
        let Some(best) = self.choices.first().map(Choice::objective) else { return f64::INFINITY };
        if self.is_exact && self.stop == Stop::Proved {
            return 0.0;
        }
        (sense.sign() * (self.bound - best)).max(0.0) + 2.0 * Choice::ERROR * best.abs()
    }

    /// At least the exact optimum, signed so that more is better. It is negative infinity if nothing is feasible.
    pub(crate) fn ceiling(&self, sense: Sense) -> f64 {
        match self.choices.first().map(Choice::objective) {
            // The regret covers the objective's rounding, unless it is zero.
            Some(best) => sense.sign() * best + self.regret(sense) + Choice::ERROR * best.abs() + f64::from_bits(2),
            None if self.stop == Stop::Proved => f64::NEG_INFINITY,
            None => sense.sign() * self.bound,
        }
    }

    fn solution(&self, monitor: &Monitor, choice: Option<&Choice>, method: &str, seed: u64) -> Solution {
        let solution = match choice {
            Some(choice) => {
                let is_beaten = monitor.problem().sense().prefers(choice.objective(), self.bound);
                let bound = if is_beaten { choice.objective() } else { self.bound + 0.0 };
                monitor.finish_with(choice.clone(), Some(bound), self.stop, method, seed)
            }
            None => monitor.finish(self.stop, method, seed),
        };
        let relaxation = self.statistics.leader.map_or("none", Technique::name);
        solution
            .with_detail("nodes", Detail::Count(self.statistics.nodes))
            .with_detail("presolve_seconds", Detail::Number(self.statistics.presolve_seconds))
            .with_detail("relaxation", Detail::Text(relaxation.to_owned()))
    }
}
