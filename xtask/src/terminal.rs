//! Tables, numbers and progress on the terminal.

use hyp_core::internal::figures::significant;
use hyp_report::columns::aligned;
use indicatif::{ProgressBar, ProgressStyle};

pub use hyp_core::internal::figures::percent;

/// A table whose first `labels` columns are text and whose others are numbers. A heading may have several lines.
pub fn table(header: &[impl ToString], labels: usize, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header: Vec<String> = header.iter().map(ToString::to_string).collect();
    let height = header.iter().map(|heading| heading.lines().count()).max().unwrap_or(1);
    let line =
        |from_end| header.iter().map(|heading| heading.rsplit('\n').nth(from_end).unwrap_or("").to_owned()).collect();
    let rows: Vec<_> = (0..height).rev().map(line).chain(rows).collect();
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_heading_of_two_lines_stays_in_its_column() {
        let text = super::table(&["n", "exact\ntime"], 1, [vec!["20".to_owned(), "1.5".to_owned()]]);
        assert_eq!(text, "    exact\nn    time\n20    1.5");
    }
}
