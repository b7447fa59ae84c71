//! Checks what a run claims to have proved against what is known from elsewhere.

use crate::driver::{Outcome, Status};
use crate::sense::Sense;

/// Room for reference values that were printed with fewer digits than a float has.
const ROUNDING: f64 = 1e-10;

/// Says how `outcome`, solved to the relative `gap`, denies that a feasible point has the value `attained`.
pub fn refutation(outcome: &Outcome, gap: f64, sense: Sense, attained: f64) -> Option<String> {
    let beaten = |value: Option<f64>, slack| value.filter(|&value| sense.shortfall(value, attained) > slack);
    if outcome.status == Status::Infeasible {
        Some(format!("says infeasible, but {attained} is attained"))
    } else if let Some(value) = beaten(outcome.objective, gap + ROUNDING).filter(|_| outcome.proved()) {
        Some(format!("says {value} is optimal, but {attained} is attained"))
    } else {
        beaten(outcome.bound, ROUNDING).map(|bound| format!("gives the bound {bound}, but {attained} is attained"))
    }
}

/// Says how `outcome` denies that `optimum` was proved, to the relative `gap`.
pub fn excess(outcome: &Outcome, gap: f64, sense: Sense, optimum: f64) -> Option<String> {
    let value = outcome.objective.filter(|&value| -sense.shortfall(value, optimum) > gap + ROUNDING)?;
    Some(format!("found {value}, which beats the proved optimum {optimum}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(status: Status, objective: Option<f64>, bound: Option<f64>) -> Outcome {
        Outcome { status, objective, bound, ..Outcome::default() }
    }

    #[test]
    fn false_proofs_and_bounds_are_refuted() {
        for (sense, worse) in [(Sense::Max, 9.9999), (Sense::Min, 10.0001)] {
            let refuted = |outcome| refutation(&outcome, 1e-9, sense, 10.0).is_some();
            assert!(refuted(outcome(Status::Infeasible, None, None)));
            assert!(refuted(outcome(Status::Optimal, Some(worse), None)));
            assert!(refuted(outcome(Status::Unknown, None, Some(worse))));
            assert!(!refuted(outcome(Status::Feasible, Some(worse), Some(10.0))));
            assert!(!refuted(outcome(Status::Optimal, Some(10.0), Some(10.0))));
        }
    }

    #[test]
    fn the_gap_excuses_an_objective_but_never_a_bound() {
        assert!(refutation(&outcome(Status::Optimal, Some(9.95), Some(10.0)), 0.01, Sense::Max, 10.0).is_none());
        assert!(refutation(&outcome(Status::Optimal, Some(9.95), Some(9.99)), 0.01, Sense::Max, 10.0).is_some());
    }

    #[test]
    fn beating_a_proved_optimum_is_a_contradiction() {
        let found = outcome(Status::Feasible, Some(10.1), None);
        assert!(excess(&found, 1e-9, Sense::Max, 10.0).is_some());
        assert!(excess(&found, 1e-9, Sense::Min, 10.0).is_none());
    }
}
