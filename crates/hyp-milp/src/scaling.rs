//! Brings every column and row to a magnitude near 1, since solvers' tolerances are absolute.

use crate::Model;
use crate::model::Column;

/// The least power of two that is not below `magnitude`, or 1 for zero. Scaling by it rounds nothing.
pub(crate) fn power_of_two(magnitude: f64) -> f64 {
    if magnitude > 0.0 { magnitude.log2().ceil().clamp(-1022.0, 1023.0).exp2() } else { 1.0 }
}

impl Model {
    /// The same model in other units. Integer columns and the objective's value stay as they are.
    pub(crate) fn scaled(mut self) -> Self {
        let unit = |column: &Column| if column.is_integer() { 1.0 } else { power_of_two(column.range.magnitude()) };
        let units: Vec<f64> = self.columns.iter().map(unit).collect();
        for (column, &unit) in self.columns.iter_mut().zip(&units) {
            column.range = column.range.times(1.0 / unit);
            column.cost *= unit;
        }
        let sizes: Vec<f64> = self.columns.iter().map(|column| column.range.magnitude().max(1.0)).collect();
        self.edit_rows(|row, entries| {
            entries.iter_mut().for_each(|(column, value)| *value *= units[*column]);
            let unit = power_of_two(entries.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max));
            entries.iter_mut().for_each(|entry| entry.1 /= unit);
            // No entry exceeds 1 now, so a limit further out decides nothing more, but might pass for infinite.
            let reach = entries.iter().map(|entry| sizes[entry.0]).sum::<f64>() + 1.0;
            let limit = if entries.is_empty() && row.limit != 0.0 { row.limit.signum() } else { row.limit / unit };
            row.limit = limit.clamp(-reach, reach);
        });
        self
    }
}
