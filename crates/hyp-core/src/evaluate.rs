//! Reference evaluation, in floats and in exact rationals. Both agree on what is feasible.

use crate::internal::{CompensatedSum, Known};
use crate::point::Point;
use crate::{Affine, Choice, Problem, Ratio, RatioConstraint, RatioSum, Rational, Sense, Violation};

/// Below this share of its terms' magnitudes, a float sum of ratios has too few correct digits.
const CANCELLATION: f64 = 1e-3;

/// A sum of ratios in floats.
struct Estimate {
    sum: CompensatedSum,
    /// What underflow can have taken from it.
    underflow: f64,
}

impl Problem {
    /// Checks a selection, given in any order, and computes its objective. Denominators' signs are exact.
    pub fn evaluate(&self, selected: &[usize]) -> Result<Choice, Violation> {
        let point = self.constrained_point(selected)?;
        let mut worst = None;
        for own in self.estimates(self.objective.sums().iter(), 0, &point) {
            let value = own.map(|(sum, estimate)| point.accurate(sum, &estimate))?;
            worst = worst.filter(|&worst| self.sense.prefers(value, worst)).or(Some(value));
        }
        Ok(Choice { selected: point.into_selected(), objective: worst.unwrap_or_default() })
    }

    /// Checks a selection, given in any order, and computes its objective without rounding.
    pub fn evaluate_exact(&self, selected: &[usize]) -> Result<Rational, Violation> {
        let point = self.constrained_point(selected)?;
        self.estimates(self.objective.sums().iter(), 0, &point).try_for_each(|own| own.map(drop))?;
        let values = self.objective.sums().iter().map(|sum| point.exact_terms(sum).sum::<Rational>());
        Ok(if self.sense == Sense::Maximize { values.min() } else { values.max() }.unwrap_or_else(|| 0.into()))
    }

    /// The value of each of the objective's [sums](crate::Objective::sums), whether or not the selection meets the constraints.
    pub fn objective_values(&self, selected: &[usize]) -> Result<Vec<f64>, Violation> {
        self.values(self.objective.sums().iter(), 0, selected)
    }

    /// The sum in each of the [`ratio_constraints`](Self::ratio_constraints), whether or not it is within its limits.
    pub fn ratio_constraint_values(&self, selected: &[usize]) -> Result<Vec<f64>, Violation> {
        self.values(self.ratio_constraints.iter().map(RatioConstraint::sum), self.objective_ratios(), selected)
    }

    fn values<'a>(
        &self,
        sums: impl Iterator<Item = &'a RatioSum>,
        first: usize,
        selected: &[usize],
    ) -> Result<Vec<f64>, Violation> {
        let point = Point::new(selected, self)?;
        self.estimates(sums, first, &point).map(|own| own.map(|(sum, own)| point.accurate(sum, &own))).collect()
    }

    fn constrained_point(&self, selected: &[usize]) -> Result<Point, Violation> {
        let point = Point::new(selected, self)?;
        if !self.cardinality().contains(&selected.len()) {
            return Err(Violation::Cardinality { count: selected.len() });
        }
        for (index, constraint) in self.constraints.iter().enumerate() {
            let sum = point.sum(constraint.coefficients());
            if !point.meets(constraint, &sum) {
                return Err(Violation::Constraint {
                    constraint: index,
                    label: self.constraint_label(index),
                    value: sum.value(),
                });
            }
        }
        let mut first = self.objective_ratios();
        for (index, constraint) in self.ratio_constraints.iter().enumerate() {
            let estimate = self.estimate(constraint.sum(), first, &point, &mut Known::default())?;
            if !point.meets_ratios(constraint, &estimate.sum, estimate.underflow) {
                let (label, value) = (self.ratio_constraint_label(index), point.accurate(constraint.sum(), &estimate));
                return Err(Violation::RatioConstraint { constraint: index, label, value });
            }
            first += constraint.ratios().len();
        }
        Ok(point)
    }

    fn objective_ratios(&self) -> usize {
        self.objective.sums().iter().map(|sum| sum.ratios().len()).sum()
    }

    /// For successive sums, whose first ratio has the index `first` among all.
    fn estimates<'a>(
        &self,
        sums: impl Iterator<Item = &'a RatioSum>,
        first: usize,
        point: &Point,
    ) -> impl Iterator<Item = Result<(&'a RatioSum, Estimate), Violation>> {
        let mut known =
            Known::with_room(if self.scenarios().is_empty() { 0 } else { self.scenarios()[0].ratios().len() });
        sums.scan(first, move |next, sum| {
            let first = std::mem::replace(next, *next + sum.ratios().len());
            Some(self.estimate(sum, first, point, &mut known).map(|estimate| (sum, estimate)))
        })
    }

    fn estimate<'a>(
        &self,
        sum: &'a RatioSum,
        first: usize,
        point: &Point,
        known: &mut Known<'a>,
    ) -> Result<Estimate, Violation> {
        let mut estimate = Estimate { sum: CompensatedSum::default(), underflow: 0.0 };
        for (index, ratio) in (first..).zip(sum.ratios()) {
            let [numerator, denominator] = known.values(index - first, ratio, |form| point.value(form));
            if !self.denominator_rule.admits(denominator) {
                return Err(Violation::Denominator {
                    ratio: index,
                    label: self.ratio_label(index),
                    value: denominator,
                });
            }
            if numerator != 0.0 && ratio.weight() != 0.0 {
                estimate.sum.add(ratio.weight() * (numerator / denominator));
                estimate.underflow += ratio.weight().abs().max(1.0) * f64::MIN_POSITIVE;
            }
        }
        Ok(estimate)
    }
}

