//! Dinkelbach's method for one ratio with a positive denominator.
//!
//! A selection beats the level `λ` only if `N − λD > 0`, and then `N/D ≤ λ + (N − λD)/D⁻`. The search offers the
//! maximiser of that function and comes back with a higher level, which is Dinkelbach's Newton step. Under a
//! cardinality range alone, the root is closed after polynomially many steps, each in linear time.

use super::strong_branching::StrongBranching;
use super::{Advice, Bound, Ranges};
use crate::bounder::Bounder;
use crate::domain::{Domain, Residual};
use crate::model::Model;
use crate::rounding::precision;

#[derive(Default)]
pub(crate) struct SingleRatio {
    residual: Residual,
    ranges: Ranges,
    branching: StrongBranching,
}

impl SingleRatio {
    pub fn new(model: &Model, root: &Domain) -> Option<Self> {
        let is_single = matches!(&model.terms[..], [term] if term.is_positive);
        (is_single && root.free().iter().all(|&variable| model.linear[variable] == 0.0)).then(Self::default)
    }
}

impl Bound for SingleRatio {
    type State = ();

    fn work_per_pair(&self) -> f64 {
        10.0
    }

    fn tighten(&mut self, bounder: &mut Bounder<'_>, (): &mut ()) -> Advice {
        let (term, residual) = (&bounder.model.terms[0], &mut self.residual);
        residual.load(term, bounder.domain);
        self.ranges.limit_count(residual, bounder.polytope.variables, bounder.polytope.fewest, bounder.polytope.most);
        let least = self.ranges.of_denominator(term, residual).0.max(term.least);

        let target = Some(bounder.level_of_ties()).filter(|level| level.is_finite()).unwrap_or(bounder.linear.constant);
        // The rest of the objective is a constant, known up to the error of the linear part.
        let rest = bounder.linear.constant + bounder.linear.error;
        let level = target - rest - precision(0) * (target.abs() + rest.abs());
        bounder.level = target;

        // The majorant is `λ + (N − λD)/D⁻`, on top of the constant.
        let mut majorant = bounder.linear.clone();
        let (numerator_size, denominator_size) = residual.sizes();
        majorant.constant += level + (residual.numerator.value() - level * residual.denominator.value()) / least;
        majorant.error += precision(8) * (level.abs() + (numerator_size + level.abs() * denominator_size) / least);
        for entry in &residual.entries {
            majorant.gains[entry.variable] = (entry.numerator - level * entry.denominator) / least;
        }
        bounder.assess(&majorant);
        self.branching.advise(bounder)
    }

    fn fork(&self) -> Self {
        Self::default()
    }
}
