//! A proved limit on the largest eigenvalue of `ZᵀZ`.
//!
//! The computed product is within `γ_n trace` of the true one in norm. If Cholesky's method then runs through on `λI − M`, that
//! matrix is within `γ_(m+1) trace(λI − M)` of one with no negative eigenvalue. See Rump, "Verification of positive
//! definiteness" (2006).

use ndarray::Array2;

use crate::rounding::precision;

/// The limits that are tried exceed 1 by the first of these, and then by the second times as much as the last.
const FIRST_EXCESS: f64 = 2e-3;
const GROWTH: f64 = 2.5;
const ATTEMPTS: i32 = 9;

/// `Z` is never stored whole, but read so many rows at a time.
const BLOCK: usize = 256;

/// A limit of at least 1, unless the eigenvalue is far above that. `entry` gives `Z` by row and column.
pub(super) fn limit((rows, order): (usize, usize), entry: impl Fn(usize, usize) -> f64) -> Option<f64> {
    let mut gram = Array2::zeros((order, order));
    for first in (0..rows).step_by(BLOCK) {
        let block = Array2::from_shape_fn((BLOCK.min(rows - first), order), |(row, column)| entry(first + row, column));
        gram += &block.t().dot(&block);
    }
    let mut factor = vec![0.0; order * order];
    let mut limits = (0..ATTEMPTS).map(|attempt| 1.0 + FIRST_EXCESS * GROWTH.powi(attempt));
    let limit = limits.find(|&limit| factorises(&gram, limit, &mut factor))?;
    Some(limit * (1.0 + precision(order) * order as f64) + precision(rows) * gram.diag().sum())
}

/// Whether `shift · I − gram` has a Cholesky factor in floats.
fn factorises(gram: &Array2<f64>, shift: f64, factor: &mut [f64]) -> bool {
    let order = gram.nrows();
    let inner = |one: &[f64], other: &[f64]| ndarray::aview1(one).dot(&ndarray::aview1(other));
    (0..order).all(|index| {
        let (done, rest) = factor.split_at_mut(index * order);
        let row = &mut rest[..=index];
        for (column, earlier) in done.chunks(order).enumerate() {
            row[column] = (-gram[[index, column]] - inner(&row[..column], &earlier[..column])) / earlier[column];
        }
        row[index] = (shift - gram[[index, index]] - inner(&row[..index], &row[..index])).sqrt();
        row[index] > 0.0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_above_an_eigenvalue_that_no_diagonal_entry_shows() {
        // With entries of ±s in 600 rows of 3, the eigenvalues are 1800 s² and 0.
        let limit = |s: f64| limit((600, 3), |row, _| if row % 2 == 0 { s } else { -s });
        assert!(limit(0.02).is_some_and(|limit| (1.0..1.01).contains(&limit)));
        assert!(limit(0.025).is_some_and(|limit| (1.125..1.4).contains(&limit)));
        assert_eq!((limit(1.0), limit(f64::NAN)), (None, None));
    }
}
