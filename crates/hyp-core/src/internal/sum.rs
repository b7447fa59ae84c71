//! A sum that carries its rounding errors along (Knuth's two-sum).

/// Its error does not grow with its length: it stays within a few roundings of `size`.
#[derive(Clone, Copy, Debug, Default)]
pub struct CompensatedSum {
    /// The plain float sum.
    pub total: f64,
    /// What that has lost.
    pub correction: f64,
    /// The sum of the terms' magnitudes.
    pub size: f64,
}

impl CompensatedSum {
    #[inline]
    pub fn of(value: f64) -> Self {
        Self { total: value, correction: 0.0, size: value.abs() }
    }

    #[inline]
    pub fn add(&mut self, value: f64) {
        let total = self.total + value;
        let kept = total - self.total;
        self.correction += (self.total - (total - kept)) + (value - kept);
        self.total = total;
        self.size += value.abs();
    }

    #[inline]
    pub fn negate(&mut self) {
        (self.total, self.correction) = (-self.total, -self.correction);
    }

    #[inline]
    pub fn value(&self) -> f64 {
        self.total + self.correction
    }

    /// The value with one more term, which may cancel nearly all of it.
    #[inline]
    pub fn peek(&self, term: f64) -> f64 {
        (self.total + term) + self.correction
    }
}

impl FromIterator<f64> for CompensatedSum {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }
}
