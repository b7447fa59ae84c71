//! The rows of sums that people put above, under and inside a table.

use foldhash::HashMap;
use hyp_io::mention::option;
use hyp_io::spelling::{heading_key, value_key};

use crate::header::Schema;
use crate::number::DecimalMark;
use crate::numbers::Expected;
use crate::options::Totals;
use crate::table::Table;

const WORDS: [&str; 15] = [
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "summe",
    "zwischensumme",
    "gesamt",
    "gesamtergebnis",
    "totale",
    "totaal",
    "итого",
    "合计",
    "合計",
    "overall",
];
const SUMMARIES: [&str; 12] = [
    "average",
    "averages",
    "avg",
    "mean",
    "median",
    "sd",
    "std",
    "stdev",
    "stddev",
    "standarddeviation",
    "standarderror",
    "variance",
];
const LONGEST_LABEL: usize = 80;

/// Shown sums are rounded.
pub const TOLERANCE: f64 = 0.005;

/// So many of a table's columns are added up.
const MOST_COLUMNS: usize = 40;

/// A row with no label needs so many others to sum, or else it would often be a coincidence.
const FEWEST_UNLABELLED: usize = 5;

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];

/// How a text speaks of other rows.
#[derive(Clone, Copy, PartialEq)]
enum Wording {
    Total,
    /// As in `Total drinks`, or the shop `Total Wine`.
    AmongOtherWords,
    Summary,
}

impl Wording {
    fn of(text: &str) -> Option<Self> {
        (text.len() <= LONGEST_LABEL && text.contains(char::is_alphabetic)).then_some(())?;
        let (key, whole) = (value_key(text), heading_key(text));
        let has_word = key.split(|character: char| !character.is_alphabetic()).any(|word| WORDS.contains(&word));
        match whole.as_str() {
            whole if WORDS.contains(&whole) => Some(Self::Total),
            whole if SUMMARIES.contains(&whole) => Some(Self::Summary),
            _ => (key == "all" || key.starts_with("all ") || has_word).then_some(Self::AmongOtherWords),
        }
    }
}

#[derive(Clone, Copy)]
struct Label {
    row: usize,
    column: usize,
    wording: Wording,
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

/// Some rows with no label: how many, and each column's sum under each decimal mark.
#[derive(Clone)]
struct Block {
    rows: usize,
    sums: Vec<[f64; 2]>,
}

impl Table {
    /// Drops the rows that are totals by their label and by their numbers. One that is so by either alone is a doubt, unless
    /// the user has `stated` what to do.
    pub(crate) fn without_totals(self, schema: &Schema, stated: Option<Totals>) -> Self {
        let labels = self.total_labels(schema.has_summaries);
        let (mut dropped, mut doubtful) = (Vec::new(), Vec::new());
        for (label, verdict) in labels.iter().zip(self.verdicts(&labels)) {
            match verdict {
                Verdict::Ordinary => {}
                Verdict::Sum | Verdict::Copy => dropped.push((label.row, label.column)),
                Verdict::Doubtful => doubtful.push((label.row, label.column)),
            }
        }
        let mut cause = "this row is labelled like a total or a summary of others, but is not their sum";
        if labels.is_empty() {
            doubtful.extend(schema.additive.and_then(|role| self.unlabelled_total(*self.fitting(role).first()?)));
            cause = "this is the sum of all the other rows, as if the row held their totals";
        }
        match (stated, doubtful.first()) {
            (None, Some(&(row, column))) => {
                let [drop, keep] = ["drop", "keep"].map(|action| option("totals").is(action));
                self.doubt(self.fault(row, column, format_args!("{cause}; delete it, or give {drop} or {keep}")));
            }
            (Some(Totals::Drop), _) => dropped.extend(&doubtful),
            _ => {}
        }
        if let Some(&(row, column)) = dropped.first() {
            let others = if dropped.len() > 1 { format!(", like {} more", dropped.len() - 1) } else { String::new() };
            self.note(self.fault(row, column, format_args!("this row holds totals and is left out{others}")));
        }
        dropped.extend(doubtful.iter().filter(|_| stated.is_none()));
        let dropped: HashMap<usize, usize> = dropped.into_iter().collect();
        if dropped.is_empty() { self } else { self.subset((0..self.len()).filter(|row| !dropped.contains_key(row))) }
    }

    /// Whether a column is headed as one of totals.
    pub fn is_total_heading(&self, column: usize) -> bool {
        Wording::of(self.heading_text(column)) == Some(Wording::Total)
    }

    fn total_labels(&self, has_summaries: bool) -> Vec<Label> {
        let wordings = self.sheet.grid.texts().filter_map(|(code, text)| Some((code, Wording::of(text)?)));
        let wordings =
            HashMap::from_iter(wordings.filter(|&(_, wording)| has_summaries || wording != Wording::Summary));
        let label = |row: usize| {
            let mut codes = self.sheet.grid.codes(self.rows[row] as usize).iter().take(MOST_COLUMNS).enumerate();
            codes.find_map(|(column, code)| Some(Label { row, column, wording: *wordings.get(code)? }))
        };
        (0..if wordings.is_empty() { 0 } else { self.len() }).filter_map(label).collect()
    }

