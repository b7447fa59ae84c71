//! Collects ratios in the layout that suits their density.

use std::sync::Arc;

use hyp_core::{Affine, DenominatorRule, Ratio};
use hyp_simd::{Arch, Buffer};

use crate::dense::{Dense, padded, per_variable};
use crate::profile::{Extent, Include, Profile};
use crate::ratios::{Matrix, Ratios};
use crate::sparse::{Sparse, side_by_side};

/// The vector kernels pay for this many cells per nonzero, as long as the matrix is small.
const CELLS_PER_NONZERO: usize = 5;
const SMALL_MATRIX: usize = 1 << 18;

/// `nonzeros` counts the pairs of a variable and a ratio that it occurs in.
pub(crate) fn is_dense(variables: usize, ratios: usize, nonzeros: usize) -> bool {
    let cells = padded(variables).saturating_mul(ratios);
    variables > 0 && cells <= nonzeros * if cells <= SMALL_MATRIX { CELLS_PER_NONZERO } else { 2 }
}

pub(crate) struct RatiosBuilder {
    matrix: Matrix,
    constants: Vec<[f64; 2]>,
    units: Vec<f64>,
    profile: Profile,
    arch: Arch,
    /// The numerator and denominator of the dense ratio that is being added.
    row: [Buffer; 2],
}

impl RatiosBuilder {
    pub fn new(variables: usize, ratios: usize, nonzeros: usize, arch: Arch) -> Self {
        let is_dense = is_dense(variables, ratios, nonzeros);
        let row = [(); 2].map(|()| per_variable(if is_dense { variables } else { 0 }, 0.0));
        let matrix = if is_dense {
            Matrix::Dense(Dense::new(variables, ratios))
        } else {
            Matrix::Sparse(Sparse::new(variables))
        };
        let (constants, units) = (Vec::with_capacity(ratios), Vec::with_capacity(ratios));
        Self { matrix, constants, units, profile: Profile::UNRESTRICTED, arch, row }
    }

    /// Adds a ratio of the problem, with its numerator and denominator each multiplied by a factor.
    pub fn push_scaled(&mut self, ratio: &Ratio, [upper, lower]: [f64; 2]) {
        let (numerator, denominator) = (ratio.numerator(), ratio.denominator());
        let constants = [upper * numerator.constant(), lower * denominator.constant()];
        if let Matrix::Dense(_) = self.matrix {
            copy_scaled(numerator, upper, &mut self.row[0]);
            copy_scaled(denominator, lower, &mut self.row[1]);
            self.push_row(constants);
        } else {
            let pairs = side_by_side(numerator.terms(), denominator.terms());
            self.push(constants, pairs.map(|(variable, [a, b])| (variable, [upper * a, lower * b])));
        }
    }

    pub fn push(&mut self, constants: [f64; 2], entries: impl Iterator<Item = (usize, [f64; 2])>) {
        match &mut self.matrix {
            Matrix::Dense(_) => {
                self.row.iter_mut().for_each(|side| side.fill(0.0));
                let [a, b] = self.row.each_mut().map(|side| &mut side[..]);
                entries.for_each(|(variable, pair)| [a[variable], b[variable]] = pair);
                self.push_row(constants);
            }
            Matrix::Sparse(sparse) => {
                let mut extents = constants.map(Extent::new);
                sparse.push_row(entries.filter(|&(_, pair)| pair != [0.0; 2]).inspect(|&(_, [a, b])| {
                    extents[0].include(a);
                    extents[1].include(b);
                }));
                self.record(constants, extents);
            }
        }
    }

    fn push_row(&mut self, constants: [f64; 2]) {
        let (mut extents, row) = (constants.map(Extent::new), self.row.each_ref().map(|side| &side[..]));
        extents.iter_mut().zip(row).for_each(|(extent, side)| self.arch.dispatch(Include(extent, side)));
        if let Matrix::Dense(dense) = &mut self.matrix {
            dense.set_row(self.constants.len(), row);
        }
        self.record(constants, extents);
    }

    fn record(&mut self, constants: [f64; 2], [numerator, denominator]: [Extent; 2]) {
        self.constants.push(constants);
        self.units.push(denominator.unit());
        self.profile.include(&numerator, &denominator);
    }

    pub fn finish(self, rule: DenominatorRule, should_stop: &mut impl FnMut(usize) -> bool) -> Option<Ratios> {
        let matrix = match self.matrix {
            Matrix::Sparse(sparse) => Matrix::Sparse(sparse.index_columns(should_stop)?),
            dense => dense,
        };
        let Self { constants, units, profile, .. } = self;
        Some(Ratios { matrix: Arc::new(matrix), constants, units, rule, profile })
    }
}

fn copy_scaled(affine: &Affine, factor: f64, row: &mut [f64]) {
    match affine.as_dense() {
        Some(values) => row.iter_mut().zip(values).for_each(|(cell, value)| *cell = factor * value),
        None => {
            row.fill(0.0);
            affine.terms().for_each(|(variable, value)| row[variable] = factor * value);
        }
    }
}
