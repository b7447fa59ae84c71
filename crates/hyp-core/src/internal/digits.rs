//! Numbers rounded for people.

/// The float nearest to `value` at so many significant digits, which then prints with no more than those.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    text.parse().ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value)
}
