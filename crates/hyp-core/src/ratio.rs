//! One term of a sum of ratios.

use crate::Affine;

/// `weight · numerator(x) / denominator(x)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Ratio {
    name: Option<Box<str>>,
    weight: f64,
    numerator: Affine,
    denominator: Affine,
}

impl Ratio {
    /// An unnamed ratio of weight 1.
    pub fn new(numerator: Affine, denominator: Affine) -> Self {
        Self { name: None, weight: 1.0, numerator, denominator }
    }

    /// A linear function, as a ratio over 1.
    pub fn linear(function: Affine) -> Self {
        Self::new(function, Affine::from_constant(1.0))
    }

    /// Sets the factor by which the ratio enters its sum.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the name by which messages refer to the ratio.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into().into()), ..self }
    }

    /// The name, if one was given.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The factor by which the ratio enters its sum.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The function above the line.
    pub fn numerator(&self) -> &Affine {
        &self.numerator
    }

    /// The function below the line.
    pub fn denominator(&self) -> &Affine {
        &self.denominator
    }
}
