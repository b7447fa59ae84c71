//! Dinkelbach's method for one ratio with a positive denominator.
//!
//! A selection beats the level `λ` only if `N − λD > 0`, and then `N/D ≤ λ + (N − λD)/D⁻`. The search offers the
//! maximiser of that function and comes back with a higher level, which is Dinkelbach's Newton step. Under a
//! cardinality range alone, the root is closed after polynomially many steps, each in linear time.

use super::trials::Trials;
use super::{Advice, Bound, Ranges};
use crate::domain::Residual;
use crate::model::Model;
use crate::probe::Probe;
use crate::rounding::precision;

#[derive(Default)]
pub(super) struct SingleRatio {
    residual: Residual,
    ranges: Ranges,
    trials: Trials,
}

impl SingleRatio {
    pub fn new(model: &Model) -> Option<Self> {
        let is_single = matches!(&model.terms[..], [term] if term.is_positive);
        (is_single && model.linear.iter().all(|&gain| gain == 0.0)).then(Self::default)
    }
}

impl Bound for SingleRatio {
    type State = ();

    fn tighten(&mut self, probe: &mut Probe<'_>, (): &mut ()) -> Advice {
        let (term, residual) = (&probe.model.terms[0], &mut self.residual);
        residual.load(term, probe.domain);
        self.ranges.limit_count(residual, probe.polytope.variables, probe.polytope.fewest, probe.polytope.most);
        let least = self.ranges.of_denominator(term, residual).0.max(term.least);

        let target = Some(probe.level_of_ties()).filter(|level| level.is_finite()).unwrap_or(probe.linear.constant);
        // The rest of the objective is a constant, known up to the error of the linear part.
        let rest = probe.linear.constant + probe.linear.error;
        let level = target - rest - precision(0) * (target.abs() + rest.abs());
        probe.level = target;

        let mut majorant = probe.linear.clone();
        let (numerator_size, denominator_size) = residual.sizes();
        majorant.constant += level + (residual.numerator.value() - level * residual.denominator.value()) / least;
        majorant.error += precision(8) * (level.abs() + (numerator_size + level.abs() * denominator_size) / least);
        for entry in &residual.entries {
            majorant.gains[entry.variable] = (entry.numerator - level * entry.denominator) / least;
        }
        probe.assess(&majorant);
        self.trials.advise(probe)
    }

    fn fork(&self) -> Self {
        Self::default()
    }
}
