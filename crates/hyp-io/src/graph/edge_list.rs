//! An edge list: two vertices a line, with comments after `#` or `%`. It is read as a stream.

use std::io::{BufRead, Read};

use hyp_reductions::Graph;

use super::NamedGraph;
use super::fields::Fields;
use super::names::Numbering;
use crate::spelling::tidy;
use crate::{Error, TextReader};

const LONGEST_LINE: usize = 1 << 20;
/// How many numbered ends are looked up together.
const BATCH: usize = 1024;

/// How lines begin in formats that would otherwise pass for edges.
const OTHER_FORMATS: [(&str, &[&str]); 5] = [
    ("DIMACS", &["p edge ", "p col ", "p sp ", "p tw "]),
    ("Pajek", &["*vertices", "*network"]),
    ("XML", &["<?xml", "<graphml", "<gexf"]),
    ("JSON", &["{", "[[", "[{"]),
    ("DOT", &["graph {", "digraph ", "strict graph", "strict digraph"]),
];

/// Column titles, in lower case without digits or punctuation.
const TITLES: [(&str, &str); 7] = [
    ("source", "target"),
    ("source", "destination"),
    ("from", "to"),
    ("src", "dst"),
    ("fromnodeid", "tonodeid"),
    ("tail", "head"),
    ("nodea", "nodeb"),
];

#[derive(Default)]
struct Reader {
    numbering: Numbering,
    edges: Vec<(u32, u32)>,
    /// The ends of the edges after those, as the file numbers them.
    pending: Vec<usize>,
    notices: Vec<String>,
    has_header: bool,
    /// The count of lines with more than two fields, and the first of them.
    longer_lines: Option<(usize, usize)>,
}

pub(super) fn read(text: &mut TextReader) -> Result<NamedGraph, Error> {
    let (mut reader, mut line) = (Reader::default(), String::new());
    for number in 1.. {
        line.clear();
        if text.by_ref().take(LONGEST_LINE as u64 + 1).read_line(&mut line)? == 0 {
            break;
        }
        reader.line(&line, number).map_err(|error| error.at_line(number))?;
    }
    reader.number_pending();
    if reader.edges.is_empty() {
        return Err(Error::new("holds no edges; expected two vertices on each line, or GML"));
    }
    reader.notices.extend(reader.longer_lines.map(|(count, first)| {
        format!(
            "ignored all but the first two fields on {count} of the lines, from line {first}: edges have no weights"
        )
    }));
    let lookalikes = reader.numbering.names.lookalikes();
    reader.notices.extend(lookalikes.map(|[first, second]| format!("took {first:?} and {second:?} as two vertices")));
    NamedGraph::new(reader.numbering.names, reader.edges, reader.notices)
}

impl Reader {
    fn line(&mut self, line: &str, number: usize) -> Result<(), Error> {
        if line.len() > LONGEST_LINE {
            return Err(Error::new(format_args!("is longer than the limit of {LONGEST_LINE} bytes")));
        }
        let line = line.trim();
        // Excel notes its separator on a first line, as `sep=;`.
        if line.starts_with(['#', '%']) || line.starts_with("\"#") || number == 1 && line.starts_with("sep=") {
            return Ok(());
        }
        if !line.starts_with(|first: char| first.is_ascii_digit()) {
            refuse_other_formats(line)?;
        }
        let fields = Fields::split(line).ok_or_else(|| Error::new("a quote is not closed"))?;
        match (fields.from.is_empty(), fields.to.is_empty()) {
            (true, true) if !fields.has_more => Ok(()),
            (false, false) => self.edge(&fields, number),
            _ => Err(Error::new(format_args!("expected two vertices, found {line:?}; a comment begins with #"))),
        }
    }

    fn edge(&mut self, fields: &Fields<'_>, number: usize) -> Result<(), Error> {
        if !self.has_header && self.edges.len() < 2 {
            if self.edges.is_empty() && are_titles(fields) {
                self.skip_header(&fields.from, &fields.to);
                return Ok(());
            }
            self.drop_words_above_numbers(fields);
        }
        if self.edges.len() + self.pending.len() / 2 == Graph::MAX_SIZE {
            return Err(Error::new(format_args!("there are more edges than the limit of {}", Graph::MAX_SIZE)));
        }
        self.push(&fields.from, &fields.to);
        if fields.has_more {
            self.longer_lines.get_or_insert((0, number)).0 += 1;
        }
        Ok(())
    }

    fn push(&mut self, from: &str, to: &str) {
        // The first two edges cannot wait, since they show whether there is a header.
        if let [Some(from), Some(to)] = [from, to].map(Numbering::small_number)
            && self.edges.len() >= 2
        {
            self.pending.extend([from, to]);
            if self.pending.len() >= BATCH {
                self.number_pending();
            }
        } else {
            self.number_pending();
            let edge = (self.vertex(from), self.vertex(to));
            self.edges.push(edge);
        }
    }

    fn number_pending(&mut self) {
        let ends = self.numbering.vertices(&self.pending);
        self.edges.extend(ends.as_chunks().0.iter().map(|&[from, to]| (from, to)));
        self.pending.clear();
    }

    /// An accent may be stored with its letter or after it, and nobody can see which.
    fn vertex(&mut self, name: &str) -> u32 {
        if name.is_ascii() { self.numbering.vertex(name) } else { self.numbering.vertex(&tidy(name)) }
    }

    /// A first line of two words above a line of two numbers was a header.
    fn drop_words_above_numbers(&mut self, below: &Fields<'_>) {
        let [(from, to)] = self.edges[..] else { return };
        let [from, to] = [from, to].map(|vertex| self.numbering.names.get(vertex as usize).to_owned().into());
        let above = Fields { from, to, has_more: false };
        if above.are_numbers() == [false; 2] && below.are_numbers() == [true; 2] {
            self.skip_header(&above.from, &above.to);
        }
    }

    fn skip_header(&mut self, from: &str, to: &str) {
        let notices = vec![format!("took {from:?} and {to:?} as column titles, not as an edge")];
        *self = Self { notices, has_header: true, ..Self::default() };
    }
}

fn are_titles(fields: &Fields<'_>) -> bool {
    let word = |name: &str| name.to_lowercase().replace(|character: char| !character.is_alphabetic(), "");
    TITLES.contains(&(&word(&fields.from), &word(&fields.to)))
}

fn refuse_other_formats(line: &str) -> Result<(), Error> {
    let begins = |start: &&str| line.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    match OTHER_FORMATS.iter().find(|(_, starts)| starts.iter().any(begins)) {
        Some((format, _)) => Err(Error::new(format_args!("this looks like {format}; expected an edge list or GML"))),
        None => Ok(()),
    }
}
