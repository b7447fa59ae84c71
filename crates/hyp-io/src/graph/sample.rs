//! The first lines of a file, which show whether it is an edge list and how that is laid out.

use std::collections::HashSet;

use super::edges::trim;
use super::fields::{all_fields, is_comment, separator};
use super::weights;

const MOST_LINES: usize = 1000;

/// The titles are among so many.
const FIRST_LINES: usize = 6;

/// In lower case, without punctuation. Either may end in one of the [`ENDINGS`].
const TITLES: [(&str, &str); 9] = [
    ("source", "target"),
    ("source", "destination"),
    ("origin", "destination"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("tail", "head"),
    ("nodea", "nodeb"),
];
const ENDINGS: [&str; 6] = ["", "id", "node", "nodeid", "name", "vertex"];

/// Titles that might as well be the names of vertices.
const WEAK_TITLES: [(&str, &str); 5] =
    [("node1", "node2"), ("vertex1", "vertex2"), ("id1", "id2"), ("protein1", "protein2"), ("start", "end")];

/// The title of a column that only counts the rows.
const COUNTERS: [&str; 6] = ["", "id", "index", "edge", "edgeid", "unnamed0"];

/// Titles of the edges' weights, the likeliest first.
const WEIGHTS: [&str; 8] = ["weight", "weights", "edgeweight", "w", "value", "strength", "count", "score"];

/// Titles of numbers that are no weights, beside the [`COUNTERS`].
const REMARKS: [&str; 10] = ["label", "name", "key", "note", "notes", "comment", "time", "timestamp", "date", "year"];

pub(super) struct Sample {
    /// The fields of each line that is neither empty nor a comment.
    pub rows: Vec<Vec<String>>,
    /// Whether that is all of the file.
    pub is_whole: bool,
    /// The numbers and the separators of the first few such lines.
    firsts: Vec<(usize, Option<char>)>,
}

pub(super) struct Titles {
    pub line: usize,
    pub separator: Option<char>,
    pub columns: [usize; 2],
    pub weight: Option<usize>,
    /// The other columns whose numbers, if they hold any, may be weights.
    pub doubtful: Vec<usize>,
    pub texts: Vec<String>,
    /// Whether they are well known, and not a guess.
    pub are_sure: bool,
}

impl Titles {
    pub fn have_weights_as_vertices(&self) -> bool {
        self.columns.iter().any(|&column| self.texts[column].eq_ignore_ascii_case(WEIGHTS[0]))
    }

    /// A sentence that accounts for every column.
    pub fn roles(&self) -> String {
        let [from, to] = self.columns.map(|column| &self.texts[column]);
        let weight = self.weight.map(|column| format!(", and {:?} as their weights", self.texts[column]));
        let is_unused = |column: &usize| !self.columns.contains(column) && Some(*column) != self.weight;
        let unused: Vec<_> =
            (0..self.texts.len()).filter(is_unused).map(|own| format!("{:?}", self.texts[own])).collect();
        let unused = if unused.is_empty() { String::new() } else { format!("; did not use {}", unused.join(", ")) };
        format!("took the columns {from:?} and {to:?} as the edges{}{unused}", weight.unwrap_or_default())
    }
}

impl Sample {
    pub fn of(head: &str, is_whole: bool) -> Self {
        let head = if is_whole { head } else { head.rsplit_once('\n').map_or(head, |(lines, _)| lines) };
        let lines = (1..).zip(head.lines().map(trim));
        let mut lines = lines.filter(|&(number, line)| !line.is_empty() && !is_comment(line, number));
        let firsts = lines.clone().take(FIRST_LINES).map(|(number, line)| (number, separator(line))).collect();
        let fields =
            |(_, line)| all_fields(line, separator(line)).unwrap_or_default().into_iter().map(Into::into).collect();
        let rows = lines.by_ref().take(MOST_LINES).map(fields).collect();
        Self { rows, is_whole: is_whole && lines.next().is_none(), firsts }
    }

    /// Well-known titles may stand below a heading, which is a line with fewer fields or another separator.
    pub fn titles(&self) -> Option<Titles> {
        let filled = |row: usize| self.rows[row].iter().filter(|text| !text.is_empty()).count();
        let is_below_heading = |&row: &usize| {
            (0..row).all(|above| filled(above) < filled(row) || self.firsts[above].1 != self.firsts[row].1)
        };
        let mut known = (0..self.firsts.len()).filter(is_below_heading).filter_map(|row| self.titles_at(row));
        known.find(|titles| titles.are_sure).or_else(|| self.titles_at(0))
    }

    fn titles_at(&self, row: usize) -> Option<Titles> {
        let (&(line, separator), (texts, below)) = (self.firsts.get(row)?, self.rows[row..].split_first()?);
        let keys: Vec<String> =
            texts.iter().map(|text| text.to_lowercase().replace(|own: char| !own.is_alphanumeric(), "")).collect();
        let find = |stem: &str| {
            ENDINGS.iter().find_map(|ending| keys.iter().position(|key| key.strip_prefix(stem) == Some(ending)))
        };
        let pair = |&(from, to): &(&str, &str)| Some([find(from)?, find(to)?]);
        let names: HashSet<&String> = below.iter().flatten().collect();
        let are_words = |columns: &[usize; 2]| {
            columns.iter().all(|&at| texts.get(at).is_some_and(|text| !is_number(text) && !names.contains(text)))
        };
        let weight_among = |is_free: &dyn Fn(usize) -> bool| {
            WEIGHTS.iter().find_map(|title| (0..keys.len()).find(|&column| is_free(column) && keys[column] == *title))
        };
        let cells = |column: usize| below.iter().filter_map(move |row| row.get(column)).filter(|cell| !cell.is_empty());
        let is_counter = texts.len() > 2
            && COUNTERS.contains(&keys[0].as_str())
            && !names.contains(&texts[0])
            && weight_among(&|column| column == 2).is_none()
            && cells(0).collect::<HashSet<_>>().len() == cells(0).count();
        let heads_numbers = |column: usize| {
            let is_numeric = |cell: &String| weights::number(cell).is_some();
            let is_word = texts.get(column).is_some_and(|text| !text.is_empty() && !is_numeric(text));
            is_word && cells(column).next().is_some() && cells(column).all(is_numeric)
        };
        let are_numbers_below = || {
            let are_numbered = below.first()?.get(..2)?.iter().all(|text| is_number(text));
            (are_numbered || heads_numbers(2) || keys.get(1)? == WEIGHTS[0] && heads_numbers(1)).then_some([0, 1])
        };
        let guessed = WEAK_TITLES.iter().find_map(pair).or(is_counter.then_some([1, 2])).or_else(are_numbers_below);
        let known = TITLES.iter().find_map(pair);
        let columns = known.or(guessed.filter(are_words))?;
        let weight = weight_among(&|column| !columns.contains(&column));
        let is_harmless = |key: &str| COUNTERS.contains(&key) || REMARKS.contains(&key);
        let is_doubtful = |own: &usize| !columns.contains(own) && Some(*own) != weight && !is_harmless(&keys[*own]);
        let doubtful = (0..keys.len()).filter(is_doubtful).collect();
        Some(Titles { line, separator, columns, weight, doubtful, texts: texts.clone(), are_sure: known.is_some() })
    }
}

pub(super) fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}
