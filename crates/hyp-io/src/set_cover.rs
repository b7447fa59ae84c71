//! Set cover instances in OR-Library's format.

use std::fmt::Arguments;
use std::ops::RangeInclusive;
use std::str::SplitWhitespace;

use hyp_core::limits::{MAX_RATIOS, MAX_VARIABLES};
use hyp_reductions::SetCover;

use crate::{Error, TextReader};

/// Reads whole numbers, on lines broken anywhere: the counts of rows (elements) and columns (sets), each column's cost,
/// then for each row a count and that many columns, numbered from 1.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("tiny.txt", "2 3\n4 5 6\n2 1 2\n1 3\n").into_text();
/// let instance = hyp_io::set_cover::read_set_cover(&mut text)?;
/// assert_eq!(instance.decode(&[0, 2]).map(|cover| cover.cost()), Some(10));
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub fn read_set_cover(text: &mut TextReader) -> Result<SetCover, Error> {
    parse(&text.read_all()?).map_err(|error| error.in_file(text.name()))
}

fn parse(text: &str) -> Result<SetCover, Error> {
    let mut numbers = Numbers { text, words: text.split_whitespace() };
    let rows = numbers.next(format_args!("the count of rows"), 0..=MAX_RATIOS as u64)?;
    let columns = numbers.next(format_args!("the count of columns"), 0..=MAX_VARIABLES as u64)?;
    let cost = |column| numbers.next(format_args!("the cost of column {column}"), 0..=1 << f64::MANTISSA_DIGITS);
    let costs = (1..=columns).map(cost).collect::<Result<_, _>>()?;
    let holders = (1..=rows).map(|row| numbers.row(row, columns)).collect::<Result<_, _>>()?;
    if let Some(word) = numbers.words.next() {
        return Err(
            numbers.error(word, format_args!("there is more after row {rows}, which the first line makes the last"))
        );
    }
    SetCover::new(costs, holders).map_err(Error::new)
}

struct Numbers<'a> {
    text: &'a str,
    words: SplitWhitespace<'a>,
}

impl Numbers<'_> {
    fn row(&mut self, row: u64, columns: u64) -> Result<Vec<usize>, Error> {
        let count = self.next(format_args!("the count of columns in row {row}"), 0..=columns)?;
        (0..count).map(|_| Ok(self.next(format_args!("a column of row {row}"), 1..=columns)? as usize - 1)).collect()
    }

    fn next(&mut self, what: Arguments<'_>, range: RangeInclusive<u64>) -> Result<u64, Error> {
        let word = self.words.next().ok_or_else(|| Error::new(format_args!("the file ends before {what}")))?;
        word.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            let (least, most) = range.into_inner();
            self.error(
                word,
                format_args!("{what} must be a whole number from {least} to the limit of {most}, not {word}"),
            )
        })
    }

    /// An error at a word of the text.
    fn error(&self, word: &str, cause: Arguments<'_>) -> Error {
        Error::new(cause).at_offset(self.text, word.as_ptr().addr() - self.text.as_ptr().addr())
    }
}
