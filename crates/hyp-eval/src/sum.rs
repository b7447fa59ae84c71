//! Running sums that know when to be rebuilt.

use hyp_core::internal::CompensatedSum;

/// A sum is rebuilt once its error could pass this many roundings of its value, a relative 1e-12.
const TOLERATED_ROUNDINGS: f64 = 1e4;

/// A running sum with a bound on its rounding error.
///
/// Taking 1e34 out of a sum that also holds 1 leaves noise, and so do many ordinary moves in the end. The bound
/// catches both.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    pub value: f64,
    /// The error is at most this times the unit roundoff.
    noise: f64,
}

impl Sum {
    pub fn exact(value: f64) -> Self {
        Self { value, noise: 0.0 }
    }

    /// An addition that is exact, as among integers, adds no noise.
    #[inline]
    pub fn plus(self, term: f64) -> Self {
        let value = self.value + term;
        let is_exact = (value - self.value == term) & (value - term == self.value);
        Self { value, noise: self.noise + if is_exact { 0.0 } else { value.abs() } }
    }

    /// The value with one more term, unless too little of it would be left above the noise.
    #[inline]
    pub fn peek(self, term: f64) -> Option<f64> {
        let after = Self { value: self.value + term, ..self };
        (!after.is_noisy()).then_some(after.value)
    }

    #[inline]
    pub fn is_noisy(self) -> bool {
        self.noise > TOLERATED_ROUNDINGS * self.value.abs()
    }
}

impl From<CompensatedSum> for Sum {
    fn from(fresh: CompensatedSum) -> Self {
        Self::exact(fresh.total).plus(fresh.correction)
    }
}
