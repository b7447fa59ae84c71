//! Exact rational numbers.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{Float, Signed, ToPrimitive, Zero};

/// Fixed-point numbers are cut off after this many bits, far below the smallest float.
const FRACTION_BITS: usize = 1200;

/// An exact rational number, which prints in lowest terms.
///
/// Arithmetic skips the reduction, whose quadratic cost would dominate a sum of thousands of ratios.
#[derive(Clone, Debug)]
pub struct Rational {
    numerator: BigInt,
    /// Positive.
    denominator: BigInt,
}

impl Rational {
    /// The value of a float, or `None` if it is not finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::sum_of_finite([value]))
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        BigRational::new_raw(self.numerator.clone(), self.denominator.clone()).to_f64().unwrap_or(f64::NAN)
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.sign().cmp(&Sign::NoSign)
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let numerator = &self.numerator * &divisor.denominator * divisor.numerator.signum();
        let denominator = &self.denominator * divisor.numerator.abs();
        // Floats bring large powers of two, which cancel cheaply.
        let twos = denominator.trailing_zeros()?.min(numerator.trailing_zeros().unwrap_or(u64::MAX));
        Some(Self { numerator: numerator >> twos, denominator: denominator >> twos })
    }

    /// The exact sum of finite floats.
    pub(crate) fn sum_of_finite(values: impl IntoIterator<Item = f64>) -> Self {
        let (mut numerator, mut scale) = (BigInt::zero(), 0);
        for value in values.into_iter().filter(|&value| value != 0.0) {
            let (mantissa, exponent, sign) = value.integer_decode();
            let twos = mantissa.trailing_zeros();
            let exponent = i64::from(exponent) + i64::from(twos);
            if exponent < scale {
                numerator <<= scale - exponent;
                scale = exponent;
            }
            numerator += (BigInt::from(mantissa >> twos) * sign) << (exponent - scale);
        }
        Self { numerator, denominator: BigInt::from(1) << -scale }
    }

    /// The sum rounded to a float, in linear time.
    pub(crate) fn rounded_sum(terms: impl IntoIterator<Item = Self>) -> f64 {
        terms
            .into_iter()
            .map(|term| term.truncated())
            .reduce(|sum, term| &sum + &term)
            .map_or(0.0, |sum| sum.to_f64() + 0.0)
    }

    /// In fixed point, off by less than one last place.
    pub(crate) fn truncated(&self) -> Self {
        let numerator = (&self.numerator << FRACTION_BITS) / &self.denominator;
        Self { numerator, denominator: BigInt::from(1) << FRACTION_BITS }
    }

    /// For a sum of `count` [truncated](Self::truncated) terms, the sign of the exact sum if that is certain.
    pub(crate) fn sign_despite_truncations(&self, count: usize) -> Option<Ordering> {
        (self.numerator.abs() >= BigInt::from(count)).then(|| self.sign())
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self { numerator: value.into(), denominator: 1.into() }
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if self.denominator == other.denominator {
            return Rational { numerator: &self.numerator + &other.numerator, denominator: self.denominator.clone() };
        }
        Rational {
            numerator: &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            denominator: &self.denominator * &other.denominator,
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        Rational { numerator: &self.numerator * &other.numerator, denominator: &self.denominator * &other.denominator }
    }
}

impl Sum for Rational {
    /// Adds in pairs, so that long numbers meet only in the last rounds.
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let mut terms: Vec<Self> = terms.filter(|term| !term.numerator.is_zero()).collect();
        while terms.len() > 1 {
            terms = terms
                .chunks(2)
                .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |next| &pair[0] + next))
                .collect();
        }
        terms.pop().unwrap_or_else(|| 0.into())
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rational {}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigRational::new(self.numerator.clone(), self.denominator.clone()).fmt(formatter)
    }
}
