//! Numbers and selections as people read them. JSON keeps every digit.

use hyp::Problem;
use hyp_core::internal::figures::significant;
pub use hyp_core::internal::figures::{counted, percent};
use hyp_io::printable;

/// Twelve significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    significant(value, 12)
}

/// A number, or a dash for one that is not known.
pub fn optional(value: Option<f64>) -> String {
    value.map_or("-".into(), number)
}

/// In milliseconds or seconds.
pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{} ms", significant(1e3 * seconds, 2)) } else { format!("{seconds:.1} s") }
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
