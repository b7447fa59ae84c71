//! What the range of the data allows the kernels to do.

use hyp_simd::{Lanes, Simd, WithSimd, offsets};

/// Denominators within this factor of 1 can be multiplied without overflow or underflow.
const DENOMINATOR_RANGE: f64 = 1e50;
/// So can such a denominator and a numerator within this factor of 1.
const NUMERATOR_RANGE: f64 = 1e200;
/// A sum whose terms differ by more than this factor loses too many digits when the largest is taken out.
const SPREAD: f64 = 1e6;

/// Adding this rounds a smaller magnitude to an integer, and sums of integers below it are exact.
const ROUNDER: f64 = (1_u64 << 52) as f64;

/// The range of a numerator's or denominator's terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    constant: f64,
    /// The total of the negative coefficients.
    negative: f64,
    /// The total, the least and the number of the nonzero terms' magnitudes.
    size: f64,
    smallest: f64,
    count: f64,
    /// The total distance of the terms from integers.
    fraction: f64,
}

impl Extent {
    pub fn new(constant: f64) -> Self {
        let mut extent = Self { constant, negative: 0.0, size: 0.0, smallest: f64::MAX, count: 0.0, fraction: 0.0 };
        extent.include(constant);
        Self { negative: 0.0, ..extent }
    }

    #[inline]
    pub fn include(&mut self, term: f64) {
        let size = term.abs();
        if size > 0.0 {
            self.negative += if term < 0.0 { term } else { 0.0 };
            self.size += size;
            self.smallest = if size < self.smallest { size } else { self.smallest };
            self.count += 1.0;
            self.fraction += ((size + ROUNDER) - ROUNDER - size).abs();
        }
    }

    /// One over the mean magnitude of the terms.
    pub fn unit(&self) -> f64 {
        if self.count == 0.0 { 1.0 } else { (self.count / self.size).min(f64::MAX) }
    }

    fn is_exact(&self) -> bool {
        self.fraction == 0.0 && self.size < ROUNDER
    }
}

/// The vector form of [`Extent::include`], for a row of whole vectors.
pub(crate) struct Include<'a>(pub &'a mut Extent, pub &'a [f64]);

impl WithSimd for Include<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(extent, terms) = self;
        let (zero, one, rounder) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0), Lanes::splat(simd, ROUNDER));
        let (mut negative, mut total, mut count, mut fraction) = (zero, zero, zero, zero);
        let mut smallest = Lanes::splat(simd, extent.smallest);
        for at in offsets(simd, terms.len()) {
            let term = Lanes::load(simd, terms, at);
            let size = term.abs();
            negative += term.min(zero);
            total += size;
            smallest = size.if_above(zero, size.min(smallest), smallest);
            count += size.if_above(zero, one, zero);
            fraction += ((size + rounder) - rounder - size).abs();
        }
        extent.negative += negative.sum();
        extent.size += total.sum();
        extent.smallest = smallest.least();
        extent.count += count.sum();
        extent.fraction += fraction.sum();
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
            && (numerator.count == 0.0 || (1.0 / NUMERATOR_RANGE..=NUMERATOR_RANGE).contains(&numerator.size));
        self.can_subtract &= (denominator.is_exact() || denominator.size <= SPREAD * lowest)
            && (numerator.is_exact() || numerator.size <= SPREAD * numerator.smallest * numerator.count);
    }
}
