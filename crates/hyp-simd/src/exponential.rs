//! The passes of the logit formula over a long row. They fuse nothing and add in a fixed order, so every instruction set gives
//! the same bits.

use crate::{Arch, PADDING};

/// Below this, an exponential is no normal float, and counts as zero.
const LEAST_EXPONENT: f64 = -708.0;

/// Adding this rounds a small number to a whole one, and leaves that in the lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// `ln 2` in two parts. The first is short enough for an exact product with any exponent.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// `1/k!`. For `|r| ≤ ln 2 / 2`, the series' next term is below 5e-18.
const SERIES: [f64; 14] = {
    let (mut series, mut power) = ([1.0; 14], 1);
    while power < series.len() {
        series[power] = series[power - 1] / power as f64;
        power += 1;
    }
    series
};

/// Minus infinity if there are no values.
pub fn greatest(values: &[f64]) -> f64 {
    let greater = |best: f64, value: f64| if value > best { value } else { best };
    let ((chunks, rest), mut bests) = (values.as_chunks::<PADDING>(), [f64::NEG_INFINITY; PADDING]);
    for chunk in chunks {
        bests = std::array::from_fn(|lane| greater(bests[lane], chunk[lane]));
    }
    rest.iter().copied().chain(bests).fold(f64::NEG_INFINITY, greater)
}

/// Turns each value `u` into `exp(u − best)`, and returns their sum. None may be above `best`, and minus infinity gives zero.
pub fn exponentiate(values: &mut [f64], best: f64) -> f64 {
    Arch::new().dispatch(
        #[inline(always)]
        || {
            for value in values.iter_mut() {
                *value = exponential(*value - best);
            }
        },
    );
    let ((chunks, rest), mut sums) = (values.as_chunks::<PADDING>(), [0.0; PADDING]);
    for chunk in chunks {
        sums = std::array::from_fn(|lane| sums[lane] + chunk[lane]);
    }
    rest.iter().chain(&sums).sum()
}

/// `exp x = 2^k exp r`, where `x = k ln 2 + r`. It has no branch, unlike the C library's.
#[inline(always)]
fn exponential(exponent: f64) -> f64 {
    let shifted = exponent * std::f64::consts::LOG2_E + ROUNDER;
    let whole = shifted - ROUNDER;
    let rest = exponent - whole * LN_2[0] - whole * LN_2[1];
    let power_of_two = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    let series = SERIES.iter().rev().fold(0.0, |sum, coefficient| sum * rest + coefficient);
    if exponent >= LEAST_EXPONENT { power_of_two * series } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponentials_agree_with_the_standard_ones() {
        let utilities = Vec::from_iter((0..100_003).map(|step| 3.0 - 707.0 * (f64::from(step) / 1e5).powi(3)));
        let mut weights = utilities.clone();
        let total = exponentiate(&mut weights, greatest(&utilities));
        assert_eq!(weights[0], 1.0);
        for (weight, utility) in weights.iter().zip(utilities) {
            assert!((weight / (utility - 3.0).exp() - 1.0).abs() <= 2.0 * f64::EPSILON, "{utility}");
        }
        assert!((total / weights.iter().sum::<f64>() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn what_is_out_of_reach_has_no_weight() {
        assert_eq!(exponentiate(&mut [f64::NEG_INFINITY, -1e300, -709.0, 0.0], 0.0), 1.0);
        assert_eq!(exponentiate(&mut [f64::NEG_INFINITY; 9], greatest(&[f64::NEG_INFINITY; 9])), 0.0);
    }
}
