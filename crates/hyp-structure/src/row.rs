//! A linear limit that no feasible selection breaks.

use hyp_core::Constraint;
use smallvec::SmallVec;

use crate::big_m;
use crate::lattice::Lattice;
use crate::rounding::{normalising_power, precision};

/// `lower ≤ Σ c_i x_i ≤ upper`, with limits so wide that a float sum, in any order, never cuts off a feasible
/// selection. The largest coefficient is near 1, and some coefficient is positive.
#[derive(Clone, Debug)]
pub struct Row {
    /// By ascending variable. A problem may have millions of links, which need no allocation of their own.
    pub coefficients: SmallVec<[(usize, f64); 2]>,
    pub lower: f64,
    pub upper: f64,
}

impl Row {
    /// The row for selections whose exact sum lies within the limits.
    pub fn new(coefficients: impl IntoIterator<Item = (usize, f64)>, mut lower: f64, mut upper: f64) -> Self {
        let mut coefficients = SmallVec::from_iter(coefficients);
        if coefficients.is_empty() {
            return Self { coefficients, lower, upper };
        }
        if coefficients.iter().all(|&(_, value)| value < 0.0) {
            coefficients.iter_mut().for_each(|(_, value)| *value = -*value);
            (lower, upper) = (-upper, -lower);
        }
        let total = |coefficients: &[(usize, f64)]| coefficients.iter().map(|(_, value)| value.abs()).sum::<f64>();
        if let Some(lattice) = Lattice::of(coefficients.iter().map(|&(_, value)| value)) {
            // Counted in steps, sums are whole and exact, so the limits move in to whole numbers.
            coefficients.iter_mut().for_each(|(_, value)| *value = lattice.multiple(*value));
            (lower, upper) = lattice.steps_within(lower, upper);
        } else {
            // Each of a sum's additions is off by at most ε/2 of the coefficients' total size.
            let error = precision(coefficients.len()) * total(&coefficients);
            (lower, upper) = (lower - error, upper + error);
        }
        let largest = coefficients.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        let power = normalising_power(largest);
        // Limits beyond the sums' reach only need to stay beyond it, not to overflow.
        let reach = 2.0 * total(&coefficients) + largest;
        coefficients.iter_mut().for_each(|(_, value)| *value *= power);
        Self { coefficients, lower: lower.clamp(-reach, reach) * power, upper: upper.clamp(-reach, reach) * power }
    }

    pub fn from_constraint(constraint: &Constraint) -> Self {
        let (mut lower, mut upper) = (f64::NEG_INFINITY, f64::INFINITY);
        for (sign, limit) in constraint.sides() {
            match (constraint.slack(limit), sign > 0.0) {
                (0.0, true) => lower = limit,
                (0.0, false) => upper = limit,
                (slack, true) => lower = (limit - slack).next_down(),
                (slack, false) => upper = (limit + slack).next_up(),
            }
        }
        let mut coefficients: SmallVec<[_; 2]> = constraint.coefficients().terms().collect();
        match (constraint.min(), constraint.max()) {
            (None, Some(_)) => upper = big_m::shrink(&mut coefficients, 1.0, upper),
            (Some(_), None) => lower = big_m::shrink(&mut coefficients, -1.0, lower),
            _ => {}
        }
        Self::new(coefficients, lower, upper)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.coefficients.iter().map(|&(variable, _)| variable)
    }

    pub fn contains(&self, variable: usize) -> bool {
        self.coefficients.binary_search_by_key(&variable, |&(own, _)| own).is_ok()
    }

    /// The least and the greatest sum of any selection.
    pub fn span(&self) -> (f64, f64) {
        let add = |(low, high): (f64, f64), &(_, value): &(usize, f64)| (low + value.min(0.0), high + value.max(0.0));
        self.coefficients.iter().fold((0.0, 0.0), add)
    }

    /// Whether the row only counts its variables. Its limits are then whole numbers.
    pub fn is_count(&self) -> bool {
        !self.coefficients.is_empty() && self.coefficients.iter().all(|&(_, value)| value == 1.0)
    }

    /// Whether no two of the row's variables can be selected together.
    pub fn allows_at_most_one(&self) -> bool {
        let keep_least =
            |(least, next): (f64, f64), &(_, value): &(usize, f64)| (least.min(value), next.min(least.max(value)));
        let (least, next) = self.coefficients.iter().fold((f64::INFINITY, f64::INFINITY), keep_least);
        least > 0.0 && self.upper < least + next
    }
}
