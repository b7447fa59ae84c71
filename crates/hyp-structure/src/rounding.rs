//! What floats can and cannot lose.

use num_traits::Float;

/// Bounds the relative error of `operations` roundings in a row, with room for a few more and a factor of two.
pub fn precision(operations: usize) -> f64 {
    (operations + 16) as f64 * f64::EPSILON
}

/// The power of two that brings a positive `value` close to 1. Scaling by it is exact, short of underflow.
pub fn normalising_power(value: f64) -> f64 {
    let exponent = (value.to_bits() >> 52) as i64 - 1023;
    f64::from_bits(((1023 - exponent.clamp(-1000, 1000)) as u64) << 52)
}

/// The largest power of two that divides all `values`, so that every sum of them is a multiple of it.
pub fn grid(values: impl Iterator<Item = f64>) -> f64 {
    let lowest_bit = |value: f64| {
        let (mantissa, _, _) = value.integer_decode();
        value.abs() / (mantissa >> mantissa.trailing_zeros()) as f64
    };
    values.filter(|&value| value != 0.0).map(lowest_bit).fold(f64::INFINITY, f64::min)
}

/// Whether floats add multiples of `grid` without error, while their magnitudes stay within `size`.
pub fn sums_are_exact(grid: f64, size: f64) -> bool {
    size / grid < 0.25 / f64::EPSILON
}
