//! Numbers written for people, in plain characters that a program can read back. Reports typeset them further.

use std::ops::Range;

/// The float nearest to `value` at so many significant digits, which then prints with no more than those.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    text.parse().ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value)
}

/// The shortest text that reads back as `value`, with an exponent if its size is outside `usual`.
pub fn shortest(value: f64, usual: Range<f64>) -> String {
    if value == 0.0 || usual.contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// At most so many significant digits, without trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    // Adding zero takes the sign off a negative one.
    shortest(rounded(value, digits) + 0.0, 1e-5..1e15)
}

/// A fraction as a percentage with three significant digits.
pub fn percent(fraction: f64) -> String {
    format!("{}%", significant(100.0 * fraction, 3))
}

/// `1 ratio`, `2 ratios`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_digits_at_every_size() {
        let values = [-0.0, 0.00012345, 1.2345, -12.345, 12345.6, 1.5e-177, f64::MAX];
        let expected = ["0", "0.000123", "1.23", "-12.3", "12300", "1.5e-177", "1.7976931348623157e308"];
        assert_eq!(values.map(|value| significant(value, 3)), expected);
    }
}
