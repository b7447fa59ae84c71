//! Limits on a quotient over a denominator that is never negative.
//!
//! Two limits hold for `Σ a_j x_j / D`. Each term is at most `a_j⁺` over the least `D` that has `x_j = 1`. And if no `b_j` is
//! negative, the terms with `b_j > 0` are a weighted mean of the `a_j/b_j`, and so are at most the largest.

use hyp_core::{Affine, Ratio};

/// Covers the rounding of all sums and quotients here.
const WIDENING: f64 = 1.001;

/// Where coefficients are negative, the least value must be this share of them, so that its rounding is far below the widening.
const CLEARANCE: f64 = 1e-5;

/// One that is positive on every selection, or has no negative number in it.
pub(super) struct Denominator<'a> {
    form: &'a Affine,
    /// Its least positive value.
    least: f64,
    is_unsigned: bool,
}

impl<'a> Denominator<'a> {
    pub fn of(form: &'a Affine) -> Option<Self> {
        let (constant, fall) = (form.constant(), form.terms().map(|(_, value)| -value.min(0.0)).sum::<f64>());
        let least = match constant == 0.0 && fall == 0.0 {
            true => form.terms().map(|(_, value)| value).reduce(f64::min)?,
            false => constant - fall,
        };
        (least.is_normal() && least > CLEARANCE * fall).then_some(Self { form, least, is_unsigned: fall == 0.0 })
    }

    /// Whether some selection makes it zero.
    pub fn may_vanish(&self) -> bool {
        self.form.constant() == 0.0
    }

    /// At least zero, and at least `sign · numerator` over it.
    pub fn ceiling(&self, sign: f64, numerator: &Affine) -> f64 {
        let base = if self.may_vanish() { 0.0 } else { self.least };
        let own = (sign * numerator.constant()).max(0.0) / self.least;
        // The terms that have a part in the denominator, added up and by their largest quotient, and then all others.
        let (mut added, mut largest, mut others) = if self.may_vanish() { (0.0, 0.0, own) } else { (own, own, 0.0) };
        let mut count = f64::from(sign * numerator.constant() > 0.0);
        for (variable, value) in numerator.terms().filter(|&(_, value)| sign * value > 0.0) {
            let (above, below) = (value.abs(), self.form.coefficient(variable));
            if below > 0.0 {
                (added, largest) = (added + above / (base + below), f64::max(largest, above / below));
            } else {
                others += above / self.least;
            }
            count += 1.0;
        }
        let shared = if self.is_unsigned { added.min(largest) } else { added };
        WIDENING * (shared + others) + count * f64::MIN_POSITIVE
    }

    /// At least the magnitude of `numerator` over it.
    pub fn reach(&self, numerator: &Affine) -> f64 {
        self.ceiling(1.0, numerator).max(self.ceiling(-1.0, numerator))
    }
}

/// Limits on a weighted ratio, with zero between them.
pub(super) fn span(ratio: &Ratio) -> Option<(f64, f64)> {
    let (denominator, weight) = (Denominator::of(ratio.denominator())?, ratio.weight());
    let ceiling = |sign: f64| weight.abs() * denominator.ceiling(sign * weight.signum(), ratio.numerator());
    Some((-ceiling(-1.0), ceiling(1.0))).filter(|(low, high)| (high - low).is_finite())
}
