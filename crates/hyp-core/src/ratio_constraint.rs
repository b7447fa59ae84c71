//! A constraint on a sum of ratios.

use crate::{Ratio, RatioSum};

/// `min ≤ Σ_j w_j N_j(x) / D_j(x) ≤ max`, where either limit may be absent. The problem's denominator rule holds for
/// these ratios too.
///
/// A limit may be passed by its own [allowance](crate::Constraint::allowance), and by what those of the weights and the
/// selected coefficients change in the sum, to first order. So whole numbers hold exactly, and a sum over denominators of 1
/// holds like a [`Constraint`](crate::Constraint).
///
/// ```
/// use hyp_core::{Affine, Problem, Ratio, RatioConstraint, Sense};
///
/// let mean = Ratio::new(Affine::dense(0.0, [8.0, 3.0, 9.0]), Affine::dense(0.0, [1.0, 1.0, 1.0]));
/// let problem = Problem::builder(Sense::Maximize, 3).ratio_constraint(RatioConstraint::new([mean]).at_least(6.0)).build()?;
/// assert!(problem.evaluate(&[1, 2]).is_ok());
/// assert!(problem.evaluate(&[0, 1]).is_err());
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RatioConstraint {
    sum: RatioSum,
    min: Option<f64>,
    max: Option<f64>,
}

impl RatioConstraint {
    /// The allowances always come to well under this share of the constraint's size at `x`. That is the larger of `|limit|`
    /// and the sum as it would be if no terms of the numerators cancelled: `Σ_j |w_j| (|a_j0| + Σ_i |a_ji| x_i) / |D_j|`.
    pub const TOLERANCE: f64 = 1e-11;

    /// A constraint on the sum of these ratios, with no limits yet.
    pub fn new(ratios: impl IntoIterator<Item = Ratio>) -> Self {
        RatioSum::new(ratios).into()
    }

    /// Sets the lower limit.
    #[must_use]
    pub fn at_least(self, min: f64) -> Self {
        Self { min: Some(min), ..self }
    }

    /// Sets the upper limit.
    #[must_use]
    pub fn at_most(self, max: f64) -> Self {
        Self { max: Some(max), ..self }
    }

    /// Sets both limits to one value.
    #[must_use]
    pub fn exactly(self, value: f64) -> Self {
        self.at_least(value).at_most(value)
    }

    /// Sets the name by which messages refer to the constraint.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { sum: self.sum.with_name(name), ..self }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.sum.name()
    }

    /// The limited sum.
    pub fn sum(&self) -> &RatioSum {
        &self.sum
    }

    /// The terms of the limited sum.
    pub fn ratios(&self) -> &[Ratio] {
        self.sum.ratios()
    }

    /// The lower limit.
    pub fn min(&self) -> Option<f64> {
        self.min
    }

    /// The upper limit.
    pub fn max(&self) -> Option<f64> {
        self.max
    }

    /// Each limit as `(sign, limit)`, which asks for `sign · (sum − limit) ≥ 0`.
    #[doc(hidden)]
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        self.min.map(|min| (1.0, min)).into_iter().chain(self.max.map(|max| (-1.0, max)))
    }
}

/// Takes over the sum's name.
impl From<RatioSum> for RatioConstraint {
    fn from(sum: RatioSum) -> Self {
        Self { sum, min: None, max: None }
    }
}
