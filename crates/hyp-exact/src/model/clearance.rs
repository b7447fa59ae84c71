//! How near to zero an objective can come. At an optimum of zero, that gives rounding the room that a relative gap does not.

use hyp_core::{Affine, Problem, RatioSum};

use crate::rounding::grid;

/// No selection's value in the model lies strictly between zero and this.
///
/// With the grids `g` of a weighted numerator and `h` of its denominator, a ratio is `(g/h) · n/m` for whole `n` and
/// `m`, and `|m| ≤ M = Σ|b|/h`. Grids are powers of two, so the sum is a whole multiple of `min(g/h) / Π m`.
pub(crate) fn clearance(problem: &Problem, unit: f64) -> f64 {
    problem.objective().sums().iter().map(|sum| clearance_of(sum, unit)).fold(f64::INFINITY, f64::min)
}

fn clearance_of(sum: &RatioSum, unit: f64) -> f64 {
    let numbers = |form: &Affine| form.terms().map(|(_, value)| value).chain([form.constant()]).collect::<Vec<_>>();
    // In binary logarithms, which neither overflow nor underflow.
    let (mut finest, mut product) = (f64::INFINITY, 0.0);
    for ratio in sum.ratios() {
        let (above, below) = (numbers(ratio.numerator()), numbers(ratio.denominator()));
        let step = grid(below.iter().copied()).log2();
        let own = grid([ratio.weight()].into_iter()).log2() + grid(above.into_iter()).log2() - step;
        if own.is_finite() {
            finest = finest.min(own);
            product += below.iter().map(|value| value.abs()).sum::<f64>().log2() - step;
        }
    }
    // One halving covers the rounding of the logarithms, while their sum is small enough to matter.
    let clearance = (finest - product + unit.abs().log2() - 1.0).exp2();
    if clearance.is_normal() && product < 1e4 { clearance } else { 0.0 }
}
