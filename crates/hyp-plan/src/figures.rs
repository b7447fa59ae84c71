//! Numbers and selections as people read them. JSON keeps every digit.

use hyp::Problem;
use hyp_core::internal::rounded;
use hyp_io::printable;

/// Twelve significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    significant(value, 12)
}

/// A number, or a dash for one that is not known.
pub fn optional(value: Option<f64>) -> String {
    value.map_or("-".into(), number)
}

/// Three significant digits.
pub fn percent(fraction: f64) -> String {
    format!("{}%", significant(100.0 * fraction, 3))
}

/// In milliseconds or seconds.
pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{} ms", significant(1e3 * seconds, 2)) } else { format!("{seconds:.1} s") }
}

/// `1 ratio`, `2 ratios`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The variables by name, or else by index from 0.
pub fn selection(problem: &Problem, selected: &[usize]) -> String {
    if selected.is_empty() {
        return "nothing".into();
    }
    let shown = |&variable: &usize| match problem.variable_names().and_then(|names| names.get(variable)) {
        Some(name) if name.is_empty() || name.contains(',') => format!("{name:?}"),
        Some(name) => printable(name).into(),
        None => variable.to_string(),
    };
    selected.iter().map(shown).collect::<Vec<_>>().join(", ")
}

fn significant(value: f64, digits: usize) -> String {
    let rounded = rounded(value, digits) + 0.0;
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
