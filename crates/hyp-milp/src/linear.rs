//! Linear expressions over a model's columns, of which the first are the problem's variables.

use hyp_core::Affine;

/// `constant + Σ coefficient · column`. A column may occur more than once until the expression is merged.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

impl Linear {
    pub fn new(constant: f64, terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { constant, terms: terms.into_iter().collect() }
    }

    pub fn column(column: usize) -> Self {
        Self::new(0.0, [(column, 1.0)])
    }

    /// `self + factor · other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.constant += factor * other.constant;
        self.terms.extend(other.terms.iter().map(|&(column, value)| (column, factor * value)));
        self
    }

    pub fn plus_constant(mut self, constant: f64) -> Self {
        self.constant += constant;
        self
    }

    pub fn plus_term(mut self, column: usize, coefficient: f64) -> Self {
        self.terms.push((column, coefficient));
        self
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }

    /// One term per column, ascending, without those that cancel to within `noise` of their parts.
    pub fn merged(mut self, noise: f64) -> Self {
        self.terms.sort_by_key(|&(column, _)| column);
        let terms = self.terms.chunk_by(|a, b| a.0 == b.0).filter_map(|parts| {
            let (sum, size) = parts.iter().fold((0.0, 0.0), |(sum, size), &(_, v)| (sum + v, size + v.abs()));
            (f64::abs(sum) > noise * size).then_some((parts[0].0, sum))
        });
        Self::new(self.constant, terms)
    }

    /// The coefficient of a column in a merged expression.
    pub fn coefficient(&self, column: usize) -> f64 {
        self.terms.binary_search_by_key(&column, |term| term.0).map_or(0.0, |position| self.terms[position].1)
    }

    /// The constant and the coefficients, without zeros.
    pub fn numbers(&self) -> impl Iterator<Item = f64> + Clone + '_ {
        self.terms.iter().map(|term| term.1).chain([self.constant]).filter(|&value| value != 0.0)
    }

    /// The sum of the numbers' magnitudes.
    pub fn size(&self) -> f64 {
        self.numbers().map(f64::abs).sum()
    }

    pub fn is_integer(&self) -> bool {
        self.numbers().all(|value| value.fract() == 0.0)
    }
}

impl From<&Affine> for Linear {
    fn from(affine: &Affine) -> Self {
        Self::new(affine.constant(), affine.terms())
    }
}