    /// A label with other words marks totals only if every row that has it looks like one.
    fn verdicts(&self, labels: &[Label]) -> Vec<Verdict> {
        let columns = Vec::from_iter(self.headings().take(MOST_COLUMNS).map(|(column, _)| column));
        let blocks = self.blocks(labels, &columns);
        let whole = blocks.iter().cloned().reduce(|mut whole, block| {
            whole.rows += block.rows;
            whole
                .sums
                .as_flattened_mut()
                .iter_mut()
                .zip(block.sums.as_flattened())
                .for_each(|(sum, part)| *sum += part);
            whole
        });
        let mut weakest = HashMap::default();
        let judged = labels.iter().enumerate().map(|(index, label)| {
            let spans = blocks[index..=index + 1].iter().chain(&whole);
            let verdict =
                spans.map(|span| self.judge(*label, &columns, span, labels.len())).fold(Verdict::Ordinary, Ord::max);
            let own = weakest.entry(self.code(label.row, label.column)).or_insert(verdict);
            *own = verdict.min(*own);
            verdict
        });
        let judged: Vec<Verdict> = judged.collect();
        let weakest = |label: &Label| weakest[&self.code(label.row, label.column)];
        let has_sums = labels.iter().any(|label| weakest(label) == Verdict::Sum);
        let verdict = |(label, verdict): (&Label, Verdict)| match (label.wording, verdict, weakest(label)) {
            (Wording::Total, Verdict::Ordinary, _) if self.len() == 1 => Verdict::Ordinary,
            (Wording::Summary, ..) | (Wording::Total, Verdict::Ordinary, _) => Verdict::Doubtful,
            (Wording::AmongOtherWords, _, Verdict::Copy) if !has_sums => Verdict::Ordinary,
            (Wording::AmongOtherWords, _, weakest) => weakest,
            (Wording::Total, verdict, _) => verdict,
        };
        labels.iter().zip(judged).map(verdict).collect()
    }

    /// The rows before each label, and those after the last.
    fn blocks(&self, labels: &[Label], columns: &[usize]) -> Vec<Block> {
        let starts = [0].into_iter().chain(labels.iter().map(|label| label.row + 1));
        let ends = labels.iter().map(|label| label.row).chain((!labels.is_empty()).then_some(self.len()));
        let sums = |rows: std::ops::Range<usize>, column: usize| {
            rows.map(|row| self.written(row, column)).fold([0.0; 2], |sums, written| {
                [0, 1].map(|mark| sums[mark] + written.under(MARKS[mark]).filter(|own| own.is_finite()).unwrap_or(0.0))
            })
        };
        let block = |(start, end)| Block {
            rows: end - start,
            sums: columns.iter().map(|&own| sums(start..end, own)).collect(),
        };
        starts.zip(ends).map(block).collect()
    }

    fn judge(&self, Label { row, wording, .. }: Label, columns: &[usize], span: &Block, labelled: usize) -> Verdict {
        let tolerance = if span.rows > 1 { TOLERANCE } else { 1e-9 };
        // A formula with no value passes for a sum.
        let agrees = |(&column, sums): (&usize, &[f64; 2])| {
            if self.sheet.grid.is_uncalculated(self.row_number(row), column) {
                return Some(true);
            }
            let written = self.written(row, column);
            written.any().filter(|&total| total != 0.0)?;
            let is_sum = |(sum, mark): (f64, _)| {
                written.under(mark).is_some_and(|own| (own - sum).abs() <= tolerance * own.abs())
            };
            Some(sums.iter().copied().zip(MARKS).any(is_sum))
        };
        let agreements: Vec<bool> = columns.iter().zip(&span.sums).filter_map(agrees).collect();
        let (agreeing, all) = (agreements.iter().filter(|&&own| own).count(), agreements.len());
        let (is_plain, is_whole) = (wording == Wording::Total, span.rows + labelled == self.len());
        // One number can be the sum of a few neighbours by chance.
        let is_telling = is_plain || agreeing > 1 || agreeing == all || is_whole && span.rows > 2;
        match span.rows {
            _ if agreeing == 0 => Verdict::Ordinary,
            _ if is_plain && row + 1 == self.len() && is_whole => Verdict::Sum,
            1 if agreeing == all => Verdict::Copy,
            0 | 1 => Verdict::Ordinary,
            _ if 2 * agreeing >= all && is_telling || is_whole && span.rows >= FEWEST_UNLABELLED => Verdict::Sum,
            _ => Verdict::Doubtful,
        }
    }

    /// Such as a state among its counties.
    fn unlabelled_total(&self, column: usize) -> Option<(usize, usize)> {
        let values = self.silenced().numbers(column, Expected::NON_NEGATIVE).ok()?;
        let half = values.iter().sum::<f64>() / 2.0;
        let row = values.iter().position(|value| (value - half).abs() <= 1e-9 * half)?;
        (values.iter().filter(|&&value| value > 0.0).count() >= FEWEST_UNLABELLED).then_some((row, column))
    }
}
