//! What becomes of each linearised sum: the objective, a row under a worst case, or the rows of a limit.

use hyp_core::RatioConstraint;

use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::Interval;

/// A sum of ratios in the model's columns.
pub(super) struct Linearised {
    pub expression: Linear,
    /// Holds every value that it can take.
    pub range: Interval,
    /// The sum of its ratios' greatest magnitudes.
    pub size: f64,
}

impl Linearised {
    /// Its best value, signed so that more is better.
    fn best(&self, model: &Model) -> f64 {
        self.range.times(model.problem.sense().sign()).upper
    }
}

pub(super) fn set_objective(model: &mut Model, sum: &Linearised) {
    model.best_conceivable = sum.best(model);
    model.add_to_objective(&sum.expression);
}

/// The objective is one more column, which no scenario is worse than.
pub(super) fn set_worst_case(model: &mut Model, scenarios: Vec<Linearised>) {
    let sign = model.problem.sense().sign();
    let least =
        |end: fn(Interval) -> f64| scenarios.iter().map(|own| end(own.range.times(sign))).fold(f64::MAX, f64::min);
    let (lowest, highest) = (least(|range| range.lower), least(|range| range.upper));
    let worst = model.add_column(Role::Worst, Interval::new(lowest, highest).times(sign).padded());
    model.best_conceivable = highest;
    model.add_to_objective(&Linear::column(worst));
    for (index, scenario) in scenarios.into_iter().enumerate() {
        let lead = scenario.expression.plus_term(worst, -1.0).times(sign);
        model.add_row(Source::Scenario(index), lead, Relation::AtLeast);
    }
}

/// The most that the allowances can come to is written out, since a long row's could exceed a solver's tolerance.
pub(super) fn add_limits(model: &mut Model, index: usize, constraint: &RatioConstraint, sum: &Linearised) {
    for (sign, limit) in constraint.sides() {
        let slack = RatioConstraint::TOLERANCE * limit.abs().max(sum.size);
        let relation = if sign > 0.0 { Relation::AtLeast } else { Relation::AtMost };
        model.add_row(
            Source::RatioConstraint(index),
            sum.expression.clone().plus_constant(sign * slack - limit),
            relation,
        );
    }
}
