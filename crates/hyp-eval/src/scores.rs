//! The scores of a neighbourhood, and the choice of the best.

use hyp_simd::{Arch, Buffer};

use crate::Model;
use crate::dense::per_variable;
use crate::kernels::Greatest;

/// A scored penalty below this share of the penalties that went into it is rounding, not a violation.
const PENALTY_NOISE: f64 = 1e-13;

/// How good a selection is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The objective, negated in a minimisation, without the ratios that break the denominator rule.
    pub value: f64,
    /// The weighted violations.
    pub penalty: f64,
}

impl Score {
    /// The value less the penalty.
    pub fn merit(self) -> f64 {
        self.value - self.penalty
    }
}

/// One score per variable. It is filled by a [`Selection`](crate::Selection) of the model that it was made for.
#[derive(Clone, Debug)]
pub struct Scores {
    pub(crate) values: Buffer,
    /// Of the denominators, unweighted.
    pub(crate) violations: Buffer,
    /// Of the constraints, weighted.
    pub(crate) penalties: Buffer,
    pub(crate) denominator_weight: f64,
    /// The size of the penalties that were added and taken away again.
    pub(crate) noise_scale: f64,
    /// The numerators and denominators of a block of ratios, which the kernel starts from.
    pub(crate) base: Vec<[f64; 2]>,
    /// For a model with sides. It is made when it is first needed.
    pub(crate) parts: Option<Box<Parts>>,
    arch: Arch,
}

/// The scores of a model with sides, taken apart.
#[derive(Clone, Debug)]
pub(crate) struct Parts {
    /// Of the model without its sides.
    pub own: Scores,
    /// Of each side that a move has touched.
    pub sides: Vec<Option<Scores>>,
    /// What each move changes in the sides' `[violation, penalty]`.
    pub changes: Vec<[f64; 2]>,
}

impl Scores {
    /// Room for the scores of a model's variables.
    pub fn new(model: &Model) -> Self {
        let zeros = || per_variable(model.variables, 0.0);
        let (values, violations, penalties) = (zeros(), zeros(), zeros());
        Self {
            values,
            violations,
            penalties,
            denominator_weight: 1.0,
            noise_scale: 0.0,
            base: vec![],
            parts: None,
            arch: model.arch,
        }
    }

    /// The score of the move that flips or adds a variable.
    #[inline]
    pub fn get(&self, variable: usize) -> Score {
        let penalty = self.denominator_weight * self.violations[variable] + self.penalties[variable];
        Score { value: self.values[variable], penalty }
    }

    /// Whether the move that flips or adds a variable leaves no penalty.
    #[inline]
    pub fn is_feasible(&self, variable: usize) -> bool {
        self.get(variable).penalty <= PENALTY_NOISE * self.noise_scale
    }

    /// The allowed variable of the greatest merit, bonus included, and that merit, if it is above `floor`.
    pub fn best(&self, mask: &Mask, floor: f64) -> Option<(usize, f64)> {
        self.arch.dispatch(Greatest { scores: self, bonuses: &mask.0, floor, largest_penalty: f64::INFINITY })
    }

    /// Like [`best`](Self::best), among the moves that leave no penalty.
    pub fn best_feasible(&self, mask: &Mask, floor: f64) -> Option<(usize, f64)> {
        let largest_penalty = PENALTY_NOISE * self.noise_scale;
        self.arch.dispatch(Greatest { scores: self, bonuses: &mask.0, floor, largest_penalty })
    }

    #[inline]
    pub(crate) fn add(&mut self, variable: usize, [value, violation]: [f64; 2]) {
        self.values[variable] += value;
        self.violations[variable] += violation;
    }
}

/// The variables that a choice among [`Scores`] may fall on.
#[derive(Clone, Debug)]
pub struct Mask(Buffer);

impl Mask {
    /// A mask that allows none of a model's variables.
    pub fn new(model: &Model) -> Self {
        Self(per_variable(model.variables, f64::NEG_INFINITY))
    }

    /// Allows a variable, with a bonus on its merit that can break ties.
    pub fn allow(&mut self, variable: usize, bonus: f64) {
        self.0[variable] = bonus;
    }

    /// Rules a variable out.
    pub fn forbid(&mut self, variable: usize) {
        self.0[variable] = f64::NEG_INFINITY;
    }
}
