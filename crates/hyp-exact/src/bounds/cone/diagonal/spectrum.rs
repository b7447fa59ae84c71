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

/// A limit of at least 1, unless the eigenvalue is far above that.
pub(super) fn limit(rows: &Array2<f64>) -> Option<f64> {
    let (gram, order) = (rows.t().dot(rows), rows.ncols());
    let mut factor = vec![0.0; order * order];
    let mut limits = (0..ATTEMPTS).map(|attempt| 1.0 + FIRST_EXCESS * GROWTH.powi(attempt));
    let limit = limits.find(|&limit| factorises(&gram, limit, &mut factor))?;
    Some(limit * (1.0 + precision(order) * order as f64) + precision(rows.nrows()) * gram.diag().sum())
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
    use ndarray::array;

    use super::*;

    #[test]
    fn the_limit_is_above_an_eigenvalue_that_no_diagonal_entry_shows() {
        // The eigenvalues are 6s² and 0.
        let rows = |s: f64| array![[s, s, s], [-s, -s, -s]];
        assert!(limit(&rows(0.4)).is_some_and(|limit| (1.0..1.01).contains(&limit)));
        assert!(limit(&rows(0.45)).is_some_and(|limit| (1.215..1.6).contains(&limit)));
        assert_eq!((limit(&rows(10.0)), limit(&rows(f64::NAN))), (None, None));
    }
}
