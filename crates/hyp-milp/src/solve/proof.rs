//! Decides whether HiGHS's answer proves anything about the original problem.
//!
//! HiGHS's tolerances enlarge the feasible set. So its bound should hold, but its point may be infeasible or worth
//! less than it says, and then the bound proves too little. Such a point is evaluated here and excluded, and HiGHS
//! runs again. A feasible selection that beats the bound is another matter: HiGHS is wrong, and nothing is proved.
//!
//! Values here are gains: objectives signed so that more is better.

use hyp_core::{Choice, Problem};

use super::counterexample;
use super::highs::Units;
use crate::Model;

/// The relative error allowed in HiGHS's value for its own point.
pub(super) const VALUE_TOLERANCE: f64 = 1e-6;

/// HiGHS cannot tell apart objectives closer than this, relative to their size.
const FINEST_GAP: f64 = 1e-9;

const MAX_EXCLUDED: usize = 200;

/// HiGHS's answer on the selections that are not excluded and not below the cutoff.
pub(super) struct Claim {
    /// Its optimum, or `None` for "infeasible".
    pub selected: Option<Vec<usize>>,
    pub bound: f64,
}

#[derive(Debug)]
pub(super) enum Verdict {
    /// The optimum with its bound in the problem's own sign, or `None` if there is no feasible selection.
    Proved(Option<(Choice, f64)>),
    Stopped,
    /// Nothing is proved, but the bounds so far stand.
    Undecided(String),
    /// HiGHS was wrong, so its bounds are worthless.
    Refuted(String),
}

pub(super) struct Proof {
    problem: Problem,
    best_conceivable: f64,
    units: Units,
    gap: f64,
    feasible: Vec<Choice>,
    excluded: Vec<Vec<usize>>,
    /// The most that a selection which HiGHS still sees can be worth, by its latest claim.
    ceiling: f64,
}

impl Proof {
    pub fn new(model: &Model, units: Units, gap: f64, start: Option<Choice>) -> Self {
        Self {
            problem: model.problem.clone(),
            best_conceivable: model.best_conceivable,
            units,
            gap,
            feasible: Vec::from_iter(start),
            excluded: Vec::new(),
            ceiling: f64::INFINITY,
        }
    }

    /// The best selection known. Near ties are compared exactly when the gap asks for it.
    pub fn best(&self) -> Option<&Choice> {
        let best = self.feasible.iter().max_by(|a, b| self.gain(a).total_cmp(&self.gain(b)))?;
        if self.gap >= FINEST_GAP {
            return Some(best);
        }
        let close = self
            .feasible
            .iter()
            .filter(|other| self.gain(best) - self.gain(other) <= FINEST_GAP * best.objective().abs());
        let exact = close.filter_map(|choice| Some((self.problem.evaluate_exact(choice.selected()).ok()?, choice)));
        let is_maximised = self.problem.sense().sign() > 0.0;
        exact.max_by(|a, b| if is_maximised { a.0.cmp(&b.0) } else { b.0.cmp(&a.0) }).map(|(_, choice)| choice)
    }

    pub fn start(&self) -> Option<&[usize]> {
        self.best().map(Choice::selected).filter(|_| self.excluded.is_empty())
    }

    /// HiGHS's share of the gap leaves room for the error in its values.
    pub fn gap_for_highs(&self) -> f64 {
        (0.99 * self.gap - VALUE_TOLERANCE).max(0.0)
    }

    /// In later runs, the gain below which HiGHS need not look.
    pub fn cutoff(&self) -> Option<f64> {
        let best = self.gain(self.best().filter(|_| !self.excluded.is_empty())?);
        Some(best - VALUE_TOLERANCE * best.abs() - 1e3 * self.units.resolution)
    }

    /// What HiGHS's bounds in the next run must be raised to, to cover the selections that it no longer sees.
    pub fn best_excluded(&self) -> f64 {
        self.best().filter(|_| !self.excluded.is_empty()).map_or(f64::NEG_INFINITY, |best| self.gain(best))
    }

    /// Takes in a run's claim and the points met on the way. `None` asks for another run, without the claim's point.
    pub fn judge(&mut self, claim: &Claim, points: Vec<Vec<usize>>) -> Option<Verdict> {
        self.ceiling = self.ceiling_of(claim);
        let centre = claim.selected.as_deref().or(self.best().map(Choice::selected)).unwrap_or_default();
        self.feasible.extend(counterexample::search(&self.problem, centre, &self.excluded));
        if let Some(verdict) = self.challenge(points).or_else(|| self.conclusion()) {
            return Some(verdict);
        }
        self.excluded.extend(claim.selected.clone());
        (self.excluded.len() >= MAX_EXCLUDED).then(|| {
            Verdict::Undecided(format!(
                "Optimality is not proved: HiGHS returned {MAX_EXCLUDED} selections that were infeasible, overvalued or \
                 too close to tell apart. A larger gap or the exact method may settle it."
            ))
        })
    }

