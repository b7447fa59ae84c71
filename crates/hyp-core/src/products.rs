//! Products of variables. Each is one more column, to which a coefficient can belong.

use std::ops::Not;

/// A factor of a product: the variable `x`, or `1 − x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    /// The factor that is 1 where the variable has this value.
    #[inline]
    pub fn new(variable: usize, value: bool) -> Self {
        // A larger index is out of range in any problem.
        let variable = variable.min(u32::MAX as usize >> 1) as u32;
        Self(variable << 1 | u32::from(value))
    }

    /// The variable's index.
    #[inline]
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// The value that the variable must have: `false` for `1 − x`.
    #[inline]
    pub fn value(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<usize> for Literal {
    #[inline]
    fn from(variable: usize) -> Self {
        Self::new(variable, true)
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The products of a problem. With `n` variables, the coefficients of product `k` have the index `n + k`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Products {
    ends: Vec<usize>,
    factors: Vec<Literal>,
}

impl Products {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The number of factors in all of them.
    pub fn total_factors(&self) -> usize {
        self.factors.len()
    }

    /// The factors of one product, by ascending variable. It panics if there is no such product.
    #[inline]
    pub fn factors(&self, product: usize) -> &[Literal] {
        let start = product.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.factors[start..self.ends[product]]
    }

    /// The factors of each.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Literal]> + Clone {
        (0..self.len()).map(|product| self.factors(product))
    }

    pub(crate) fn push(&mut self, factors: impl IntoIterator<Item = Literal>) {
        let start = self.factors.len();
        self.factors.extend(factors);
        self.factors[start..].sort_unstable();
        self.ends.push(self.factors.len());
    }
}
