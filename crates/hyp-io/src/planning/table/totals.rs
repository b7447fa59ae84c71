//! The row of sums that people put under a table.

use super::Table;
use super::number::DecimalMark;
use crate::spelling::heading_key;

const WORDS: [&str; 10] =
    ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal", "итого", "合计"];
/// Shown sums are rounded.
const TOLERANCE: f64 = 0.005;

impl Table {
    /// Drops a last row that is labelled as a total, if it is one. A shop or a product may well be called "Total".
    pub(super) fn drop_totals(&mut self) {
        let Some(last) = self.len().checked_sub(1).filter(|&last| last > 0) else { return };
        let cells = || self.grid.row(self.rows[last]);
        let is_label = |text: &str| WORDS.contains(&heading_key(text.trim_end_matches(':')).as_str());
        let Some((label, _)) = cells().find(|(_, cell)| is_label(cell.text)) else { return };
        if cells().any(|(column, _)| self.adds_up(column, last)) {
            self.notify(self.fault(last, label, "this row holds totals and is left out"));
            self.rows.pop();
        } else {
            self.notify(self.fault(
                last,
                label,
                "no number here is its column's sum, so the row is read like any other",
            ));
        }
    }

    fn adds_up(&self, column: usize, last: usize) -> bool {
        // With one row above, a near match is just a neighbour's coordinate.
        let tolerance = if last > 1 { TOLERANCE } else { 0.0 };
        [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| {
            let value = |row| self.written(row, column).under(mark);
            let sum: f64 = (0..last).filter_map(value).sum();
            value(last).is_some_and(|total| total != 0.0 && (total - sum).abs() <= tolerance * total.abs())
        })
    }
}
