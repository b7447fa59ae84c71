//! Tables that are computed from another: a pivot table's long form, and tables of results.

use std::sync::Arc;

use hyp_io::Error;

use crate::grid::{Cell, Grid};
use crate::header::{Header, Role};
use crate::number::{DecimalMark, plain};
use crate::numbers::Expected;
use crate::table::{Origin, Sheet, Stated, Table};

impl Table {
    /// A table of these `records`, whose numbers have points. Its messages name this one's file.
    pub fn derived(&self, headings: &[&str], records: impl Iterator<Item = Vec<String>>) -> Result<Self, Error> {
        let mut grid = Grid::default();
        for (number, record) in (2..).zip(records) {
            grid.push(number, record.iter().map(|text| Cell::from(&text[..])).enumerate())?;
        }
        Ok(self.with_grid(headings, grid))
    }

    /// A row for each filled cell of the `spread` columns. It has the `kept` columns under their roles, then the cell's heading
    /// as `across`, then its number as `value`. A column of totals is left out if it is their sum.
    pub fn unpivoted(
        &self,
        kept: &[(usize, Role)],
        spread: &[usize],
        [across, value]: [Role; 2],
    ) -> Result<Self, Error> {
        let read = |&column: &usize| Ok((column, self.optional_numbers(column, Expected::ANY)?));
        let columns = spread.iter().map(read).collect::<Result<Vec<_>, Error>>()?;
        let (totals, columns): (Vec<_>, Vec<_>) = columns.into_iter().partition(|own| self.is_total_heading(own.0));
        let mut grid = Grid::default();
        for row in 0..self.len() {
            let filled = || columns.iter().filter_map(|(column, numbers)| Some((*column, numbers[row]?)));
            let sum: f64 = filled().map(|(_, number)| number).sum();
            if let Some((column, _)) = totals.iter().find(|own| own.1[row].is_some_and(|total| !is_sum(total, sum))) {
                return Err(self.fault(row, *column, format_args!("this is not the row's sum, {}", plain(sum))));
            }
            for (column, number) in filled() {
                let own = [self.heading_text(column).into(), Cell { text: &plain(number), is_typed: true }];
                let cells = kept.iter().map(|&(column, _)| self.cell(row, column)).chain(own);
                grid.push(self.row_number(row), cells.enumerate())?;
            }
        }
        kept.iter().for_each(|&(column, role)| self.claim(column, role[0]));
        spread.iter().for_each(|&column| self.claim(column, &format!("{} by {}", value[0], across[0])));
        let roles = kept.iter().map(|&(_, role)| role).chain([across, value]);
        let mut table = self.with_grid(&Vec::from_iter(roles.clone().map(|role| role[0])), grid);
        if let Some(sheet) = Arc::get_mut(&mut table.sheet) {
            sheet.stated.roles = roles.collect();
        }
        Ok(table)
    }

    fn with_grid(&self, headings: &[&str], grid: Grid) -> Self {
        let header = Header::new(headings.iter().map(|&heading| heading.to_owned()).enumerate().collect());
        let stated =
            Stated { subject: self.sheet.stated.subject, decimal_mark: Some(DecimalMark::Point), ..Stated::default() };
        let (file, rows) = (self.file().to_owned(), (0..grid.len() as u32).collect());
        let sheet =
            Sheet { file, grid, header, header_row_number: 0, origin: Origin::default(), stated, account: None };
        Self { sheet: Arc::new(sheet), rows, ledger: self.ledger.clone() }
    }
}

/// Shown sums are rounded.
fn is_sum(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= crate::totals::TOLERANCE * total.abs()
}
