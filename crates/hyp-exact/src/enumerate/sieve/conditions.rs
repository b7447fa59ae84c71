//! Linear conditions that every selection worth evaluating keeps.
//!
//! It keeps the rows, which include those that keep denominators positive. And if thresholds `τ_j` sum to what the ratios
//! must reach, it has `N_j/D_j > τ_j` for some `j`: a *peak*, where `N_j − τ_j D_j` has the sign of `D_j`. With signed
//! coefficients the best values lie near a pole, far above the rest, so few selections have a peak.

use super::fractions::{Fraction, Fractions};
use crate::linear::Polytope;
use crate::rounding::precision;

/// `constant + coefficients · x ≥ 0`, by a margin that covers the rounding of all that the masks do with it.
pub(super) struct Form {
    pub constant: f64,
    pub coefficients: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Conditions {
    pub forms: Vec<Form>,
    /// So many of the first forms must all hold.
    pub required: usize,
    /// The others are the peaks, of which one must hold unless there is none: so many pairs of forms, then single ones.
    pub pairs: usize,
    /// What the thresholds were made for.
    pub target: f64,
}

impl Conditions {
    pub fn load(&mut self, fractions: &Fractions, polytope: &Polytope, floor: f64) {
        let free = polytope.variables;
        self.forms.clear();
        for row in polytope.constraints() {
            let size = row.coefficients.iter().map(|(_, value)| value.abs()).sum::<f64>();
            for (sign, limit) in [(1.0, row.lower), (-1.0, row.upper)] {
                let terms = row.coefficients.iter().map(|&(place, value)| (place, sign * value));
                self.forms.push(Form::new(free, -sign * limit, terms, size + limit.abs()));
            }
        }
        self.forms.retain(Form::may_fail);
        (self.required, self.pairs, self.target) = (self.forms.len(), 0, fractions.target(floor));
        if self.target <= 0.0 {
            return;
        }
        // Any split is valid. This one gives each ratio about as many peaks.
        let scale = |ratio: &Fraction| ratio.residual.sizes().0 / ratio.residual.sizes().1 + f64::MIN_POSITIVE;
        let total = fractions.ratios.iter().map(scale).sum::<f64>() * (1.0 + precision(fractions.ratios.len()));
        let peak =
            |ratio, sign: f64| Form::of_ratio(free, ratio, (sign, -sign * scale(ratio) / total * self.target), 0.0);
        for ratio in fractions.ratios.iter().filter(|ratio| ratio.may_be_negative) {
            for sign in [1.0, -1.0] {
                self.forms.extend([peak(ratio, sign), Form::of_ratio(free, ratio, (0.0, sign), ratio.least)]);
                self.pairs += 1;
            }
        }
        self.forms.extend(fractions.ratios.iter().filter(|ratio| !ratio.may_be_negative).map(|ratio| peak(ratio, 1.0)));
    }

    pub fn has_peaks(&self) -> bool {
        self.forms.len() > self.required
    }
}

impl Form {
    /// A number goes through a few roundings here, and in the masks through one more for each variable and a few for its
    /// scale. Two such sums are compared, and none exceeds twice the `size`.
    fn new(free: usize, constant: f64, terms: impl Iterator<Item = (usize, f64)>, size: f64) -> Self {
        let mut coefficients = vec![0.0; free];
        terms.for_each(|(place, value)| coefficients[place] = value);
        Self { constant: constant + 4.0 * precision(free) * size + 1e-200, coefficients }
    }

    /// `uN + wD ≥ least`.
    fn of_ratio(free: usize, ratio: &Fraction, (u, w): (f64, f64), least: f64) -> Self {
        let (residual, (above, below)) = (&ratio.residual, ratio.residual.sizes());
        let terms = residual.entries.iter().map(|entry| (entry.variable, u * entry.numerator + w * entry.denominator));
        let constant = u * residual.numerator.value() + w * residual.denominator.value() - least;
        Self::new(free, constant, terms, u.abs() * above + w.abs() * below + least)
    }

    fn may_fail(&self) -> bool {
        self.constant + self.coefficients.iter().map(|value| value.min(0.0)).sum::<f64>() < 0.0
    }
}
