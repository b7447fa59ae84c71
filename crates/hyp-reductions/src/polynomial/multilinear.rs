//! A polynomial in binary variables.

use std::collections::BTreeMap;

use hyp_core::Rational;

use crate::Error;

/// A multilinear polynomial `Σ_S a_S Π_{i∈S} x_i`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    /// Each product's variables, ascending, with its nonzero coefficient.
    terms: BTreeMap<Vec<usize>, f64>,
}

impl Polynomial {
    /// Takes `(coefficient, variables)` terms; a term without variables is a constant.
    ///
    /// A variable repeated within a term counts once. Like terms are added, unless their sum would be rounded.
    pub fn new(terms: impl IntoIterator<Item = (f64, Vec<usize>)>) -> Result<Self, Error> {
        let mut sums = BTreeMap::new();
        for (index, (coefficient, mut variables)) in terms.into_iter().enumerate() {
            if !coefficient.is_finite() {
                return Err(Error::invalid(format!("term {index} has the coefficient {coefficient}")));
            }
            variables.sort_unstable();
            variables.dedup();
            let before: &mut f64 = sums.entry(variables).or_default();
            let sum = *before + coefficient;
            if sum - *before != coefficient || sum - coefficient != *before {
                return Err(Error::invalid(format!(
                    "term {index} repeats the variables of an earlier one, and {before} + {coefficient} would be \
                     rounded; write them as one term"
                )));
            }
            *before = sum;
        }
        sums.retain(|_, sum| *sum != 0.0);
        Ok(Self { terms: sums })
    }

    /// The nonzero terms, ordered by their ascending lists of variables.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (f64, &[usize])> {
        self.terms.iter().map(|(variables, &coefficient)| (coefficient, variables.as_slice()))
    }

    /// The most variables in a term.
    pub fn degree(&self) -> usize {
        self.terms.keys().map(Vec::len).max().unwrap_or(0)
    }

    /// The value at an ascending selection.
    pub(super) fn value(&self, selected: &[usize]) -> Rational {
        self.terms()
            .filter(|(_, variables)| variables.iter().all(|variable| selected.binary_search(variable).is_ok()))
            .filter_map(|(coefficient, _)| Rational::from_f64(coefficient))
            .sum()
    }
}
