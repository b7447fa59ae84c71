//! Tables, numbers and progress on the terminal.

use hyp_core::internal::figures::significant;
use hyp_report::columns::aligned;
use indicatif::{ProgressBar, ProgressStyle};

pub use hyp_core::internal::figures::percent;

/// A table whose first `labels` columns are text and whose others are numbers.
pub fn table(header: &[impl ToString], labels: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<_> = [header.iter().map(ToString::to_string).collect()].into_iter().chain(rows).collect();
    aligned(&rows, |column| column < labels).collect::<Vec<_>>().join("\n")
}

/// A measurement, of which no more than three digits would be the same next time.
pub fn short(value: f64) -> String {
    significant(value, 3)
}

/// A bar on standard error, hidden unless that is a terminal.
pub fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::new(length as u64).with_style(style.expect("the template is valid"))
}
