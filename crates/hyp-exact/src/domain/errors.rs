//! The most that a ratio can be, given rounded sums for its numerator and denominator.

use hyp_simd::{Lanes, Simd};

use super::Residual;
use crate::model::{Entry, Term};
use crate::rounding::{Sum, precision};

/// A sum's error is at most `relative · |sum| + absolute`, where only cancellation makes the second part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SumErrors {
    relative: f64,
    numerator: f64,
    denominator: f64,
    /// A rounded `|D|` below this is not feasible.
    excluded_below: f64,
    /// A rounded `D` below this is not feasible.
    lowest: f64,
    /// Bounds the ratio where rounding leaves the denominator's size open.
    extreme: f64,
}

impl SumErrors {
    /// The ceilings will also cover the rounding of a sum of `summands` of them.
    pub fn new(term: &Term, residual: &Residual, summands: usize) -> Self {
        let count = residual.entries.len();
        let (numerator_size, denominator_size) = residual.sizes();
        let cancelling = |sum: &Sum, size: f64, part: fn(&Entry) -> f64| {
            let total = sum.value() + residual.entries.iter().map(part).sum::<f64>();
            let signs = || residual.entries.iter().map(part).chain([sum.value()]);
            let has_one_sign = (signs().all(|value| value >= 0.0) || signs().all(|value| value <= 0.0))
                && sum.size <= 2.0 * sum.value().abs();
            if has_one_sign && total.is_finite() { 0.0 } else { size }
        };
        let numerator = precision(count) * cancelling(&residual.numerator, numerator_size, |entry| entry.numerator);
        let denominator = term
            .denominator_error(count, cancelling(&residual.denominator, denominator_size, |entry| entry.denominator));
        let excluded_below = term.least * (1.0 - 2.0 * precision(count)) - denominator;
        Self {
            relative: 2.0 * precision(count) + precision(summands),
            numerator,
            denominator,
            excluded_below,
            lowest: if term.is_positive { excluded_below } else { f64::NEG_INFINITY },
            extreme: (2.0 * numerator_size / term.least).min(f64::MAX),
        }
    }

    /// Negative infinity if the denominator is certainly not feasible.
    #[inline(always)]
    pub fn ceiling(&self, numerator: f64, denominator: f64) -> f64 {
        let inverse = 1.0 / denominator;
        let ratio = numerator * inverse;
        // To first order `N/D` is off by `(e_N + |N/D| e_D)/|D|`. Twice that holds while `e_D` is below half of `|D|`.
        let error =
            self.relative * ratio.abs() + 2.0 * (self.numerator + ratio.abs() * self.denominator) * inverse.abs();
        let is_clear = denominator.abs() > 2.0 * self.denominator && (ratio + error).abs() < f64::INFINITY;
        let is_excluded = denominator.abs() < self.excluded_below || denominator < self.lowest;
        if is_excluded {
            f64::NEG_INFINITY
        } else if is_clear {
            ratio + error
        } else {
            self.extreme
        }
    }

    /// [`ceiling`](Self::ceiling), lane by lane.
    #[inline(always)]
    pub fn ceilings<S: Simd>(&self, simd: S, numerator: Lanes<S>, denominator: Lanes<S>) -> Lanes<S> {
        let inverse = Lanes::splat(simd, 1.0) / denominator;
        let ratio = numerator * inverse;
        let margin = Lanes::splat(simd, 2.0 * self.denominator);
        let absolute = ratio.abs().mul_add(margin, Lanes::splat(simd, 2.0 * self.numerator));
        let value = absolute.mul_add(inverse.abs(), ratio.abs().mul_add(Lanes::splat(simd, self.relative), ratio));
        let (extreme, excluded) = (Lanes::splat(simd, self.extreme), Lanes::splat(simd, f64::NEG_INFINITY));
        let value = Lanes::splat(simd, f64::INFINITY).if_above(value.abs(), value, extreme);
        let value = denominator.abs().if_above(margin, value, extreme);
        let value = Lanes::splat(simd, self.excluded_below).if_above(denominator.abs(), excluded, value);
        Lanes::splat(simd, self.lowest).if_above(denominator, excluded, value)
    }
}
