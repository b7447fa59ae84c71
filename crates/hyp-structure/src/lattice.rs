//! Numbers that are nearly whole multiples of one step, as 1.2 and 2.4 are.

use num_integer::Integer;

use crate::rounding::{grid, precision, sums_are_exact};

/// How far a number may be from a multiple, as a share of itself, and how many steps the largest may then have.
/// The first pair fits decimals read as floats, and the second fractions typed with nine digits.
const FITS: [(f64, f64); 2] = [(1e-14, 1e7), (2e-9, 1e4)];

/// Every sum of the numbers lies within `misfit` of `step` times the sum of their [multiples](Self::multiple).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    pub step: f64,
    /// Far below the step. At zero, floats also add the numbers without error.
    pub misfit: f64,
}

impl Lattice {
    /// `None` if all numbers are zero, or if they share no step.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let sizes = values.map(f64::abs).filter(|&size| size > 0.0);
        let (grid, total) = (grid(sizes.clone()), sizes.clone().sum::<f64>());
        if total > 0.0 && sums_are_exact(grid, total) {
            let divisor = sizes.fold(0u64, |divisor, size| divisor.gcd(&((size / grid) as u64)));
            return Some(Self { step: grid * divisor as f64, misfit: 0.0 });
        }
        let step = FITS.into_iter().find_map(|(tolerance, most)| common_step(sizes.clone(), tolerance, most))?;
        // A fused product rounds once, so each distance is right to a relative ε, or to the smallest float.
        let distance = |size: f64| (size / step).round().mul_add(step, -size).abs() + f64::from_bits(1);
        let misfit = sizes.clone().map(distance).sum::<f64>() * (1.0 + precision(sizes.count()));
        (misfit < 0.01 * step && sums_are_exact(step, total)).then_some(Self { step, misfit })
    }

    /// The whole number of steps in one of the numbers.
    pub fn multiple(&self, value: f64) -> f64 {
        (value / self.step).round()
    }

    /// The fewest and the most steps that a sum from `lower` to `upper` can have.
    pub fn steps_within(&self, lower: f64, upper: f64) -> (f64, f64) {
        // The sum and the quotient each round by a relative ε/2. Without a misfit neither can pass a whole number.
        let margin = if self.misfit == 0.0 { 0.0 } else { precision(0) };
        let most = |limit: f64| {
            let steps = (limit + self.misfit) / self.step;
            (steps * (1.0 + margin * steps.signum())).floor()
        };
        (-most(-lower) + 0.0, most(upper))
    }
}

/// Starts from the smallest size, and divides the step whenever a size needs a finer one.
fn common_step(sizes: impl Iterator<Item = f64> + Clone, tolerance: f64, most_steps: f64) -> Option<f64> {
    let smallest = sizes.clone().reduce(f64::min)?;
    let span = sizes.clone().fold(0.0, f64::max) / smallest;
    let mut parts = 1.0;
    for size in sizes {
        parts *= least_denominator(size / smallest * parts, tolerance, most_steps / (span * parts))?;
    }
    Some(smallest / parts).filter(|step| step.is_normal())
}

/// The least `q ≤ most` that makes `q · value` nearly whole, among the denominators of its continued fraction.
fn least_denominator(value: f64, tolerance: f64, most: f64) -> Option<f64> {
    let (mut earlier, mut denominator, mut rest) = (0.0, 1.0, value);
    while denominator <= most {
        let product = denominator * value;
        if (product - product.round()).abs() <= tolerance * product {
            return Some(denominator);
        }
        rest = 1.0 / rest.fract();
        (earlier, denominator) = (denominator, rest.floor() * denominator + earlier);
    }
    None
}
