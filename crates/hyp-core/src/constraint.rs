//! A linear constraint.

use crate::Affine;

/// `min ≤ Σ_i c_i x_i ≤ max`, where either limit may be absent.
///
/// A limit may be passed by [`Constraint::TOLERANCE`] times the constraint's size at `x`, which is the larger of
/// `|limit|` and `Σ_i |c_i| x_i`. So `0.1 x_0 + 0.2 x_1 ≤ 0.3` holds with both selected, in whatever unit it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    name: Option<String>,
    coefficients: Affine,
    min: Option<f64>,
    max: Option<f64>,
}

impl Constraint {
    /// How far a limit may be passed, relative to the constraint's size.
    pub const TOLERANCE: f64 = 1e-9;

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
        Self { name: Some(name.into()), ..self }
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

    /// Whether a sum of `value`, whose terms' magnitudes add up to `size`, is within the limits.
    pub(crate) fn admits(&self, value: f64, size: f64) -> bool {
        let slack = |limit: f64| Self::TOLERANCE * limit.abs().max(size);
        self.min.is_none_or(|min| min - value <= slack(min)) && self.max.is_none_or(|max| value - max <= slack(max))
    }
}
