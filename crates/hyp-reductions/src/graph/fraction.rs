//! An exact quotient of two counts.

use std::fmt;

use num_rational::Ratio;

/// A quotient of two counts, in lowest terms. It prints as `31/10`, or as `3` when it is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(pub(super) Ratio<u64>);

impl Fraction {
    /// The number above the line.
    pub fn numerator(self) -> u64 {
        *self.0.numer()
    }

    /// The number below the line, which is positive.
    pub fn denominator(self) -> u64 {
        *self.0.denom()
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
