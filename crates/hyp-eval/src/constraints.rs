//! The linear constraints of a model.

use hyp_core::{Constraint, RatioConstraint};

use crate::sparse::Sparse;

/// Running sums of decimals drift by up to so many times a constraint's own slack. Those of whole numbers are exact.
const DRIFT: f64 = 32.0;

/// The same for a sum of ratios, as a share of its limit.
const RATIO_DRIFT: f64 = 1e-13;

#[derive(Debug)]
pub(crate) struct Constraints {
    pub matrix: Sparse<f64>,
    pub limits: Vec<Limits>,
}

/// The range that a constraint's sum must lie in, with room for rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    lower: f64,
    upper: f64,
    /// Scales an excess to a number of typical coefficients.
    unit: f64,
    /// The largest coefficient's magnitude.
    reach: f64,
}

impl Limits {
    pub fn of(constraint: &Constraint) -> Self {
        let sizes = constraint.coefficients().terms().map(|(_, coefficient)| coefficient.abs());
        let (count, total, reach) =
            sizes.fold((0.0, 0.0, 0.0_f64), |(count, total, reach), size| (count + 1.0, total + size, reach.max(size)));
        let slack = |limit: f64| DRIFT * constraint.slack(limit);
        Self {
            lower: constraint.min().map_or(f64::NEG_INFINITY, |min| min - slack(min)),
            upper: constraint.max().map_or(f64::INFINITY, |max| max + slack(max)),
            unit: if total > 0.0 { (count / total).min(f64::MAX) } else { 1.0 },
            reach,
        }
    }

    /// For a sum of ratios that one variable changes by about `typical`.
    pub fn of_ratios(constraint: &RatioConstraint, typical: f64) -> Self {
        let slack = |limit: f64| RATIO_DRIFT * if limit == 0.0 { typical } else { limit.abs() };
        Self {
            lower: constraint.min().map_or(f64::NEG_INFINITY, |min| min - slack(min)),
            upper: constraint.max().map_or(f64::INFINITY, |max| max + slack(max)),
            unit: 1.0 / typical,
            reach: f64::INFINITY,
        }
    }

    /// The limits that are left once `used` is spent.
    pub fn less(self, used: f64) -> Self {
        Self { lower: self.lower - used, upper: self.upper - used, ..self }
    }

    pub fn upper(&self) -> f64 {
        self.upper
    }

    #[inline]
    pub fn violation(&self, sum: f64) -> f64 {
        let (below, above) = (self.lower - sum, sum - self.upper);
        let excess = if below > above { below } else { above };
        if excess > 0.0 { excess * self.unit } else { 0.0 }
    }

    /// Whether the limits hold now and after any one flip.
    #[inline]
    pub fn is_slack(&self, sum: f64) -> bool {
        self.lower <= sum - self.reach && sum + self.reach <= self.upper
    }
}
