//! A constant plus one coefficient per variable.

/// The function `constant + Σ_i coefficient_i x_i`, stored dense or sparse as it was given.
///
/// It is checked when the problem that holds it is built. Two are equal if they are the same function.
#[derive(Clone, Debug, Default)]
pub struct Affine {
    constant: f64,
    values: Vec<f64>,
    /// The variable of each value, ascending; `None` when there is one value per variable.
    indices: Option<Vec<usize>>,
}

impl Affine {
    /// One coefficient per variable. No coefficients at all stands for zeros.
    pub fn dense(constant: f64, coefficients: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = coefficients.into_iter().collect();
        values.shrink_to_fit();
        Self { constant, values, indices: None }
    }

    /// `(variable, coefficient)` pairs with distinct variables, in any order.
    pub fn sparse(constant: f64, terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        let (indices, values) = terms.into_iter().unzip();
        Self { constant, values, indices: Some(indices) }
    }

    /// A function that depends on no variable.
    pub fn from_constant(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    /// The value when nothing is selected.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// The nonzero `(variable, coefficient)` pairs, by ascending variable.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.stored_terms().filter(|&(_, value)| value != 0.0)
    }

    /// The coefficient of one variable.
    pub fn coefficient(&self, variable: usize) -> f64 {
        let position = match &self.indices {
            Some(indices) => indices.binary_search(&variable).ok(),
            None => Some(variable),
        };
        position.and_then(|position| self.values.get(position)).copied().unwrap_or(0.0)
    }

    /// One coefficient per variable, if they are stored that way.
    pub fn as_dense(&self) -> Option<&[f64]> {
        (self.indices.is_none() && !self.values.is_empty()).then_some(&self.values)
    }

    /// The pairs as given, zeros included.
    pub(crate) fn stored_terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let indices = self.indices.as_deref();
        self.values.iter().enumerate().map(move |(position, &value)| (indices.map_or(position, |i| i[position]), value))
    }
}

impl PartialEq for Affine {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.terms().eq(other.terms())
    }
}
