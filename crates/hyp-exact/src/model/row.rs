//! A linear limit of the model.

use hyp_core::Constraint;
use num_integer::Integer;

use super::Term;
use crate::rounding::{grid, normalising_power, precision, sums_are_exact};

/// `lower ≤ Σ c_i x_i ≤ upper`, with limits so wide that a float sum, in any order, never cuts off a feasible
/// selection.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub coefficients: Vec<(usize, f64)>,
    pub lower: f64,
    pub upper: f64,
}

impl Row {
    pub fn new(mut coefficients: Vec<(usize, f64)>, lower: f64, upper: f64) -> Self {
        let values = || coefficients.iter().map(|&(_, value)| value);
        let (size, grid) = (values().map(f64::abs).sum::<f64>(), grid(values()));
        let (divisor, lower, upper) = if coefficients.is_empty() {
            (1.0, lower, upper)
        } else if sums_are_exact(grid, size) {
            // Sums are multiples of the common divisor, so the limits can move in to the nearest multiple.
            let step = grid * values().fold(0u64, |step, value| step.gcd(&((value.abs() / grid) as u64))) as f64;
            let (lower, upper) = ((lower / step).ceil() * step, (upper / step).floor() * step);
            (values().map(f64::abs).fold(0.0, f64::max), lower, upper)
        } else {
            let error = precision(coefficients.len()) * size;
            (values().map(f64::abs).fold(0.0, f64::max), lower - error, upper + error)
        };
        let power = normalising_power(divisor);
        // Limits beyond the sums' reach only need to stay beyond it, not to overflow.
        let reach = 2.0 * size + divisor;
        let scaled = |limit: f64| limit.clamp(-reach, reach) * power;
        let (lower, upper) = if coefficients.is_empty() { (lower, upper) } else { (scaled(lower), scaled(upper)) };
        coefficients.iter_mut().for_each(|(_, value)| *value *= power);
        Self { coefficients, lower, upper }
    }

    pub fn from_constraint(constraint: &Constraint) -> Self {
        let coefficients: Vec<_> = constraint.coefficients().terms().collect();
        let part = |sign: f64| coefficients.iter().map(|&(_, value)| (sign * value).max(0.0)).sum::<f64>();
        // At a limit, the terms' magnitudes exceed the limit's by at most twice what can cancel.
        let cancelling = 2.0 * part(1.0).min(part(-1.0));
        let tolerance = |limit: f64| 1.001 * Constraint::TOLERANCE * (limit.abs() + cancelling);
        let lower = constraint.min().map_or(f64::NEG_INFINITY, |min| min - tolerance(min));
        let upper = constraint.max().map_or(f64::INFINITY, |max| max + tolerance(max));
        Self::new(coefficients, lower, upper)
    }

    /// The row that keeps a denominator above zero, if the rule asks for that and not every selection does it.
    pub fn keeping_positive(term: &Term) -> Option<Self> {
        if !term.is_positive || term.is_always_positive {
            return None;
        }
        if term.denominators().all(|value| value >= 0.0) && term.denominator == 0.0 {
            let support = term.entries.iter().filter(|entry| entry.denominator > 0.0);
            return Some(Self::new(support.map(|entry| (entry.variable, 1.0)).collect(), 1.0, f64::INFINITY));
        }
        Some(Self::limiting_denominator(term, term.least, f64::INFINITY))
    }

    pub fn limiting_denominator(term: &Term, lower: f64, upper: f64) -> Self {
        let support = term.entries.iter().filter(|entry| entry.denominator != 0.0);
        let coefficients = support.map(|entry| (entry.variable, entry.denominator)).collect();
        Self::new(coefficients, (lower - term.denominator).next_down(), (upper - term.denominator).next_up())
    }

    /// Whether no two of the row's variables can be selected together.
    pub fn allows_at_most_one(&self) -> bool {
        let smallest = self.coefficients.iter().map(|&(_, value)| value).fold(f64::INFINITY, f64::min);
        smallest > 0.0 && self.upper < 2.0 * smallest
    }
}
