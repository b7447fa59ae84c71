//! The score of one move.

use crate::ratios::Matrix;
use crate::tree::{add, less};
use crate::{Score, Selection};

impl Selection<'_> {
    /// The score after flipping one variable.
    pub fn score_flip(&self, variable: usize) -> Score {
        let column = self.model.constraints.matrix.column(variable);
        let sums = column.map(|(constraint, entry)| (constraint, self.sum_after(constraint, variable, entry).value));
        self.score_of(self.terms_after_flip(variable), self.penalty_with(sums), self.extra(None, Some(variable)))
    }

    /// The score after dropping a selected variable and adding an unselected one.
    pub fn score_swap(&self, dropped: usize, added: usize) -> Score {
        let pairs = self.model.constraints.matrix.column_pair(dropped, added);
        let sums = pairs.map(|(row, [out, into])| (row, self.sum_after(row, dropped, out).value + into));
        self.score_of(
            self.terms_after_swap(dropped, added),
            self.penalty_with(sums),
            self.extra(Some(dropped), Some(added)),
        )
    }

    pub(crate) fn terms_after_swap(&self, dropped: usize, added: usize) -> [f64; 2] {
        let term = |ratio: usize, [out, [a, b]]: [[f64; 2]; 2]| {
            let [numerator, denominator] = self.fraction_after(ratio, dropped, out);
            self.model.ratios.term(ratio, numerator.value + a, denominator.value + b)
        };
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                let pairs = dense.column(dropped).zip(dense.column(added)).enumerate();
                pairs.map(|(ratio, pair)| term(ratio, pair.into())).fold([0.0; 2], add)
            }
            Matrix::Sparse(sparse) => {
                self.terms_with(sparse.column_pair(dropped, added).map(|(ratio, pair)| (ratio, term(ratio, pair))))
            }
        }
    }

    pub(crate) fn terms_after_flip(&self, variable: usize) -> [f64; 2] {
        let term = |ratio, entry| self.model.ratios.term_of(ratio, self.fraction_after(ratio, variable, entry));
        match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                dense.column(variable).enumerate().map(|(ratio, entry)| term(ratio, entry)).fold([0.0; 2], add)
            }
            Matrix::Sparse(sparse) => {
                self.terms_with(sparse.column(variable).map(|(ratio, entry)| (ratio, term(ratio, entry))))
            }
        }
    }

    /// A sparse model's total with some terms replaced.
    fn terms_with(&self, changed: impl Iterator<Item = (usize, [f64; 2])>) -> [f64; 2] {
        add(self.terms.total(), changed.map(|(ratio, term)| less(term, self.terms.get(ratio))).fold([0.0; 2], add))
    }

    /// The constraints' penalty with some sums replaced.
    fn penalty_with(&self, changed: impl Iterator<Item = (usize, f64)>) -> f64 {
        let change = |(row, sum): (usize, f64)| {
            self.weights[row] * self.model.constraints.limits[row].violation(sum) - self.excesses.get(row)[0]
        };
        self.excesses.total()[0] + changed.map(change).sum::<f64>()
    }
}
