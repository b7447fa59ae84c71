//! The standard errors of the logarithms of a segment's weights, from the inverse of the information.
//!
//! The information is `H = Σ n (diag(p) − ppᵀ)` over the periods. Without visitors it is singular, since a common factor
//! changes nothing. The market share then holds `w·θ` fixed to first order, where `w` is each product's part of the total weight, and the
//! covariance under that constraint is `(H + c wwᵀ)⁻¹ − 11ᵀ/c` for any `c > 0`.

use hyp_core::ndarray::linalg::general_mat_mul;
use hyp_core::ndarray::{Array2, ArrayView2, Axis, s};

use super::till::{Choices, NOTHING};

/// The inverse takes a few matrices of this many rows and columns. Past it, only the diagonal is inverted.
pub(super) const MOST_PRODUCTS: usize = 4000;

/// Periods are multiplied as dense rows, so many at a time, if they fill at least one in `SPARSE` of the pairs.
const BATCH: usize = 256;
const SPARSE: f64 = 15.0;

/// `expected` is `np` by row. `parts` is `w`, if a market share fixes the scale.
pub(super) fn log_errors(choices: &Choices, expected: &[f64], parts: Option<&[f64]>) -> Vec<f64> {
    let mut totals = vec![0.0; choices.products.len()];
    choices
        .columns
        .iter()
        .zip(expected)
        .filter(|(column, _)| **column != NOTHING)
        .for_each(|(&column, own)| totals[column as usize] += own);
    if totals.len() > MOST_PRODUCTS {
        return totals.iter().map(|total| total.sqrt().recip()).collect();
    }
    let (mut information, stiffness) = (outer_products(choices, expected), totals.iter().sum::<f64>());
    information.indexed_iter_mut().for_each(|((row, column), entry)| {
        let held = parts.map_or(0.0, |parts| stiffness * parts[row] * parts[column]);
        *entry = held - *entry + if row == column { totals[row] } else { 0.0 };
    });
    let shift = parts.map_or(0.0, |_| 1.0 / stiffness);
    inverse(information.view()).diag().iter().map(|variance| (variance - shift).max(0.0).sqrt()).collect()
}

/// `Σ n ppᵀ`.
fn outer_products(choices: &Choices, expected: &[f64]) -> Array2<f64> {
    let size = choices.products.len();
    // Each period as the entries of `√n p`.
    let periods = choices.groups.iter().map(|group| {
        let root = expected[group.clone()].iter().sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        let rows = group.clone().filter(|&row| choices.columns[row] != NOTHING);
        rows.map(|row| (choices.columns[row] as usize, expected[row] / root)).collect::<Vec<_>>()
    });
    let pairs: f64 = choices.groups.iter().map(|group| (group.len() as f64).powi(2)).sum();
    let mut sum = Array2::zeros((size, size));
    if SPARSE * pairs < choices.groups.len() as f64 * (size as f64).powi(2) {
        for period in periods {
            for &(row, factor) in &period {
                let mut own = sum.row_mut(row);
                period.iter().for_each(|&(column, value)| own[column] += factor * value);
            }
        }
        return sum;
    }
    let mut periods = periods.peekable();
    while periods.peek().is_some() {
        let mut batch = Array2::zeros((BATCH.min(periods.len()), size));
        for (mut row, period) in batch.axis_iter_mut(Axis(0)).zip(periods.by_ref()) {
            period.into_iter().for_each(|(column, value)| row[column] = value);
        }
        general_mat_mul(1.0, &batch.t(), &batch, 1.0, &mut sum);
    }
    sum
}

/// Of a positive definite matrix, by halves, so that nearly all the work is in matrix products. With `C = A⁻¹B` and
/// `S = D − BᵀC`, the inverse of `[A B; Bᵀ D]` is `[A⁻¹ + CS⁻¹Cᵀ, −CS⁻¹; −S⁻¹Cᵀ, S⁻¹]`.
fn inverse(matrix: ArrayView2<'_, f64>) -> Array2<f64> {
    let (size, half) = (matrix.nrows(), matrix.nrows() / 2);
    if size <= 1 {
        return matrix.mapv(f64::recip);
    }
    let (first, beside) = (inverse(matrix.slice(s![..half, ..half])), matrix.slice(s![..half, half..]));
    let solved = first.dot(&beside);
    let second = inverse((&matrix.slice(s![half.., half..]) - beside.t().dot(&solved)).view());
    let corner = -solved.dot(&second);
    let mut whole = Array2::zeros((size, size));
    whole.slice_mut(s![..half, ..half]).assign(&(first - corner.dot(&solved.t())));
    whole.slice_mut(s![..half, half..]).assign(&corner);
    whole.slice_mut(s![half.., ..half]).assign(&corner.t());
    whole.slice_mut(s![half.., half..]).assign(&second);
    whole
}
