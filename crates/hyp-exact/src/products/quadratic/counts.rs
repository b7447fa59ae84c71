//! Bounds a quadratic form for each count, by the rule of Gilmore and Lawler.
//!
//! With `z = (1, x)` and the selection `S`,
//!
//! ```text
//! zᵀMz = M₀₀ + Σ_{i ∈ S} (2 M₀ᵢ + Mᵢᵢ + Σ_{j ∈ S, j ≠ i} Mᵢⱼ).
//! ```
//!
//! If `|S| = k`, the inner sum is at most that of the `k − 1` largest entries of row `i`, and the outer one at most that of the `k`
//! largest rows.

use std::ops::RangeInclusive;

use nalgebra::DMatrix;

use crate::rounding::precision;

/// For each count, at least `sign · zᵀMz`. The matrix is finite and symmetric.
pub(super) fn maxima(matrix: &DMatrix<f64>, sign: f64, counts: RangeInclusive<usize>) -> Vec<f64> {
    let (variables, most) = (matrix.nrows() - 1, *counts.end());
    let descending = |one: &f64, other: &f64| other.total_cmp(one);
    // Row `k − 1` holds what each variable may add to a selection of `k`.
    let (mut gains, mut others) = (vec![0.0; variables * most], Vec::new());
    for (own, column) in matrix.column_iter().enumerate().skip(1).filter(|_| most > 0) {
        others.clear();
        others.extend((1..=variables).filter(|&other| other != own).map(|other| sign * column[other]));
        if most <= others.len() {
            others.select_nth_unstable_by(most - 1, descending);
            others.truncate(most - 1);
        }
        others.sort_unstable_by(descending);
        let mut gain = sign * (2.0 * column[0] + column[own]);
        for (partners, entry) in std::iter::once(&0.0).chain(&others).enumerate() {
            gain += entry;
            gains[partners * variables + own - 1] = gain;
        }
    }

    let largest = matrix.amax();
    let maximum = |count: usize| {
        let Some(last) = count.checked_sub(1) else { return sign * matrix[(0, 0)] };
        let row = &mut gains[last * variables..count * variables];
        row.select_nth_unstable_by(last, descending);
        // The sum has `(k + 1)²` entries, and each goes through at most `2k + 2` additions.
        let error = precision(2 * count) * ((count + 1) * (count + 1)) as f64 * largest;
        sign * matrix[(0, 0)] + row[..count].iter().sum::<f64>() + error
    };
    counts.map(maximum).collect()
}
