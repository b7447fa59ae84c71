//! The rows of sums that people put above, under and inside a table.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::Table;
use super::number::DecimalMark;
use crate::spelling::{heading_key, value_key};

const WORDS: [&str; 14] = [
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "summe",
    "zwischensumme",
    "gesamt",
    "totale",
    "totaal",
    "итого",
    "合计",
    "合計",
    "overall",
];
const LONGEST_LABEL: usize = 80;

/// Long tables repeat their texts, so what this many of them say is kept.
const MOST_KNOWN_TEXTS: usize = 1 << 14;

/// Shown sums are rounded.
const TOLERANCE: f64 = 0.005;

/// Further rows of one kind are only counted.
const MOST_NOTICES: usize = 10;

/// So many of a table's columns are added up.
const MOST_COLUMNS: usize = 40;

/// A row with no label needs so many others to sum, or else it would often be a coincidence.
const FEWEST_UNLABELLED: usize = 4;

#[derive(Clone, Copy)]
struct Label {
    row: usize,
    column: usize,
    /// Whether it says nothing else, unlike `Total drinks` or the shop `Total Wine`.
    is_plain: bool,
}

/// How a text speaks of a total.
#[derive(Clone, Copy, PartialEq)]
enum Wording {
    Plain,
    AmongOtherWords,
}

impl Wording {
    fn of(text: &str) -> Option<Self> {
        let key = value_key(text);
        if WORDS.contains(&heading_key(key.trim_end_matches(':')).as_str()) {
            return Some(Self::Plain);
        }
        let mut words = key.split(|character: char| !character.is_alphabetic());
        let is_label = key == "all" || key.starts_with("all ") || words.any(|word| WORDS.contains(&word));
        is_label.then_some(Self::AmongOtherWords)
    }
}

/// What a labelled row's numbers say.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Ordinary,
    Doubtful,
    /// They repeat one row, which a subtotal of it does, but so may a similar product.
    Copy,
    Sum,
}

/// One column under each decimal mark: the sums of the rows with no label, before each row.
struct Sums {
    column: usize,
    before: [Vec<f64>; 2],
}

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];

impl Table {
    /// Drops the rows that are labelled as totals, if they are. A shop or a product may well be called "Total".
    pub(super) fn drop_totals(&mut self) {
        let (length, mut is_dropped) = (self.len(), vec![false; self.len()]);
        let labels = self.total_labels();
        let (sums, mut told) = (self.sums(&labels), BTreeMap::new());
        let verdicts: Vec<Verdict> = (0..labels.len()).map(|index| self.judge(&sums, &labels, index)).collect();
        let has_totals = verdicts.contains(&Verdict::Sum);
        for (&Label { row, column, is_plain }, verdict) in labels.iter().zip(verdicts) {
            is_dropped[row] = verdict == Verdict::Sum || verdict == Verdict::Copy && (is_plain || has_totals);
            let cause = match verdict {
                _ if is_dropped[row] => "this row holds totals and is left out",
                Verdict::Doubtful | Verdict::Copy => {
                    "this row may hold totals, but is read like any other; if so, delete it"
                }
                _ if is_plain && length > 1 => "no number here is its column's sum, so the row is read like any other",
                _ => continue,
            };
            let count = told.entry(cause).or_insert(0);
            *count += 1;
            if *count <= MOST_NOTICES {
                self.notify(self.fault(row, column, cause));
            }
        }
        for (cause, count) in told.into_iter().filter(|&(_, count)| count > MOST_NOTICES) {
            self.notify(self.file_fault(format_args!("for {} more rows too: {cause}", count - MOST_NOTICES)));
        }
        if labels.is_empty() && length > FEWEST_UNLABELLED {
            self.note_unlabelled_totals(&sums);
        }
        let mut is_dropped = is_dropped.into_iter();
        self.rows.retain(|_| is_dropped.next() == Some(false));
    }

