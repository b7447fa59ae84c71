//! Exact comparison of objectives, which a stop can cut short.

use std::cmp::Ordering;

use crate::point::Point;
use crate::{Choice, Monitor, Ratio, RatioSum, Rational};

/// This many terms are added between two looks at the clock.
const BATCH: usize = 128;

impl Monitor {
    /// How the exact objectives of two feasible selections compare, or `None` if the solve must stop before that is
    /// known. Rationals are used only in a close call, and only for the ratios in which the selections differ.
    pub fn compare_exactly(&self, first: &Choice, second: &Choice) -> Option<Ordering> {
        let (one, other) = (first.objective, second.objective);
        if first.selected == second.selected {
            return Some(Ordering::Equal);
        }
        if (one - other).abs() > Choice::ERROR * one.abs().max(other.abs()) + f64::MIN_POSITIVE {
            return one.partial_cmp(&other);
        }
        let (first, second) = (self.point(first)?, self.point(second)?);
        let sums = (self.worst_sum(&first)?, self.worst_sum(&second)?);
        if !std::ptr::eq(sums.0, sums.1) {
            return self.compare_sums((sums.0, &first), (sums.1, &second));
        }
        let mut is_changed = vec![false; self.problem().columns()];
        first.columns.iter().chain(&second.columns).for_each(|&column| is_changed[column] ^= true);
        let differs = |ratio: &&Ratio| {
            ratio.numerator().terms().chain(ratio.denominator().terms()).any(|(column, _)| is_changed[column])
        };
        let ratios = sums.0.ratios().iter().filter(differs);
        self.sign_of_sum(
            ratios.flat_map(|ratio| [first.exact_term(ratio), second.exact_term(ratio).map(|term| -&term)]),
        )
    }

    /// Whether a feasible selection is known to be worth exactly zero. It is not if the solve must stop first.
    pub fn is_exactly_zero(&self, choice: &Choice) -> bool {
        let sign = |point: Point| {
            self.sign_of_sum(self.worst_sum(&point)?.ratios().iter().map(|ratio| point.exact_term(ratio)))
        };
        choice.objective == 0.0 && self.point(choice).and_then(sign) == Some(Ordering::Equal)
    }

    /// The sum that is the objective at a feasible selection.
    fn worst_sum(&self, point: &Point) -> Option<&RatioSum> {
        let problem = self.problem();
        let (sums, sign) = (problem.objective().sums(), problem.sense().sign());
        if let [only] = sums {
            return Some(only);
        }
        let values = problem.objective_values(point.selected()).ok()?;
        let least = values.iter().map(|value| sign * value).fold(f64::INFINITY, f64::min);
        let is_close = |value: f64| sign * value - least <= 2.0 * Choice::ERROR * least.abs() + f64::MIN_POSITIVE;
        let mut close = sums.iter().zip(values).filter(|&(_, value)| is_close(value)).map(|(sum, _)| sum);
        let first = close.next()?;
        close.try_fold(first, |worst, other| {
            let order = self.compare_sums((other, point), (worst, point))?;
            Some(if sign * f64::from(order as i8) < 0.0 { other } else { worst })
        })
    }

    fn compare_sums(&self, first: (&RatioSum, &Point), second: (&RatioSum, &Point)) -> Option<Ordering> {
        let added = first.0.ratios().iter().map(|ratio| first.1.exact_term(ratio));
        self.sign_of_sum(added.chain(second.0.ratios().iter().map(|ratio| Some(-&second.1.exact_term(ratio)?))))
    }

    fn point(&self, choice: &Choice) -> Option<Point> {
        Point::new(&choice.selected, self.problem()).ok()
    }

    /// A sum in fixed point takes linear time, and decides all but ties. Only those need the ever longer exact sum.
    fn sign_of_sum(&self, terms: impl Iterator<Item = Option<Rational>>) -> Option<Ordering> {
        let has_time = |index: usize| index == 0 || self.should_stop().is_none();
        let (mut kept, mut rough) = (Vec::new(), Rational::from(0));
        for (index, term) in terms.flatten().filter(|term| term.sign().is_ne()).enumerate() {
            has_time(index / BATCH).then_some(())?;
            rough = &rough + &term.truncated();
            kept.push(term);
        }
        if let Some(sign) = rough.sign_despite_truncations(kept.len()) {
            return Some(sign);
        }
        let mut sum = Rational::from(0);
        for (index, batch) in kept.chunks(BATCH).enumerate() {
            has_time(index).then_some(())?;
            let part: Rational = batch.iter().cloned().sum();
            sum = if part.sign().is_eq() { sum } else { &sum + &part };
        }
        Some(sum.sign())
    }
}
