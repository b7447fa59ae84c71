//! A column of numbers, whose decimal mark has to be told from its cells.

use hyp_io::Error;
use hyp_io::mention::option;

use crate::header::GEOGRAPHY;
use crate::number::{DecimalMark, Written};
use crate::table::Table;

/// So many columns are asked for the decimal mark of another.
const MOST_WITNESSES: usize = 60;

/// What the numbers in a column may be, and how a message says so.
#[derive(Clone, Copy)]
pub struct Expected(pub &'static str, pub fn(f64) -> bool);

impl Expected {
    /// Any finite number.
    pub const ANY: Self = Self("a number", f64::is_finite);
    /// One that is not below 0.
    pub const NON_NEGATIVE: Self = Self("a number, 0 or more", |value| value.is_finite() && value >= 0.0);
}

/// The decimal marks that some cells prove to be in use.
#[derive(Clone, Copy, Debug, Default)]
struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn of(mark: Option<DecimalMark>) -> Self {
        Self { point: mark == Some(DecimalMark::Point), comma: mark == Some(DecimalMark::Comma) }
    }

    fn and(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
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
    pub fn optional_numbers(&self, column: usize, expected: Expected) -> Result<Vec<Option<f64>>, Error> {
        self.check_calculated(column)?;
        let mut numbers = self.filled(column).numbers(column, expected)?.into_iter();
        Ok((0..self.len()).map(|row| (self.code(row, column) != 0).then(|| numbers.next()).flatten()).collect())
    }

    /// Whether most filled cells of a column are numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        let filled = (0..self.len()).filter(|&row| self.code(row, column) != 0);
        filled.map(|row| if self.written(row, column).any().is_some() { 1 } else { -1 }).sum::<i64>() > 0
    }

    /// The first currency or percent sign among a column's first rows.
    pub fn sign(&self, column: usize) -> Option<String> {
        (0..self.len().min(100)).find_map(|row| self.written(row, column).sign)
    }

    /// The same as [`numbers`](Self::numbers), where `parse` says what each row's cell comes to.
    pub(crate) fn numbers_with(
        &self,
        column: usize,
        Expected(expected, admits): Expected,
        mut parse: impl FnMut(usize) -> Result<Written, Error>,
    ) -> Result<Vec<f64>, Error> {
        self.check_calculated(column)?;
        let mut mark = None;
        let mut signs = Signs::default();
        let mut read = |row| {
            let (written, text) = (parse(row)?, self.text(row, column));
            let value = match (written.ambiguity(), mark) {
                (None, _) => written.any(),
                (Some(_), Some(mark)) => written.under(mark),
                (Some(values), None) => written.under(*mark.insert(self.infer_mark(row, column, values)?)),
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

    pub(crate) fn written(&self, row: usize, column: usize) -> Written {
        let cell = self.cell(row, column);
        if cell.is_typed { Written::certain(cell.text.parse().ok()) } else { Written::parse(cell.text) }
    }

    /// The column's own cells decide, then the user, then the table's other numbers. Failing all, only a point in a file with
    /// commas between its cells is taken for granted.
    fn infer_mark(&self, row: usize, column: usize, (point, comma): (f64, f64)) -> Result<DecimalMark, Error> {
        let (text, own) = (self.text(row, column), self.evidence(column));
        if let Some(mark) = own.verdict().or(self.sheet.stated.decimal_mark) {
            return Ok(mark);
        }
        // Coordinates are pasted from maps with points in any locale, also one that puts semicolons between cells.
        let coordinates = Vec::from_iter(GEOGRAPHY.iter().flat_map(|role| self.fitting(role)));
        let may_be_pasted = |other| {
            !self.sheet.origin.is_comma_separated && coordinates.contains(&other) && !coordinates.contains(&column)
        };
        let witness = |other: usize| Some(self.evidence(other)).filter(|own| own.comma || !may_be_pasted(other));
        let others =
            self.headings().map(|(other, _)| other).take(MOST_WITNESSES).filter(|&other| self.is_numeric(other));
        let all = others.filter_map(witness).fold(own, Evidence::and);
        // A sign after the number, as in `1.199 €`, is how it is written where a point marks thousands.
        let is_standard = self.sheet.origin.is_comma_separated
            && text.contains('.')
            && text.ends_with(|own: char| own.is_ascii_digit() || own == '%');
        match all.verdict().or((is_standard && all.is_empty()).then_some(DecimalMark::Point)) {
            Some(DecimalMark::Point) if is_standard => Ok(DecimalMark::Point),
            Some(mark) => {
                let value = if mark == DecimalMark::Point { point } else { comma };
                self.note(self.fault(row, column, format_args!("{text:?} is read as {value}, like the other columns")));
                Ok(mark)
            }
            None => {
                let [first, second] = ["point", "comma"].map(|mark| option("decimal").is(mark));
                let cause = format!("{text:?} may be {point} or {comma}; say which with {first} or {second}");
                Err(self.fault(row, column, cause))
            }
        }
    }

    fn evidence(&self, column: usize) -> Evidence {
        (0..self.len())
            .map(|row| Evidence::of(self.written(row, column).evidence()))
            .fold(Evidence::default(), Evidence::and)
    }

    pub(crate) fn mixed_units(&self, row: usize, other: usize, column: usize) -> Error {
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
