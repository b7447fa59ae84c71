//! Running sums that know when to be rebuilt.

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

    /// Adds the terms with their rounding errors carried along (Neumaier), so that they may cancel.
    pub fn of(terms: impl Iterator<Item = f64>) -> Self {
        let (total, lost) = terms.fold((0.0_f64, 0.0), |(total, lost), term| {
            let (large, small) = if total.abs() >= term.abs() { (total, term) } else { (term, total) };
            (total + term, lost + ((large - (total + term)) + small))
        });
        let value = total + lost;
        Self { value, noise: value.abs() }
    }

    #[inline]
    pub fn plus(self, term: f64) -> Self {
        let value = self.value + term;
        Self { value, noise: self.noise + value.abs() }
    }

    #[inline]
    pub fn is_noisy(self) -> bool {
        self.noise > TOLERATED_ROUNDINGS * self.value.abs()
    }
}
