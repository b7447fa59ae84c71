//! What floats can and cannot lose.

pub(crate) use hyp_structure::rounding::{grid, normalising_power, precision, sums_are_exact};

/// A sum whose error does not grow with its length: it stays within `precision(0) · size`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    total: f64,
    correction: f64,
    /// The sum of the terms' magnitudes.
    pub size: f64,
}

impl Sum {
    pub fn of(value: f64) -> Self {
        Self { total: value, correction: 0.0, size: value.abs() }
    }

    pub fn add(&mut self, value: f64) {
        let total = self.total + value;
        let (large, small) = if self.total.abs() >= value.abs() { (self.total, value) } else { (value, self.total) };
        self.correction += large - total + small;
        self.total = total;
        self.size += value.abs();
    }

    pub fn negate(&mut self) {
        (self.total, self.correction) = (-self.total, -self.correction);
    }

    pub fn value(&self) -> f64 {
        self.total + self.correction
    }
}
