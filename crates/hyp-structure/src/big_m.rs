//! Shrinks a big M, beside which the rest of its row would be lost in rounding.
//!
//! Let `E` be the excess of the greatest sum over the limit. Then `Σ c_i x_i ≤ U` says that a selection gives up at least
//! `E` of that sum, by leaving out positive terms and taking negative ones. A term that gives up `e ≥ E` alone does enough,
//! so no magnitude need exceed `e`. The limit falls by what the positive terms lose.

use hyp_core::internal::CompensatedSum;

use crate::rounding::precision;

/// A coefficient is big if it is so many times both the excess and the row's smallest.
const BIG: f64 = 1e4;

/// Shrinks the big `coefficients` of `sign · Σ c_i x_i ≤ sign · limit`, and returns the limit that keeps every selection.
pub fn shrink(coefficients: &mut [(usize, f64)], sign: f64, limit: f64) -> f64 {
    let values = || coefficients.iter().map(|&(_, value)| sign * value);
    let smallest = values().map(f64::abs).fold(f64::INFINITY, f64::min);
    if limit.is_infinite() || values().all(|value| value.abs() <= BIG * smallest) {
        return limit;
    }
    let excess = sum_rounded_up(values().filter(|&value| value > 0.0).chain([-sign * limit]));
    let threshold = BIG * excess.max(smallest);
    if excess <= 0.0 || values().all(|value| value.abs() <= threshold) {
        return limit;
    }
    let losses = values().filter(|&value| value > threshold).flat_map(|value| [-value, excess]);
    let lowered = sum_rounded_up(losses.chain([sign * limit]));
    let big = coefficients.iter_mut().filter(|(_, value)| value.abs() > threshold);
    big.for_each(|(_, value)| *value = excess.copysign(*value));
    sign * lowered
}

/// No less than the exact sum, and equal to it for whole numbers whose sum is of modest size.
fn sum_rounded_up(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let sum: CompensatedSum = terms.clone().collect();
    // Compensation leaves one rounding of the value, and the square of a plain sum's relative error.
    let error = precision(0) * sum.value().abs() + precision(terms.clone().count()).powi(2) * sum.size;
    let above = (sum.value() + error).next_up();
    if terms.into_iter().all(|term| term.fract() == 0.0) { above.floor() } else { above }
}
