//! The problem that is left when most variables are fixed.

use std::sync::Arc;

use crate::builder::RatiosBuilder;
use crate::constraints::Constraints;
use crate::ratios::{Matrix, Ratios};
use crate::sparse::Sparse;
use crate::{Model, Selection};

impl Selection<'_> {
    /// The model over the distinct variables `free`, numbered by their place in it, with all others fixed as they are.
    ///
    /// It costs the entries of those variables. Ratios and constraints that they do not touch may be left out, so
    /// scores differ from this model's by a constant. The same variables are selected afterwards.
    pub fn restrict(&mut self, free: &[usize]) -> Model {
        // Dropping them leaves the fixed variables' sums, free of cancellation.
        let dropped: Vec<usize> = free.iter().copied().filter(|&variable| self.contains(variable)).collect();
        dropped.iter().for_each(|&variable| self.flip(variable));
        let sides = Arc::new(self.restrict_sides(free));
        let left = |limit: &usize| limit.saturating_sub(self.selected.len()).min(free.len());
        let parts = self.restrict_ratios(free).zip(self.restrict_constraints(free));
        let (ratios, constraints) = parts.expect("only a stop request abandons a copy");
        let cardinality = left(self.model.cardinality.start())..=left(self.model.cardinality.end());
        dropped.iter().for_each(|&variable| self.flip(variable));
        Model {
            variables: free.len(),
            cardinality,
            ratios,
            constraints: Arc::new(constraints),
            sides,
            arch: self.model.arch,
        }
    }

    fn restrict_ratios(&self, free: &[usize]) -> Option<Ratios> {
        let constants = |ratio: usize| self.fractions[ratio].map(|sum| sum.value);
        let builder = match &*self.model.ratios.matrix {
            Matrix::Dense(dense) => {
                let count = self.fractions.len();
                let mut builder = RatiosBuilder::new(free.len(), count, free.len() * count, self.model.arch);
                for ratio in 0..count {
                    builder
                        .push(constants(ratio), free.iter().map(|&variable| dense.entry(ratio, variable)).enumerate());
                }
                builder
            }
            Matrix::Sparse(sparse) => {
                let entries = sparse.columns_by_row(free);
                let mut builder =
                    RatiosBuilder::new(free.len(), rows(&entries).count(), entries.len(), self.model.arch);
                rows(&entries).for_each(|(ratio, row)| builder.push(constants(ratio), row));
                builder
            }
        };
        builder.finish(self.model.ratios.rule, &mut |_| false)
    }

    fn restrict_constraints(&self, free: &[usize]) -> Option<Constraints> {
        let (mut matrix, mut limits) = (Sparse::new(free.len()), Vec::new());
        for (constraint, row) in rows(&self.model.constraints.matrix.columns_by_row(free)) {
            matrix.push_row(row);
            limits.push(self.model.constraints.limits[constraint].less(self.sums[constraint].value));
        }
        Some(Constraints { matrix: matrix.index_columns(&mut |_| false)?, limits })
    }
}

/// Groups `(row, variable, value)` entries that are sorted by row.
fn rows<T: Copy>(entries: &[(usize, usize, T)]) -> impl Iterator<Item = (usize, impl Iterator<Item = (usize, T)>)> {
    let rows = entries.chunk_by(|left, right| left.0 == right.0);
    rows.map(|row| (row[0].0, row.iter().map(|&(_, variable, value)| (variable, value))))
}
