//! The first lines of a file, which show whether it is an edge list and how that is laid out.

use std::collections::HashSet;

use super::edges::trim;
use super::fields::{all_fields, is_comment, separator};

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
    pub texts: Vec<String>,
    /// Whether they are well known, and not a guess.
    pub are_sure: bool,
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
        let is_counter = texts.len() > 2 && COUNTERS.contains(&keys[0].as_str()) && !names.contains(&texts[0]);
        let are_numbers_below = || below.first()?.get(..2)?.iter().all(|text| is_number(text)).then_some([0, 1]);
        let guessed = WEAK_TITLES.iter().find_map(pair).or(is_counter.then_some([1, 2])).or_else(are_numbers_below);
        let known = TITLES.iter().find_map(pair);
        let columns = known.or(guessed.filter(are_words))?;
        Some(Titles { line, separator, columns, texts: texts.clone(), are_sure: known.is_some() })
    }
}

pub(super) fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}