    /// Tries the whole table, and the rows up to the next label on either side.
    fn judge(&self, sums: &[Sums], labels: &[Label], index: usize) -> Verdict {
        let (Label { row, is_plain, .. }, others) = (labels[index], self.len() - labels.len());
        let above = index.checked_sub(1).map_or(0, |previous| labels[previous].row + 1)..row;
        let below = row + 1..labels.get(index + 1).map_or(self.len(), |next| next.row);
        let verdict = |(count, span): (usize, Range<usize>)| {
            let (agreeing, all) = self.agreement(sums, row, span, if count > 1 { TOLERANCE } else { 0.0 });
            // One number can be the sum of a few neighbours by chance.
            let is_telling = is_plain || agreeing > 1 || agreeing == all || count == others && count > 2;
            match count {
                _ if agreeing == 0 => Verdict::Ordinary,
                _ if is_plain && row + 1 == self.len() && count == others => Verdict::Sum,
                1 if agreeing == all => Verdict::Copy,
                0 | 1 => Verdict::Ordinary,
                _ if 2 * agreeing >= all && is_telling => Verdict::Sum,
                _ => Verdict::Doubtful,
            }
        };
        [(above.len(), above), (below.len(), below), (others, 0..self.len())]
            .into_iter()
            .map(verdict)
            .fold(Verdict::Ordinary, Ord::max)
    }

    fn total_labels(&self) -> Vec<Label> {
        let mut known = HashMap::new();
        let mut wording = |text| {
            known.get(text).copied().unwrap_or_else(|| {
                let wording = Wording::of(text);
                known.extend((known.len() < MOST_KNOWN_TEXTS).then_some((text, wording)));
                wording
            })
        };
        let label = |row: usize| {
            let cells = self.grid.row(self.rows[row]).take(MOST_COLUMNS);
            let mut texts =
                cells.filter(|(_, cell)| cell.text.len() <= LONGEST_LABEL && cell.text.contains(char::is_alphabetic));
            texts.find_map(|(column, cell)| {
                wording(cell.text).map(|wording| Label { row, column, is_plain: wording == Wording::Plain })
            })
        };
        (0..self.len()).filter_map(label).collect()
    }

    fn sums(&self, labels: &[Label]) -> Vec<Sums> {
        let sums = |(column, _)| {
            let (mut before, mut labels) = ([vec![0.0], vec![0.0]], labels.iter().peekable());
            for row in 0..self.len() {
                let written = labels.next_if(|label| label.row == row).is_none().then(|| self.written(row, column));
                for (sums, mark) in before.iter_mut().zip(MARKS) {
                    let value = written.as_ref().and_then(|written| written.under(mark));
                    sums.push(sums[row] + value.filter(|value| value.is_finite()).unwrap_or(0.0));
                }
            }
            Sums { column, before }
        };
        self.headings().take(MOST_COLUMNS).map(sums).collect()
    }

    /// How many of a row's numbers are the sums over `span`, and how many it has. A formula with no value passes for a sum.
    fn agreement(&self, sums: &[Sums], row: usize, span: Range<usize>, tolerance: f64) -> (usize, usize) {
        let agrees = |Sums { column, before }: &Sums| {
            if self.grid.is_uncalculated(self.row_number(row), *column) {
                return Some(true);
            }
            let written = self.written(row, *column);
            written.any().filter(|&total| total != 0.0)?;
            Some(before.iter().zip(MARKS).any(|(sums, mark)| {
                let sum = sums[span.end] - sums[span.start];
                written.under(mark).is_some_and(|total| (total - sum).abs() <= (tolerance + 1e-9) * total.abs())
            }))
        };
        sums.iter().filter_map(agrees).fold((0, 0), |(agreeing, all), agrees| (agreeing + usize::from(agrees), all + 1))
    }

    /// Such as a state among its counties.
    fn note_unlabelled_totals(&self, sums: &[Sums]) {
        for Sums { column, before: [sums, _] } in sums {
            let half = sums[self.len()] / 2.0;
            let values = || sums.windows(2).map(|pair| pair[1] - pair[0]);
            let found = values().position(|value| (value - half).abs() <= 1e-12 * half);
            let is_spread =
                values().all(|value| value >= 0.0) && values().filter(|&value| value > 0.0).count() > FEWEST_UNLABELLED;
            if let Some(row) = found.filter(|_| is_spread) {
                return self.notify(self.fault(
                    row,
                    *column,
                    "this is the sum of all the other rows; if the row holds totals, delete it",
                ));
            }
        }
    }
}
