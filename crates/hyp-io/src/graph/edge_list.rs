//! An edge list: two vertices a line, with comments after `#` or `%`.

use std::io::BufRead;

use super::edges::{Edges, for_each_line};
use super::fields::{Fields, all_fields, is_comment};
use super::sample::{Sample, Titles};
use super::{NamedGraph, other_formats};
use crate::Error;

#[derive(Default)]
struct Reader {
    edges: Edges,
    titles: Option<Titles>,
    /// KONECT's first comment says so if each column numbers its own vertices.
    is_bipartite: bool,
    names_other_format: bool,
    /// The count of lines with more than two fields, and the first of them.
    longer_lines: Option<(usize, usize)>,
    /// The same for comments that look like edges.
    doubtful_comments: Option<(usize, usize)>,
}

pub(super) fn read(text: &mut dyn BufRead, sample: &Sample) -> Result<NamedGraph, Error> {
    let mut reader = Reader { titles: sample.titles(), ..Reader::default() };
    let outcome = for_each_line(text, |line, number| reader.line(line, number));
    // A format that names itself on a line is named by that, and the others by their shape.
    if !reader.names_other_format && !reader.titles.as_ref().is_some_and(|titles| titles.are_sure) {
        other_formats::check_matrix(sample)?;
        reader.titles.is_none().then(|| other_formats::check_shape(sample)).transpose()?;
    }
    outcome?;
    let heading = match &reader.titles {
        Some(Titles { texts, columns: [from, to], .. }) => {
            Some(format!("took {:?} and {:?} as column titles, not as an edge", texts[*from], texts[*to]))
        }
        None => reader.edges.doubt_first()?,
    };
    let kept = if reader.titles.is_some() { "those" } else { "the first" };
    let notices = [
        heading,
        reader.is_bipartite.then(|| "the graph is bipartite, so left 1 and right 1 are two vertices".to_owned()),
        reader.longer_lines.map(|(count, first)| {
            format!("ignored all but {kept} two fields on {count} of the lines, from line {first}: edges have no weights")
        }),
        reader.doubtful_comments.map(|(count, first)| {
            format!("skipped {count} of the lines as comments, from line {first}; under the titles source and target they are edges")
        }),
    ];
    reader.edges.finish(notices.into_iter().flatten().collect())
}

impl Reader {
    fn line(&mut self, line: &str, number: usize) -> Result<(), Error> {
        let titles = self.titles.as_ref();
        if titles.is_some_and(|titles| {
            number == titles.line || number < titles.line && !is_comment(line.trim_start(), number)
        }) {
            return Ok(());
        }
        if is_comment(line.trim_start(), number) {
            self.is_bipartite |=
                line.strip_prefix('%').is_some_and(|rest| rest.split_whitespace().next() == Some("bip"));
            let is_name = line.trim_start_matches(['\t', '"']).chars().nth(1).is_some_and(char::is_alphanumeric);
            let fits =
                |titles: &Titles| all_fields(line, titles.separator).is_some_and(|own| own.len() == titles.texts.len());
            if !(is_name && titles.is_some_and(|titles| titles.line < number && fits(titles))) {
                if is_name
                    && titles.is_none()
                    && Fields::split(line).is_some_and(|own| !own.to.is_empty() && !own.has_more)
                {
                    self.doubtful_comments.get_or_insert((0, number)).0 += 1;
                }
                return Ok(());
            }
        } else if titles.is_none() && !line.starts_with(|first: char| first.is_ascii_digit()) {
            other_formats::check_line(line.trim_start()).inspect_err(|_| self.names_other_format = true)?;
        }
        let fields = match titles.filter(|titles| titles.columns != [0, 1]) {
            Some(titles) => Fields::pick(line, titles.separator, titles.columns),
            None => Fields::split(line.trim_start()),
        };
        let fields = fields.ok_or_else(|| Error::new("a quote is not closed"))?;
        if fields.has_more {
            self.longer_lines.get_or_insert((0, number)).0 += 1;
        }
        match (fields.from.is_empty(), fields.to.is_empty()) {
            (true, true) if !fields.has_more => Ok(()),
            (false, false) if self.is_bipartite => {
                self.edges.push(&format!("left {}", fields.from), &format!("right {}", fields.to))
            }
            (false, false) => self.edges.push(&fields.from, &fields.to),
            _ => Err(Error::new(format_args!("expected two vertices, found {line:?}; a comment begins with #"))),
        }
    }
}