/// No denominator of the sums that these are given is zero.
impl Point {
    fn accurate(&self, sum: &RatioSum, Estimate { sum: rough, underflow }: &Estimate) -> f64 {
        let is_accurate = rough.value().abs() >= CANCELLATION * rough.size + underflow;
        if is_accurate {
            return rough.value();
        }
        self.in_double_precision(sum).unwrap_or_else(|| Rational::rounded_sum(self.exact_terms(sum)))
    }

    /// The sum with each number as two floats, which is a hundred times as fast as rationals. `None` if even that has too
    /// few correct digits.
    ///
    /// A compensated sum of `k` terms is its two parts to within `(kε)²` of its size. The remainder of a division and the
    /// error of a product are exact by fused products, so every other step loses only a few `ε²`.
    fn in_double_precision(&self, sum: &RatioSum) -> Option<f64> {
        let squared = |terms: usize| ((terms + 8) as f64 * f64::EPSILON).powi(2);
        let (mut total, mut error) = (CompensatedSum::default(), 0.0);
        for ratio in sum.ratios() {
            let (above, below, weight) = (self.sum(ratio.numerator()), self.sum(ratio.denominator()), ratio.weight());
            if above.size == 0.0 || weight == 0.0 {
                continue;
            }
            let (divisor, drift) = (below.value(), squared(self.columns.len()));
            let quotient = above.value() / divisor;
            let remainder =
                (-quotient).mul_add(below.total, above.total) + (-quotient).mul_add(below.correction, above.correction);
            let product = weight * quotient;
            [product, weight.mul_add(quotient, -product), weight * (remainder / divisor)]
                .into_iter()
                .for_each(|part| total.add(part));
            error += 4.0 * drift * weight.abs() * ((above.size + quotient.abs() * below.size) / divisor.abs());

            let is_in_range = [above.size, below.size, weight].iter().all(|own| (1e-60..1e60).contains(&own.abs()));
            (is_in_range && drift * below.size < f64::EPSILON * divisor.abs()).then_some(())?;
        }
        (error + squared(3 * sum.ratios().len()) * total.size <= 1e-15 * total.value().abs())
            .then(|| total.value() + 0.0)
    }

    fn exact_terms(&self, sum: &RatioSum) -> impl Iterator<Item = Rational> {
        sum.ratios().iter().filter_map(|ratio| self.exact_term(ratio))
    }

    /// The weighted ratio, or `None` if its denominator is zero.
    pub(crate) fn exact_term(&self, ratio: &Ratio) -> Option<Rational> {
        let weighted = &Rational::sum_of_finite([ratio.weight()]) * &self.exact_value(ratio.numerator());
        weighted.checked_div(&self.exact_value(ratio.denominator()))
    }
}

impl Affine {
    /// The exact value when the given distinct [columns](Problem::columns_of) are 1, or `None` if a term is not finite.
    pub fn exact_value(&self, selected: &[usize]) -> Option<Rational> {
        let terms = selected.iter().map(|&variable| self.coefficient(variable)).chain([self.constant()]);
        terms.clone().all(f64::is_finite).then(|| Rational::sum_of_finite(terms))
    }
}
