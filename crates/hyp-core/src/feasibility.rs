//! Whether a selection meets a limit. Each number may be off by its [allowance](Constraint::allowance), and no more.
//!
//! Both tests are decided exactly: floats only screen out what is far from the edge.

use crate::internal::CompensatedSum;
use crate::point::Point;
use crate::{Affine, Constraint, Ratio, RatioConstraint, Rational};

/// More than the error of a float sum of ratios, as a share of its size.
const SUM_ERROR: f64 = 1e-14;

/// However much a denominator's terms cancel, their allowances count for no more than this share of it.
const MOST_IN_DENOMINATOR: f64 = 0.5 * RatioConstraint::TOLERANCE;

impl Point {
    /// `sum` is the constraint's own at this point.
    pub(crate) fn meets(&self, constraint: &Constraint, sum: &CompensatedSum) -> bool {
        constraint.sides().all(|(sign, limit)| {
            let surplus = sign * (sum.value() - limit);
            if surplus.abs() > SUM_ERROR * (sum.size + limit.abs()) {
                return surplus > 0.0;
            }
            let parts = |number: f64| [sign * number, Constraint::allowance(number)];
            self.sum_of_parts(constraint.coefficients(), -limit, parts) >= 0.0
        })
    }

    /// `sum` is the constraint's own in floats, from which underflow may have taken so much. No denominator is zero.
    pub(crate) fn meets_ratios(&self, constraint: &RatioConstraint, sum: &CompensatedSum, underflow: f64) -> bool {
        let own_size = |ratio: &Ratio| {
            let size = self.sum(ratio.numerator()).size / self.value(ratio.denominator()).abs();
            ratio.weight().abs() * (size + f64::MIN_POSITIVE) + f64::MIN_POSITIVE
        };
        constraint.sides().all(|(sign, limit)| {
            let shortfall = sign * (limit - sum.value());
            let error = SUM_ERROR * (sum.size + limit.abs()) + underflow + f64::MIN_POSITIVE;
            let size = || limit.abs().max(constraint.ratios().iter().map(own_size).sum());
            // A sum of zeros has no error.
            let is_zero = sum.size == 0.0 && underflow == 0.0;
            shortfall + if is_zero { 0.0 } else { error } <= 0.0
                || shortfall - error <= RatioConstraint::TOLERANCE * size()
                    && self.meets_exactly(constraint, sign, limit)
        })
    }

    fn meets_exactly(&self, constraint: &RatioConstraint, sign: f64, limit: f64) -> bool {
        let signed = |ratio| Some(&exactly(sign) * &self.exact_term(ratio)?);
        let terms = constraint.ratios().iter().flat_map(|ratio| [signed(ratio), self.ratio_allowance(ratio)]);
        let terms: Vec<_> = terms.flatten().chain([-sign * limit, Constraint::allowance(limit)].map(exactly)).collect();
        // A sum in fixed point takes linear time, and decides all but ties.
        let rough = terms.iter().fold(Rational::from(0), |sum, term| &sum + &term.truncated());
        let sign = rough.sign_despite_truncations(terms.len());
        sign.unwrap_or_else(|| terms.into_iter().sum::<Rational>().sign()).is_ge()
    }

    /// What allowances of `δw`, `δN` and `δD` change in `wN/D`, to first order: `(|w| δN + |N| (δw + |w| δD/|D|)) / |D|`.
    fn ratio_allowance(&self, ratio: &Ratio) -> Option<Rational> {
        let magnitude = |form: &Affine| {
            let value = self.exact_value(form);
            if value.sign().is_lt() { -&value } else { value }
        };
        let allowance = |form: &Affine| {
            let mut allowances = Vec::new();
            self.for_each_term(form, |value| allowances.push(Constraint::allowance(value)));
            Rational::sum_of_finite(allowances)
        };
        let (weight, below) = (exactly(ratio.weight().abs()), magnitude(ratio.denominator()));
        let share_below = allowance(ratio.denominator()).checked_div(&below)?.min(exactly(MOST_IN_DENOMINATOR));
        let in_factor = &exactly(Constraint::allowance(ratio.weight())) + &(&weight * &share_below);
        let in_numerator = &weight * &allowance(ratio.numerator());
        (&in_numerator + &(&magnitude(ratio.numerator()) * &in_factor)).checked_div(&below)
    }
}

fn exactly(value: f64) -> Rational {
    Rational::sum_of_finite([value])
}
