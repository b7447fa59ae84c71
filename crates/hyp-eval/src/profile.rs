//! What the range of the data allows the kernels to do.

/// Denominators within this factor of 1 can be multiplied without overflow or underflow.
const DENOMINATOR_RANGE: f64 = 1e50;
/// So can such a denominator and a numerator within this factor of 1.
const NUMERATOR_RANGE: f64 = 1e200;
/// A sum whose terms differ by more than this factor loses too many digits when the largest is taken out.
const SPREAD: f64 = 1e6;

/// The range of a numerator's or denominator's terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    constant: f64,
    /// The total of the negative coefficients.
    negative: f64,
    /// The total and the least of the nonzero terms' magnitudes.
    size: f64,
    smallest: f64,
    count: usize,
    is_integer: bool,
}

impl Extent {
    pub fn new(constant: f64) -> Self {
        let mut extent =
            Self { constant, negative: 0.0, size: 0.0, smallest: f64::INFINITY, count: 0, is_integer: true };
        extent.include(constant);
        Self { negative: 0.0, ..extent }
    }

    #[inline]
    pub fn include(&mut self, term: f64) {
        if term != 0.0 {
            self.negative += if term < 0.0 { term } else { 0.0 };
            self.size += term.abs();
            self.smallest = if term.abs() < self.smallest { term.abs() } else { self.smallest };
            self.count += 1;
            self.is_integer = self.is_integer && term as i64 as f64 == term;
        }
    }

    /// One over the mean magnitude of the terms.
    pub fn unit(&self) -> f64 {
        if self.count == 0 { 1.0 } else { (self.count as f64 / self.size).min(f64::MAX) }
    }

    fn is_exact(&self) -> bool {
        self.is_integer && self.size < (1_u64 << f64::MANTISSA_DIGITS) as f64
    }
}

/// Facts about all the ratios of a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    /// Every denominator is always positive, and two ratios can share a division.
    pub can_pair: bool,
    /// Subtracting a variable's coefficients from the running sums leaves enough digits.
    pub can_subtract: bool,
}

impl Profile {
    pub const UNRESTRICTED: Self = Self { can_pair: true, can_subtract: true };
    pub const CAUTIOUS: Self = Self { can_pair: false, can_subtract: false };

    pub fn include(&mut self, numerator: &Extent, denominator: &Extent) {
        let lowest = denominator.constant + denominator.negative;
        self.can_pair &= lowest * SPREAD >= -denominator.negative
            && lowest * DENOMINATOR_RANGE >= 1.0
            && denominator.size <= DENOMINATOR_RANGE
            && (numerator.count == 0 || (1.0 / NUMERATOR_RANGE..=NUMERATOR_RANGE).contains(&numerator.size));
        self.can_subtract &= (denominator.is_exact() || denominator.size <= SPREAD * lowest)
            && (numerator.is_exact() || numerator.size <= SPREAD * numerator.smallest * numerator.count as f64);
    }
}
