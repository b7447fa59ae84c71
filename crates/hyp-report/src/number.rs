//! Numbers as people read them.

/// `value` to `digits` significant digits, with thousands separated and an exponent only at extreme sizes.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !value.is_finite() {
        return value.to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !(-4..12).contains(&magnitude) {
        let text = format!("{value:.*e}", digits.saturating_sub(1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", trim_zeros(mantissa).replace('-', "−"));
    }
    trim_zeros(&fixed(value, (digits as i32 - 1 - magnitude).max(0) as usize)).to_owned()
}

/// `value` with exactly `decimals` decimals and its thousands separated.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let negative = value < 0.0 && text.contains(|digit| !matches!(digit, '0' | '.'));
    let mut grouped = String::from(if negative { "−" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped + fraction
}

/// A whole number with its thousands separated.
pub(crate) fn count(value: usize) -> String {
    fixed(value as f64, 0)
}

/// A count with its noun, as in `1 ratio` and `2 ratios`.
pub(crate) fn counted(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(value), if value == 1 { "" } else { "s" })
}

/// A fraction as a percentage with three significant digits.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{}%", significant(100.0 * fraction, 3))
}

/// A duration in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        _ if seconds >= 1.0 || seconds == 0.0 => (1.0, "s"),
        1e-3.. => (1e3, "ms"),
        _ => (1e6, "µs"),
    };
    format!("{}\u{a0}{unit}", significant(seconds * scale, 3))
}

fn trim_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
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
