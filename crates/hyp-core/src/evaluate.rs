//! Reference evaluation, in floats and in exact rationals. Both agree on what is feasible.

use crate::point::{CompensatedSum, Point};
use crate::{Affine, Choice, Problem, Ratio, Rational, Violation};

/// Below this share of its terms' magnitudes, a float sum of ratios has too few correct digits.
const CANCELLATION: f64 = 1e-3;

impl Problem {
    /// Checks a selection, given in any order, and computes its objective. Denominators' signs are exact.
    pub fn evaluate(&self, selected: &[usize]) -> Result<Choice, Violation> {
        let point = self.constrained_point(selected)?;
        let mut sum = CompensatedSum::default();
        let mut underflow = 0.0;
        for (index, ratio) in self.ratios.iter().enumerate() {
            let denominator = self.admitted_denominator(index, &point)?;
            let numerator = point.value(ratio.numerator());
            if numerator != 0.0 && ratio.weight() != 0.0 {
                sum.add(ratio.weight() * (numerator / denominator));
                underflow += ratio.weight().abs().max(1.0) * f64::MIN_POSITIVE;
            }
        }
        let is_accurate = sum.value().abs() >= CANCELLATION * sum.size + underflow;
        let objective = if is_accurate { sum.value() } else { Rational::rounded_sum(self.exact_terms(&point)) };
        Ok(Choice { selected: point.selected, objective })
    }

    /// Checks a selection, given in any order, and computes its objective without rounding.
    pub fn evaluate_exact(&self, selected: &[usize]) -> Result<Rational, Violation> {
        let point = self.constrained_point(selected)?;
        (0..self.ratios.len()).try_for_each(|index| self.admitted_denominator(index, &point).map(drop))?;
        Ok(self.exact_terms(&point).sum())
    }

    fn constrained_point(&self, selected: &[usize]) -> Result<Point, Violation> {
        let point = Point::new(selected, self.variables)?;
        if !self.cardinality().contains(&selected.len()) {
            return Err(Violation::Cardinality { count: selected.len() });
        }
        for (index, constraint) in self.constraints.iter().enumerate() {
            let sum = point.sum(constraint.coefficients());
            if !constraint.admits(sum.value(), sum.size) {
                return Err(Violation::Constraint {
                    constraint: index,
                    label: self.constraint_label(index),
                    value: sum.value(),
                });
            }
        }
        Ok(point)
    }

    fn admitted_denominator(&self, index: usize, point: &Point) -> Result<f64, Violation> {
        let value = point.value(self.ratios[index].denominator());
        if self.denominator_rule.admits(value) {
            Ok(value)
        } else {
            Err(Violation::Denominator { ratio: index, label: self.ratio_label(index), value })
        }
    }

    /// The weighted ratios at a point where no denominator is zero.
    fn exact_terms(&self, point: &Point) -> impl Iterator<Item = Rational> {
        self.ratios.iter().filter_map(|ratio| point.exact_term(ratio))
    }
}

impl Point {
    /// The weighted ratio, or `None` if its denominator is zero.
    pub(crate) fn exact_term(&self, ratio: &Ratio) -> Option<Rational> {
        let weighted = &Rational::sum_of_finite([ratio.weight()]) * &self.exact_value(ratio.numerator());
        weighted.checked_div(&self.exact_value(ratio.denominator()))
    }
}

impl Affine {
    /// The exact value when the given distinct variables are selected, or `None` if a term is not finite.
    pub fn exact_value(&self, selected: &[usize]) -> Option<Rational> {
        let terms = selected.iter().map(|&variable| self.coefficient(variable)).chain([self.constant()]);
        terms.clone().all(f64::is_finite).then(|| Rational::sum_of_finite(terms))
    }
}
