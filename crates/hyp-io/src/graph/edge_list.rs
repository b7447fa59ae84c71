//! An edge list: two vertices a line, with comments after `#` or `%`.

use std::io::BufRead;

use hyp_core::internal::figures::counted;

use super::edges::{Edges, for_each_line};
use super::fields::{Fields, all_fields, is_comment};
use super::named::{GraphOptions, NamedGraph};
use super::sample::{Sample, Titles};
use super::{other_formats, weights};
use crate::Error;

#[derive(Default)]
struct Reader {
    edges: Edges,
    titles: Option<Titles>,
    /// The first number in each of the titles' [doubtful columns](Titles::doubtful).
    first_numbers: Vec<Option<f64>>,
    /// KONECT's first comment says so if each column numbers its own vertices.
    is_bipartite: bool,
    names_other_format: bool,
    /// Whether an untitled third field is a weight, and no label.
    has_weights: bool,
    /// How many untitled lines have a field that is neither a vertex nor a weight.
    longer_lines: usize,
    /// The first comment that has the shape of an edge, and whether any name begins with a comment's mark.
    edge_in_comment: Option<usize>,
    has_marked_name: bool,
}

pub(super) fn read(text: &mut dyn BufRead, sample: &Sample, options: GraphOptions) -> Result<NamedGraph, Error> {
    let titles = sample.titles();
    if titles.as_ref().is_some_and(Titles::have_weights_as_vertices) {
        return Err(Error::new("has a column of weights, but not two columns of vertices"));
    }
    let first_numbers = vec![None; titles.as_ref().map_or(0, |titles| titles.doubtful.len())];
    let mut reader = Reader { titles, first_numbers, ..Reader::default() };
    let outcome = for_each_line(text, |line, number| reader.line(line, number));
    // A format that names itself on a line is named by that, and the others by their shape.
    if !reader.names_other_format && !reader.titles.as_ref().is_some_and(|titles| titles.are_sure) {
        other_formats::check_matrix(sample)?;
        reader.titles.is_none().then(|| other_formats::check_shape(sample)).transpose()?;
    }
    outcome?;
    if let Some(line) = reader.edge_in_comment.filter(|_| reader.has_marked_name) {
        let cause = "this line may be a comment or an edge, since some names begin with # or %; \
                     put the titles source and target above the edges, and a space after a comment's mark";
        return Err(Error::new(cause).at_line(line));
    }
    if reader.titles.is_none() && !reader.is_bipartite {
        reader.edges.refuse_counts()?;
    }
    let notes = [
        reader.titles.as_ref().map(Titles::roles),
        reader.is_bipartite.then(|| "the graph is bipartite, so left 1 and right 1 are two vertices".to_owned()),
        (reader.longer_lines > 0)
            .then(|| format!("did not use the further fields of {}", counted(reader.longer_lines, "line"))),
    ];
    reader.edges.finish(notes.into_iter().flatten().collect(), options)
}

impl Reader {
    fn line(&mut self, line: &str, number: usize) -> Result<(), Error> {
        let is_marked = is_comment(line.trim_start(), number);
        let is_heading = |titles: &Titles| number == titles.line || number < titles.line && !is_marked;
        if self.titles.as_ref().is_some_and(is_heading) || is_marked && self.skips_comment(line, number) {
            return Ok(());
        }
        let has_sure_titles = self.titles.as_ref().is_some_and(|titles| titles.are_sure);
        if !has_sure_titles && !line.starts_with(|first: char| first.is_ascii_digit()) {
            other_formats::check_line(line.trim_start()).inspect_err(|_| self.names_other_format = true)?;
        }
        let mut is_past_titles = false;
        let fields = match self.titles.as_ref().filter(|titles| titles.texts.len() > 2 || titles.columns != [0, 1]) {
            Some(titles) => all_fields(line, titles.separator).map(|mut cells| {
                is_past_titles = cells.iter().skip(titles.texts.len()).any(|cell| !cell.is_empty());
                for (&column, first) in titles.doubtful.iter().zip(&mut self.first_numbers) {
                    let own = cells.get(column).and_then(|cell| weights::number(cell));
                    if own.is_some_and(|own| own != *first.get_or_insert(own)) {
                        let cause = || format!("the numbers under {:?} may be weights", titles.texts[column]);
                        self.edges.weights.object(number, cause);
                    }
                }
                Fields::pick(&mut cells, titles.columns, titles.weight)
            }),
            None => Fields::split(line.trim_start()).inspect(|fields| {
                is_past_titles = self.titles.is_some() && (fields.weight.is_some() || fields.has_more);
            }),
        };
        let Fields { from, to, weight, has_more } = fields.ok_or_else(|| Error::new("a quote is not closed"))?;
        if from.is_empty() && to.is_empty() && weight.is_none() && !has_more {
            return Ok(());
        }
        if from.is_empty() || to.is_empty() {
            return Err(Error::new(format_args!("expected two vertices, found {line:?}; a comment begins with #")));
        }
        if is_past_titles {
            return Err(Error::new("this line has more fields than there are titles; give every column a title"));
        }
        let is_titled = self.titles.as_ref().is_some_and(|titles| titles.weight.is_some());
        self.has_weights = self.has_weights || is_titled || weight.as_deref().and_then(weights::number).is_some();
        let is_label = weight.is_some() && !self.has_weights;
        self.longer_lines += usize::from((has_more || is_label) && self.titles.is_none());
        self.has_marked_name |= to.starts_with(['#', '%']);
        let weight = weight.as_deref().filter(|_| !is_label);
        match self.is_bipartite {
            true => self.edges.push([&format!("left {from}"), &format!("right {to}")], weight, number),
            false => self.edges.push([&from, &to], weight, number),
        }
    }

    /// Under titles, a line that fills the columns is an edge even if it begins with a comment's mark.
    fn skips_comment(&mut self, line: &str, number: usize) -> bool {
        self.is_bipartite |= line.strip_prefix('%').is_some_and(|rest| rest.split_whitespace().next() == Some("bip"));
        if !line.trim_start_matches(['\t', '"']).chars().nth(1).is_some_and(char::is_alphanumeric) {
            return true;
        }
        if let Some(titles) = &self.titles {
            let fits = all_fields(line, titles.separator).is_some_and(|own| own.len() == titles.texts.len());
            return !(titles.line < number && fits);
        }
        let is_edge = |own: &Fields<'_>| {
            !own.to.is_empty()
                && !own.has_more
                && own.weight.as_deref().is_none_or(|own| weights::number(own).is_some())
        };
        if let Some(fields) = Fields::split(line).filter(is_edge) {
            self.edge_in_comment.get_or_insert(number);
            self.has_marked_name |= fields.to.starts_with(['#', '%']);
        }
        true
    }
}
