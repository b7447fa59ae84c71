//! One ratio of the model.

use hyp_core::{DenominatorRule, Ratio};

use crate::domain::Domain;
use crate::rounding::{Sum, grid, normalising_power, precision, sums_are_exact};

/// A variable's coefficients in one ratio.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub variable: usize,
    pub numerator: f64,
    pub denominator: f64,
}

/// `N(x) / D(x)`. The denominator is the problem's own times a signed power of two, without rounding.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub numerator: f64,
    pub denominator: f64,
    /// By ascending variable.
    pub entries: Vec<Entry>,
    /// No feasible selection has a smaller `|D|`.
    pub least: f64,
    /// Whether every feasible selection has `D > 0`.
    pub is_positive: bool,
    /// Whether every selection, feasible or not, has `D ≥ least`.
    pub is_always_positive: bool,
    /// The power of two that divides every value of `D`, if `D` may change sign and its sums are exact.
    pub exact_grid: Option<f64>,
}

/// A term with the fixed variables folded in. Its entries count variables by their place among the free ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Residual {
    pub numerator: Sum,
    pub denominator: Sum,
    pub entries: Vec<Entry>,
}

impl Term {
    /// The ratio without its weight, turned so that a denominator of one sign is positive.
    pub fn new(ratio: &Ratio, rule: DenominatorRule) -> Self {
        let mut term = Self {
            numerator: ratio.numerator().constant(),
            denominator: ratio.denominator().constant(),
            entries: paired_entries(ratio),
            least: 0.0,
            is_positive: false,
            is_always_positive: false,
            exact_grid: None,
        };
        if rule != DenominatorRule::Positive && term.denominator_range().1 <= 0.0 {
            term.multiply(-1.0, -1.0);
        }
        let (lowest, _) = term.denominator_range();
        term.is_always_positive = lowest > 0.0;
        term.is_positive = rule == DenominatorRule::Positive || lowest >= 0.0;
        term.least = if term.is_always_positive {
            lowest
        } else if term.denominators().all(|value| value >= 0.0) {
            term.denominators().filter(|&value| value > 0.0).fold(f64::MAX, f64::min)
        } else {
            let grid = grid(term.denominators());
            term.exact_grid = sums_are_exact(grid, term.denominators().map(f64::abs).sum()).then_some(grid);
            grid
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
        for entry in &mut self.entries {
            entry.numerator *= numerator;
            entry.denominator *= denominator;
        }
    }

    /// Folds in `weight · unit`, brings the denominator near 1 and returns what underflow can have cost.
    /// If the numerator would overflow, the cost is infinite and the search goes on without bounds.
    pub fn scale(&mut self, weight: f64, unit: f64) -> f64 {
        let sizes = self.denominators().map(f64::abs).filter(|&size| size > 0.0);
        let (smallest, largest) = sizes.fold((self.least, 0.0f64), |(low, high), size| (low.min(size), high.max(size)));
        let power = normalising_power(largest);
        let power = if largest > 0.0 && smallest * power > 1e-290 { power } else { 1.0 };
        self.least *= power;
        self.exact_grid = self.exact_grid.map(|grid| grid * power);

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
        if self.exact_grid.is_some() { 0.0 } else { precision(count) * size }
    }

    pub fn restrict(&self, domain: &Domain, residual: &mut Residual) {
        residual.numerator = Sum::of(self.numerator);
        residual.denominator = Sum::of(self.denominator);
        residual.entries.clear();
        for entry in &self.entries {
            match domain.value(entry.variable) {
                None => residual.entries.push(Entry { variable: domain.place(entry.variable), ..*entry }),
                Some(true) => {
                    residual.numerator.add(entry.numerator);
                    residual.denominator.add(entry.denominator);
                }
                Some(false) => {}
            }
        }
    }
}

impl Residual {
    /// The same ratio with both signs changed.
    pub fn negate(&mut self) {
        self.numerator.negate();
        self.denominator.negate();
        for entry in &mut self.entries {
            (entry.numerator, entry.denominator) = (-entry.numerator, -entry.denominator);
        }
    }

    /// The magnitudes of all that can enter the numerator and the denominator.
    pub fn sizes(&self) -> (f64, f64) {
        self.entries.iter().fold((self.numerator.size, self.denominator.size), |(numerator, denominator), entry| {
            (numerator + entry.numerator.abs(), denominator + entry.denominator.abs())
        })
    }
}

fn paired_entries(ratio: &Ratio) -> Vec<Entry> {
    if let (Some(numerators), Some(denominators)) = (ratio.numerator().as_dense(), ratio.denominator().as_dense()) {
        let mut entries = Vec::with_capacity(numerators.len());
        let pairs = numerators.iter().zip(denominators).enumerate().filter(|(_, (a, b))| **a != 0.0 || **b != 0.0);
        entries.extend(pairs.map(|(variable, (&numerator, &denominator))| Entry { variable, numerator, denominator }));
        return entries;
    }
    let above = ratio.numerator().terms().map(|(variable, numerator)| Entry { variable, numerator, denominator: 0.0 });
    let below =
        ratio.denominator().terms().map(|(variable, denominator)| Entry { variable, numerator: 0.0, denominator });
    let mut entries: Vec<Entry> = above.chain(below).collect();
    entries.sort_by_key(|entry| entry.variable);
    entries.dedup_by(|later, earlier| {
        let is_same = later.variable == earlier.variable;
        if is_same {
            earlier.denominator = later.denominator;
        }
        is_same
    });
    entries
}
