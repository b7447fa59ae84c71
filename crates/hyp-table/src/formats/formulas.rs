//! The formulas of a sheet that were never calculated.
//!
//! A library that writes a workbook stores no value for a formula, or else 0, and asks for a calculation on loading.

use std::io::{Cursor, Read};

use calamine::DataRef;
use zip::ZipArchive;

/// The calculation's settings come after the lists of sheets and names.
const MOST_SEARCHED: u64 = 16 << 20;

/// Whether the workbook asks to be calculated when it is opened. A spreadsheet drops that on saving.
pub fn await_calculation(workbook: &[u8]) -> bool {
    let mut part = Vec::new();
    let is_read = ZipArchive::new(Cursor::new(workbook)).is_ok_and(|mut archive| {
        archive.by_name("xl/workbook.xml").is_ok_and(|own| own.take(MOST_SEARCHED).read_to_end(&mut part).is_ok())
    });
    is_read
        && [&b"fullCalcOnLoad=\"1\""[..], b"fullCalcOnLoad=\"true\""]
            .iter()
            .any(|flag| memchr::memmem::find(&part, flag).is_some())
}

/// Cells by their column and their row's number.
#[derive(Default)]
pub struct Formulas {
    empty: Vec<(usize, usize)>,
    zero: Vec<(usize, usize)>,
    has_other_value: bool,
}

impl Formulas {
    pub fn note(&mut self, cell: (usize, usize), value: &DataRef<'_>) {
        match value {
            DataRef::Empty => self.empty.push(cell),
            DataRef::Float(0.0) | DataRef::Int(0) => self.zero.push(cell),
            _ => self.has_other_value = true,
        }
    }

    /// Sorted. If any formula has a value, whoever wrote the sheet supplied them, and a zero is one too.
    pub fn uncalculated(mut self, await_calculation: bool) -> Vec<(usize, usize)> {
        if await_calculation && !self.has_other_value {
            self.empty.append(&mut self.zero);
        }
        self.empty.sort_unstable();
        self.empty
    }
}
