//! The lowest point of the highest of some linear functions: the small linear program of a cutting-plane method.

use super::simplex::{Simplex, Verdict};

const MOST_PIVOTS: usize = 2000;

/// The point within `limits` where the highest of the `functions` is least, and the value there. The first `shares`
/// coordinates sum to 1. There must be a function, and none has a constant.
pub(crate) fn lowest_point(functions: &[Vec<f64>], limits: &[(f64, f64)], shares: usize) -> Option<(Vec<f64>, f64)> {
    let height = limits.len();
    let least = |function: &Vec<f64>| -> f64 {
        function.iter().zip(limits).map(|(slope, (low, high))| (slope * low).min(slope * high)).sum()
    };
    let mut simplex = Simplex::default();
    simplex.reset(limits.iter().copied().chain([(functions.iter().map(least).reduce(f64::max)?, f64::INFINITY)]));
    simplex.costs_mut()[height] = -1.0;
    simplex.add_row(&(0..shares).map(|column| (column, 1.0)).collect::<Vec<_>>(), 1.0, 1.0, false);
    for function in functions {
        let entries = function.iter().copied().enumerate().filter(|&(_, slope)| slope != 0.0).chain([(height, -1.0)]);
        simplex.add_row(&entries.collect::<Vec<_>>(), f64::NEG_INFINITY, 0.0, false);
    }
    (simplex.solve(f64::MIN, MOST_PIVOTS) == Verdict::Optimal).then_some(())?;
    let point = simplex.values().iter().zip(limits).map(|(value, &(low, high))| value.max(low).min(high));
    Some((point.collect(), simplex.values()[height]))
}