    /// Holds the latest claim against these points and all earlier ones.
    pub fn challenge(&mut self, points: Vec<Vec<usize>>) -> Option<Verdict> {
        self.feasible.extend(points.iter().filter_map(|selected| self.problem.evaluate(selected).ok()));
        let witness = self.feasible.iter().find(|choice| {
            self.gain(choice) - self.ceiling > FINEST_GAP * choice.objective().abs()
                && !self.excluded.iter().any(|selected| selected == choice.selected())
        })?;
        Some(Verdict::Refuted(beaten(self.problem.sense().sign() * self.ceiling, witness.objective())))
    }

    fn ceiling_of(&self, claim: &Claim) -> f64 {
        let bound = self.cutoff().map_or(claim.bound, |cutoff| cutoff.max(claim.bound));
        let own = claim.selected.as_ref().and_then(|selected| self.problem.evaluate(selected).ok());
        // If HiGHS undervalues its own point by a rounding error, it may do so with others.
        let shortfall = own.map_or(0.0, |own| self.gain(&own) - bound).max(0.0);
        let is_rounding = shortfall <= VALUE_TOLERANCE * bound.abs().max(self.units.largest_cost);
        bound + self.units.resolution + if is_rounding { 2.0 * shortfall } else { 0.0 }
    }

    fn conclusion(&self) -> Option<Verdict> {
        let ceiling = self.ceiling;
        let Some(best) = self.best() else {
            return (ceiling == f64::NEG_INFINITY).then_some(Verdict::Proved(None));
        };
        let (gain, size) = (self.gain(best), best.objective().abs());
        // To compare exactly, all that HiGHS still sees must be clearly worse than the best.
        let allowance = if self.gap >= FINEST_GAP { self.gap } else { -10.0 * FINEST_GAP };
        let is_proved = ceiling <= gain + allowance * size || self.best_conceivable <= gain + self.gap * size;
        let bound = self.problem.sense().sign() * ceiling.min(self.best_conceivable).max(gain) + 0.0;
        is_proved.then(|| Verdict::Proved(Some((best.clone(), bound))))
    }

    fn gain(&self, choice: &Choice) -> f64 {
        self.problem.sense().sign() * choice.objective()
    }
}

/// The note for a claim that a feasible selection disproves.
pub(super) fn beaten(bound: f64, objective: f64) -> String {
    let claim =
        if bound.is_finite() { format!("nothing beats {bound}") } else { "the problem is infeasible".to_owned() };
    format!(
        "HiGHS claimed that {claim}, but a feasible selection has the objective {objective}. Nothing is proved; \
         try the exact method or another formulation."
    )
}

#[cfg(test)]
mod tests {
    use hyp_core::{Affine, Ratio, Sense};

    use super::*;
    use crate::Settings;

    /// Selecting variable 0, 1 or 2 alone is worth 1, 2 or 3.
    fn judged(selected: Option<usize>, bound: f64) -> Option<Verdict> {
        let ratio = Ratio::new(Affine::dense(0.0, [1.0, 2.0, 3.0]), Affine::from_constant(1.0));
        let problem = Problem::builder(Sense::Maximize, 3).ratio(ratio).exactly(1).build().unwrap();
        let mut model = Model::new(&problem, &Settings::default()).unwrap();
        model.best_conceivable = f64::INFINITY;
        let selected = selected.map(|variable| vec![variable]);
        Proof::new(&model, Units::of(&model), 1e-9, None)
            .judge(&Claim { selected: selected.clone(), bound }, Vec::from_iter(selected))
    }

    #[test]
    fn a_true_claim_is_a_proof() {
        assert!(matches!(judged(Some(2), 3.0), Some(Verdict::Proved(Some((best, _)))) if best.objective() == 3.0));
    }

    #[test]
    fn an_overvalued_point_asks_for_another_run() {
        assert!(judged(Some(2), 3.000_001).is_none());
    }

    #[test]
    fn false_claims_are_refuted() {
        for (selected, bound) in [(Some(1), 2.0), (Some(2), 2.5), (None, f64::NEG_INFINITY)] {
            assert!(matches!(judged(selected, bound), Some(Verdict::Refuted(note)) if note.contains("objective 3")));
        }
    }
}
