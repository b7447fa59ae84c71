//! One ratio of the model.

use hyp_core::{DenominatorRule, Problem, RatioSum};
use hyp_structure::Row;

use super::{Entries, Entry, Steps};
use crate::rounding::{grid, normalising_power, precision, sums_are_exact};

/// `N(x) / D(x)`. The denominator is the problem's own times a signed power of two, without rounding.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub numerator: f64,
    pub denominator: f64,
    pub entries: Entries,
    /// No feasible selection has a smaller `|D|`.
    pub least: f64,
    /// Whether every feasible selection has `D > 0`.
    pub is_positive: bool,
    /// Whether every selection, feasible or not, has `D ≥ least`.
    pub is_always_positive: bool,
    /// The values that `D` can take, if it has coefficients of both signs and they share a step.
    pub steps: Option<Steps>,
    /// Whether floats add up `D` without error. Only known where it may change sign.
    pub has_exact_sums: bool,
}

impl Term {
    /// The ratio without its weight, turned so that a denominator of one sign is positive.
    pub fn new(problem: &Problem, sum: &RatioSum, index: usize) -> Self {
        let (ratio, rule) = (&sum.ratios()[index], problem.denominator_rule());
        let mut term = Self {
            numerator: ratio.numerator().constant(),
            denominator: ratio.denominator().constant(),
            entries: Entries::of(sum, index),
            least: 0.0,
            is_positive: false,
            is_always_positive: false,
            steps: None,
            has_exact_sums: false,
        };
        if rule != DenominatorRule::Positive && term.denominator_range().1 <= 0.0 {
            term.multiply(-1.0, -1.0);
        }
        let (lowest, _) = term.denominator_range();
        term.is_always_positive = lowest > 0.0;
        term.is_positive = rule == DenominatorRule::Positive || lowest >= 0.0;
        // The least `|D|` comes from the range, or from the smallest coefficient, or from the grid that all sums lie on.
        term.least = if term.is_always_positive {
            lowest
        } else if term.denominators().all(|value| value >= 0.0) {
            term.denominators().filter(|&value| value > 0.0).fold(f64::MAX, f64::min)
        } else {
            let grid = grid(term.denominators());
            term.has_exact_sums = sums_are_exact(grid, term.denominators().map(f64::abs).sum());
            term.steps = Steps::of(term.denominator, term.denominators().skip(1));
            term.steps.map_or(grid, |steps| steps.clearance().max(grid))
        };
        term
    }

    /// The numerator's constant and coefficients.
    pub fn numerators(&self) -> impl Iterator<Item = f64> {
        std::iter::once(self.numerator).chain(self.entries.iter().map(|entry| entry.numerator))
    }

    /// The denominator's constant and coefficients.
    pub fn denominators(&self) -> impl Iterator<Item = f64> + Clone {
        std::iter::once(self.denominator).chain(self.entries.iter().map(|entry| entry.denominator))
    }

    /// Limits on the denominator over all selections.
    fn denominator_range(&self) -> (f64, f64) {
        let coefficients = self.entries.iter().map(|entry| entry.denominator);
        let (down, up) =
            coefficients.fold((0.0, 0.0), |(down, up), value| (down + value.min(0.0), up + value.max(0.0)));
        let widening = 1.0 + precision(self.entries.len());
        let reach = |change: f64| self.denominator + change * widening;
        let outward = |value: f64, direction: f64| value + direction * f64::EPSILON * value.abs();
        (outward(reach(down), -1.0), outward(reach(up), 1.0))
    }

    pub fn multiply(&mut self, numerator: f64, denominator: f64) {
        self.numerator *= numerator;
        self.denominator *= denominator;
        self.entries.multiply((numerator, denominator));
    }

    /// Adds at least `share` of its magnitude to each number of the numerator, or takes it away if `share` is negative.
    pub(super) fn stretch_numerator(&mut self, share: f64) {
        let stretched = |value: f64| match value + share * value.abs() {
            _ if value == 0.0 => 0.0,
            moved if share > 0.0 => moved.next_up(),
            moved => moved.next_down(),
        };
        let entries = self.entries.iter().map(|entry| Entry { numerator: stretched(entry.numerator), ..entry });
        (self.numerator, self.entries) = (stretched(self.numerator), Entries::Listed(entries.collect()));
    }

    /// Folds in `weight · unit`, brings the denominator near 1 and returns what underflow can have cost.
    /// If the numerator would overflow, the cost is infinite and the search goes on without bounds.
    pub fn scale(&mut self, weight: f64, unit: f64) -> f64 {
        let sizes = self.denominators().map(f64::abs).filter(|&size| size > 0.0);
        let (smallest, largest) = sizes.fold((self.least, 0.0f64), |(low, high), size| (low.min(size), high.max(size)));
        let power = normalising_power(largest);
        let power = if largest > 0.0 && smallest * power > 1e-290 { power } else { 1.0 };
        self.least *= power;
        self.steps = self.steps.map(|steps| steps.scaled(power));

        let size = self.numerators().map(f64::abs).sum::<f64>();
        let factor = weight * unit * power;
        let is_lost = !(weight * unit).is_normal() || !factor.is_normal();
        let is_zero = weight == 0.0 || size == 0.0;
        if is_zero || is_lost || !(factor * size / self.least).is_finite() {
            self.multiply(0.0, power);
            let is_negligible = (weight * unit).abs() < 1.0 && factor.abs() < 1.0;
            let reach = 2.0 * f64::MIN_POSITIVE * power.max(1.0) * (size / self.least).max(1.0);
            return if is_zero {
                0.0
            } else if is_lost && is_negligible {
                reach
            } else {
                f64::INFINITY
            };
        }
        self.multiply(factor, power);
        // A bound's multiplier may underflow too, and its error is then multiplied by the coefficients.
        let size: f64 = self.numerators().chain(self.denominators()).map(f64::abs).sum();
        ((self.entries.len() + 1) as f64 + size) * f64::MIN_POSITIVE / self.least.min(1.0)
    }

    /// Whether a feasible selection may have this exactly computed denominator.
    pub fn admits(&self, denominator: f64) -> bool {
        if self.is_positive { denominator > 0.0 } else { denominator != 0.0 }
    }

    /// How far a float sum of `count` denominator coefficients, of magnitude `size` in all, can be off.
    pub fn denominator_error(&self, count: usize, size: f64) -> f64 {
        if self.has_exact_sums { 0.0 } else { precision(count) * size }
    }

    /// The row that keeps the denominator above zero, if the rule asks for that and not every selection does it.
    pub fn positivity_row(&self) -> Option<Row> {
        if !self.is_positive || self.is_always_positive {
            return None;
        }
        if self.denominators().all(|value| value >= 0.0) && self.denominator == 0.0 {
            let support = self.entries.iter().filter(|entry| entry.denominator > 0.0);
            return Some(Row::new(support.map(|entry| (entry.variable, 1.0)), 1.0, f64::INFINITY));
        }
        Some(self.denominator_row(self.least, f64::INFINITY))
    }

    pub fn denominator_row(&self, lower: f64, upper: f64) -> Row {
        let support = self.entries.iter().filter(|entry| entry.denominator != 0.0);
        let coefficients = support.map(|entry| (entry.variable, entry.denominator));
        Row::new(coefficients, (lower - self.denominator).next_down(), (upper - self.denominator).next_up())
    }
}
