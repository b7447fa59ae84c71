//! Linear conditions that every selection worth evaluating keeps.
//!
//! It keeps the rows, and the signs of its denominators. And if thresholds `τ_j` sum to what the ratios must reach, it has
//! `N_j/D_j > τ_j` for some `j`: a *peak*, where `N_j − τ_j D_j` has the sign of `D_j`. With signed coefficients the best
//! values lie near a pole, far above the rest, so few selections have a peak.

use std::ops::Range;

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
    /// So must the one or two forms of one of these ranges, unless there is none.
    pub peaks: Vec<Range<usize>>,
    /// What the thresholds were made for.
    pub target: f64,
}

impl Conditions {
    pub fn load(&mut self, fractions: &Fractions, polytope: &Polytope, floor: f64) {
        let free = polytope.variables;
        self.forms.clear();
        self.peaks.clear();
        for row in polytope.constraints() {
            let size = row.coefficients.iter().map(|(_, value)| value.abs()).sum::<f64>();
            for (sign, limit) in [(1.0, row.lower), (-1.0, row.upper)] {
                let terms = row.coefficients.iter().map(|&(place, value)| (place, sign * value));
                self.forms.push(Form::new(free, -sign * limit, terms, size + limit.abs()));
            }
        }
        let positive = fractions.ratios.iter().filter(|ratio| !ratio.may_be_negative);
        self.forms.extend(positive.map(|ratio| Form::of_ratio(free, ratio, (0.0, 1.0), ratio.least)));
        self.forms.retain(Form::may_fail);
        (self.required, self.target) = (self.forms.len(), fractions.target(floor));
        if self.target <= 0.0 {
            return;
        }
        // Any split is valid. This one gives each ratio about as many peaks.
        let scale = |ratio: &Fraction| ratio.residual.sizes().0 / ratio.residual.sizes().1 + f64::MIN_POSITIVE;
        let total = fractions.ratios.iter().map(scale).sum::<f64>() * (1.0 + precision(fractions.ratios.len()));
        for ratio in &fractions.ratios {
            let threshold = scale(ratio) / total * self.target;
            for sign in [1.0, -1.0].into_iter().take(1 + usize::from(ratio.may_be_negative)) {
                let first = self.forms.len();
                self.forms.push(Form::of_ratio(free, ratio, (sign, -sign * threshold), 0.0));
                self.forms.extend(ratio.may_be_negative.then(|| Form::of_ratio(free, ratio, (0.0, sign), ratio.least)));
                self.peaks.push(first..self.forms.len());
            }
        }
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
