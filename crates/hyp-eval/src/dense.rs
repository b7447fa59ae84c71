//! Coefficients laid out for the vector kernels.

use aligned_vec::{AVec, ConstAlign};

/// Doubles in the widest vector, and in a cache line.
const LANES: usize = 8;

/// Numbers that start on a cache line.
pub(crate) type Aligned = AVec<f64, ConstAlign<64>>;

/// The number of variables, rounded up to whole vectors.
pub(crate) fn padded(variables: usize) -> usize {
    variables.next_multiple_of(LANES)
}

/// One number per variable, padded to whole vectors.
pub(crate) fn per_variable(variables: usize, value: f64) -> Aligned {
    let mut numbers = AVec::with_capacity(64, padded(variables));
    numbers.resize(padded(variables), value);
    numbers
}

/// Ratio after ratio, the numerator's padded coefficients and then the denominator's.
#[derive(Debug)]
pub(crate) struct Dense {
    width: usize,
    values: Aligned,
}

impl Dense {
    pub fn new(variables: usize, ratios: usize) -> Self {
        let width = padded(variables);
        Self { width, values: AVec::with_capacity(64, 2 * width * ratios) }
    }

    /// Appends a ratio, and gives its numerator's and denominator's zeros to be filled in.
    pub fn push_row(&mut self) -> (&mut [f64], &mut [f64]) {
        let start = self.values.len();
        self.values.resize(start + 2 * self.width, 0.0);
        self.values[start..].split_at_mut(self.width)
    }

    pub fn entries(&self) -> usize {
        self.values.len() / 2
    }

    /// The coefficients of a ratio's numerator and denominator.
    #[inline(always)]
    pub fn row(&self, ratio: usize) -> (&[f64], &[f64]) {
        self.values[2 * self.width * ratio..][..2 * self.width].split_at(self.width)
    }

    #[inline]
    pub fn column(&self, variable: usize) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.values.chunks_exact(2 * self.width).map(move |row| [row[variable], row[self.width + variable]])
    }
}
