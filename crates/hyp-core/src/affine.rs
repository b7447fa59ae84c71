//! A constant plus one coefficient per variable.

use std::sync::Arc;

/// The function `constant + Σ_i coefficient_i x_i`, stored dense or sparse as it was given.
///
/// It is checked when the problem that holds it is built. Two are equal if they are the same function. Clones share the
/// coefficients.
#[derive(Clone, Debug, Default)]
pub struct Affine {
    constant: f64,
    coefficients: Coefficients,
}

/// One allocation with no spare room, since a problem may hold millions of short rows.
#[derive(Clone, Debug)]
enum Coefficients {
    Dense(Arc<[f64]>),
    /// By ascending variable.
    Sparse(Arc<[(usize, f64)]>),
}

impl Default for Coefficients {
    fn default() -> Self {
        Self::Dense(Arc::default())
    }
}

impl Affine {
    /// One coefficient per variable, and then one per product or none. No coefficients at all stands for zeros.
    pub fn dense(constant: f64, coefficients: impl IntoIterator<Item = f64>) -> Self {
        Self { constant, coefficients: Coefficients::Dense(coefficients.into_iter().collect()) }
    }

    /// `(variable, coefficient)` pairs with distinct variables, in any order.
    pub fn sparse(constant: f64, terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        Self { constant, coefficients: Coefficients::Sparse(terms.into()) }
    }

    /// A function that depends on no variable.
    pub fn from_constant(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    /// The same coefficients with another constant.
    #[must_use]
    pub fn with_constant(&self, constant: f64) -> Self {
        Self { constant, ..self.clone() }
    }

    /// Whether one is a clone of the other, which is told without reading the coefficients.
    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        self.constant == other.constant
            && match (&self.coefficients, &other.coefficients) {
                (Coefficients::Dense(own), Coefficients::Dense(other)) => {
                    Arc::ptr_eq(own, other) || own.len() + other.len() == 0
                }
                (Coefficients::Sparse(own), Coefficients::Sparse(other)) => Arc::ptr_eq(own, other),
                _ => false,
            }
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
        match &self.coefficients {
            Coefficients::Dense(values) => values.get(variable).copied().unwrap_or(0.0),
            Coefficients::Sparse(terms) => {
                terms.binary_search_by_key(&variable, |&(variable, _)| variable).map_or(0.0, |found| terms[found].1)
            }
        }
    }

    /// One coefficient per variable, if they are stored that way.
    pub fn as_dense(&self) -> Option<&[f64]> {
        match &self.coefficients {
            Coefficients::Dense(values) if !values.is_empty() => Some(values),
            _ => None,
        }
    }

    /// The pairs as given, zeros included.
    pub(crate) fn stored_terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let (values, terms): (&[_], &[_]) = match &self.coefficients {
            Coefficients::Dense(values) => (values, &[]),
            Coefficients::Sparse(terms) => (&[], terms),
        };
        values.iter().copied().enumerate().chain(terms.iter().copied())
    }
}

impl PartialEq for Affine {
    fn eq(&self, other: &Self) -> bool {
        self.is_clone_of(other) || self.constant == other.constant && self.terms().eq(other.terms())
    }
}
