//! A column of numbers, whose decimal mark has to be told from its cells.

use super::Table;
use super::number::{DecimalMark, Written};
use crate::Error;

/// What the numbers in a column may be, and how a message says so.
#[derive(Clone, Copy)]
pub struct Expected(pub &'static str, pub fn(f64) -> bool);

impl Expected {
    pub const ANY: Self = Self("a number", f64::is_finite);
    pub const NON_NEGATIVE: Self = Self("a number, 0 or more", |value| value.is_finite() && value >= 0.0);
}

/// The decimal marks that some cells prove to be in use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn with(self, mark: Option<DecimalMark>) -> Self {
        let is = |other| mark == Some(other);
        Self { point: self.point || is(DecimalMark::Point), comma: self.comma || is(DecimalMark::Comma) }
    }

    fn is_empty(self) -> bool {
        !self.point && !self.comma
    }

    fn verdict(self) -> Option<DecimalMark> {
        (self.point != self.comma).then_some(if self.point { DecimalMark::Point } else { DecimalMark::Comma })
    }
}

impl Table {
    /// One number per row.
    pub fn numbers(&self, column: usize, expected: Expected) -> Result<Vec<f64>, Error> {
        self.numbers_with(column, expected, |row| Ok(self.written(row, column)))
    }

    /// One number per row, or none where its cell is empty.
    pub fn optional_numbers(&self, column: usize) -> Result<Vec<Option<f64>>, Error> {
        self.check_calculated(column)?;
        let mut numbers = self.filled(column).numbers(column, Expected::ANY)?.into_iter();
        Ok((0..self.len()).map(|row| (!self.text(row, column).is_empty()).then(|| numbers.next()).flatten()).collect())
    }

    /// The same as [`numbers`](Self::numbers), where `parse` says what each row's cell comes to.
    pub(super) fn numbers_with(
        &self,
        column: usize,
        Expected(expected, admits): Expected,
        mut parse: impl FnMut(usize) -> Result<Written, Error>,
    ) -> Result<Vec<f64>, Error> {
        self.check_calculated(column)?;
        let mut mark = self.decimal_mark;
        let mut signs = Signs::default();
        let mut read = |row| {
            let (written, text) = (parse(row)?, self.text(row, column));
            let value = match (self.decimal_mark, written.ambiguity()) {
                (Some(stated), _) => written.under(stated),
                (None, None) => written.any(),
                (None, Some(values)) => written.under(match mark {
                    Some(mark) => mark,
                    None => *mark.insert(self.infer_mark(row, column, values)?),
                }),
            };
            let found = || if text.is_empty() { "an empty cell".to_owned() } else { format!("{text:?}") };
            let value = value.filter(|&value| admits(value));
            let value =
                value.ok_or_else(|| self.fault(row, column, format!("expected {expected}, found {}", found())))?;
            match signs.clash(row, value, written.sign) {
                Some(other) => Err(self.mixed_units(row, other, column)),
                None => Ok(value),
            }
        };
        (0..self.len()).map(&mut read).collect()
    }

    pub(super) fn written(&self, row: usize, column: usize) -> Written {
        let cell = self.cell(row, column);
        if cell.is_number { Written::certain(cell.text.parse().ok()) } else { Written::parse(cell.text) }
    }

    /// The column's own cells decide, then the table's other numbers. Failing both, only a point in a file with commas
    /// between its cells is taken for granted.
    fn infer_mark(&self, row: usize, column: usize, (point, comma): (f64, f64)) -> Result<DecimalMark, Error> {
        let text = self.text(row, column);
        let own =
            (0..self.len()).map(|row| self.written(row, column).evidence()).fold(Evidence::default(), Evidence::with);
        let evidence =
            if own.is_empty() { *self.evidence.get_or_init(|| self.evidence_of_numeric_columns()) } else { own };
        let is_standard = self.is_comma_separated && text.contains('.');
        let mark = evidence.verdict().or((is_standard && evidence.is_empty()).then_some(DecimalMark::Point));
        let Some(mark) = mark else {
            let cause =
                format!("{text:?} may be {point} or {comma}; say which with --decimal point or --decimal comma");
            return Err(self.fault(row, column, cause));
        };
        if own.is_empty() && !(is_standard && mark == DecimalMark::Point) {
            let value = if mark == DecimalMark::Point { point } else { comma };
            let cause = format!("{text:?} is read as {value}, going by the other columns; --decimal overrides this");
            self.notify(self.fault(row, column, cause));
        }
        Ok(mark)
    }

    fn evidence_of_numeric_columns(&self) -> Evidence {
        let mut columns = std::collections::BTreeMap::<usize, Option<Evidence>>::new();
        for (column, cell) in self.rows.iter().flat_map(|&row| self.grid.row(row)).filter(|(_, cell)| !cell.is_number) {
            let (written, entry) =
                (Written::parse(cell.text), columns.entry(column).or_insert(Some(Evidence::default())));
            *entry = entry.filter(|_| written.any().is_some()).map(|evidence| evidence.with(written.evidence()));
        }
        let any = |has: fn(&Evidence) -> bool| columns.values().flatten().any(has);
        Evidence { point: any(|column| column.point), comma: any(|column| column.comma) }
    }

    pub(super) fn mixed_units(&self, row: usize, other: usize, column: usize) -> Error {
        let (text, other_text) = (self.text(row, column), self.text(other, column));
        let cause = format!("{text:?} and row {}'s {other_text:?} are in different units", self.row_number(other));
        self.fault(row, column, cause)
    }
}

/// The first rows of a column to have a sign, and to have none.
#[derive(Default)]
struct Signs {
    signed: Option<(usize, String)>,
    bare: Option<usize>,
}

impl Signs {
    /// An earlier row in another unit. A bare number may stand beside a currency, but beside `40%` it might be either.
    fn clash(&mut self, row: usize, value: f64, sign: Option<String>) -> Option<usize> {
        if value == 0.0 || value.is_nan() {
            return None;
        }
        let Some(sign) = sign else {
            self.bare.get_or_insert(row);
            return self.signed.as_ref().filter(|(_, sign)| sign == "%").map(|&(first, _)| first);
        };
        let (first, first_sign) = self.signed.get_or_insert_with(|| (row, sign.clone()));
        if *first_sign != sign { Some(*first) } else { self.bare.filter(|_| sign == "%") }
    }
}
