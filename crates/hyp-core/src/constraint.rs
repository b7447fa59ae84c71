//! A linear constraint.

use crate::Affine;
use crate::internal::decimal::LARGEST_WHOLE;

/// `min ≤ Σ_i c_i x_i ≤ max`, where either limit may be absent.
///
/// A limit may be passed by the [allowances](Self::allowance) of the selected coefficients and of the limit itself. So a
/// row of whole numbers holds exactly, and `0.1 x_0 + 0.2 x_1 ≤ 0.3` holds with both selected.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    name: Option<Box<str>>,
    coefficients: Affine,
    min: Option<f64>,
    max: Option<f64>,
}

impl Constraint {
    /// How far a number that is not whole may be from what it stands for, as a share of itself. That is four roundings:
    /// one for its decimal, and three for a little arithmetic.
    pub const ROUNDING: f64 = 2.0 * f64::EPSILON;

    /// How far `number` may be from what it stands for: not at all if it is whole and at most 1e22, and otherwise
    /// [`ROUNDING`](Self::ROUNDING) of itself.
    pub fn allowance(number: f64) -> f64 {
        let (allowance, is_whole) =
            (Self::ROUNDING * number.abs(), number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE);
        if is_whole || !allowance.is_normal() { 0.0 } else { allowance }
    }

    /// A constraint with one coefficient per variable and no limits yet.
    pub fn dense(coefficients: impl IntoIterator<Item = f64>) -> Self {
        Self::unlimited(Affine::dense(0.0, coefficients))
    }

    /// A constraint from `(variable, coefficient)` pairs, with no limits yet.
    pub fn sparse(terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self::unlimited(Affine::sparse(0.0, terms))
    }

    fn unlimited(coefficients: Affine) -> Self {
        Self { name: None, coefficients, min: None, max: None }
    }

    /// The same name and limits on another sum, whose constant is zero.
    #[doc(hidden)]
    #[must_use]
    pub fn with_coefficients(&self, coefficients: Affine) -> Self {
        Self { name: self.name.clone(), coefficients, ..*self }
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
        Self { name: Some(name.into().into()), ..self }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The limited sum. Its constant is zero.
    pub fn coefficients(&self) -> &Affine {
        &self.coefficients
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
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> + Clone + use<> {
        self.min.map(|min| (1.0, min)).into_iter().chain(self.max.map(|max| (-1.0, max)))
    }

    /// No feasible selection passes this limit by more. It is zero for whole numbers.
    pub fn slack(&self, limit: f64) -> f64 {
        let values = self.coefficients.terms().map(|(_, value)| value);
        let allowed: f64 = values.clone().map(Self::allowance).sum();
        let part = |sign: f64| values.clone().map(|value| (sign * value).max(0.0)).sum::<f64>();
        // At a limit, the terms' magnitudes exceed the limit's by at most twice what can cancel.
        let at_limit = || Self::ROUNDING * (limit.abs() + 2.0 * part(1.0).min(part(-1.0)));
        // The extra thousandth covers the rounding of these sums.
        1.001 * (Self::allowance(limit) + if allowed > 0.0 { at_limit().min(allowed) } else { 0.0 })
    }
}
