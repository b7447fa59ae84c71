//! Numbers as a report sets them: with separators between thousands, and a true minus sign.

use std::ops::Range;

use hyp_core::internal::figures::{self, rounded, shortest};

/// Outside these sizes a number gets an exponent.
const USUAL: Range<f64> = 1e-4..1e12;

/// `value` to `digits` significant digits, or to all its whole ones.
pub fn significant(value: f64, digits: usize) -> String {
    let whole = if USUAL.contains(&value.abs()) { (value.abs().log10() + 1.0) as usize } else { 0 };
    typeset(&shortest(rounded(value, digits.max(whole)) + 0.0, USUAL))
}

/// `value` with exactly `decimals` decimals.
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let is_zero = text.chars().all(|symbol| matches!(symbol, '-' | '0' | '.'));
    typeset(if is_zero { text.trim_start_matches('-') } else { &text })
}

/// A whole number.
pub fn count(value: usize) -> String {
    typeset(&value.to_string())
}

/// A count with its noun, as in `1 ratio` and `2,000 ratios`.
pub fn counted(value: usize, noun: &str) -> String {
    typeset(&figures::counted(value, noun))
}

/// A fraction as a percentage with three significant digits.
pub fn percent(fraction: f64) -> String {
    format!("{}%", significant(100.0 * fraction, 3))
}

/// A duration in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        _ if seconds >= 1.0 || seconds == 0.0 => (1.0, "s"),
        1e-3.. => (1e3, "ms"),
        _ => (1e6, "µs"),
    };
    format!("{}\u{a0}{unit}", significant(seconds * scale, 3))
}

/// Writes amounts of one kind with the same decimals, so that they line up: six digits of the `largest`.
pub fn amounts_up_to(largest: f64) -> impl Fn(f64) -> String + Copy {
    let magnitude = largest.abs().log10().floor();
    move |value| match magnitude {
        -4.0..12.0 => fixed(value, (5.0 - magnitude).max(0.0) as usize),
        _ => significant(value, 6),
    }
}

/// A fraction as a percentage with one decimal, or three where that would hide it. A share of nothing is a dash.
pub fn share(fraction: f64) -> String {
    let decimals = if (1e-5..1e-3).contains(&fraction.abs()) { 3 } else { 1 };
    if fraction.is_finite() { format!("{}%", fixed(100.0 * fraction, decimals)) } else { "-".to_owned() }
}

/// A change from `before`, followed by its percentage where that has a meaning.
pub fn change(before: f64, after: f64, write: impl Fn(f64) -> String) -> String {
    let signed = |text: String| match text.starts_with('−') || !text.contains(|digit| matches!(digit, '1'..='9')) {
        true => text,
        false => format!("+{text}"),
    };
    let (amount, relative) = (signed(write(after - before)), (after - before) / before);
    if before > 0.0 && relative < 1e4 { format!("{amount} ({})", signed(share(relative))) } else { amount }
}

/// Sets the number with which `text` begins.
fn typeset(text: &str) -> String {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |rest| ("−", rest));
    let (whole, rest) = text.split_at(text.find(|symbol: char| !symbol.is_ascii_digit()).unwrap_or(text.len()));
    let mut set = String::from(sign);
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            set.push(',');
        }
        set.push(digit);
    }
    set + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn significant_digits_at_every_size() {
        let values = [0.0, 0.1, 1200.0, -1234567.89, 0.000123456, 1.5e-177, 2e34];
        let expected = ["0", "0.1", "1,200", "−1,234,568", "0.0001235", "1.5e-177", "2e34"];
        assert_eq!(values.map(|value| significant(value, 4)), expected);
    }

    #[test]
    fn what_rounds_to_zero_has_no_sign() {
        assert_eq!([fixed(-0.001, 2), fixed(-0.01, 2)], ["0.00", "−0.01"]);
    }

    #[test]
    fn durations_choose_their_unit() {
        assert_eq!([12.34, 0.0456, 0.000078].map(duration), ["12.3\u{a0}s", "45.6\u{a0}ms", "78\u{a0}µs"]);
    }
}
