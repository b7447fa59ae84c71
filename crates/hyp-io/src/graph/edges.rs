//! What the formats with an edge on each line share. They are read as streams.

use std::io::{BufRead, Read};

use hyp_reductions::Graph;

use super::NamedGraph;
use super::names::Numbering;
use crate::Error;
use crate::spelling::tidy;

const LONGEST_LINE: usize = 1 << 20;
/// How many numbered ends are looked up together.
const BATCH: usize = 1024;

/// Hands on each line, trimmed, with its number.
pub(super) fn for_each_line(
    text: &mut dyn BufRead,
    mut visit: impl FnMut(&str, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut line = String::new();
    for number in 1.. {
        line.clear();
        if (&mut *text).take(LONGEST_LINE as u64 + 1).read_line(&mut line)? == 0 {
            break;
        }
        if line.len() > LONGEST_LINE {
            return Err(Error::new(format_args!("is longer than the limit of {LONGEST_LINE} bytes")).at_line(number));
        }
        visit(trim(&line), number).map_err(|error| error.at_line(number))?;
    }
    Ok(())
}

/// A tab at the start stays, since it may end an empty field.
pub(super) fn trim(line: &str) -> &str {
    line.trim_end().trim_start_matches(|character: char| character.is_whitespace() && character != '\t')
}

#[derive(Default)]
pub(super) struct Edges {
    numbering: Numbering,
    edges: Vec<(u32, u32)>,
    /// The ends of the edges after those, as the file numbers them.
    pending: Vec<usize>,
}

impl Edges {
    pub fn push(&mut self, from: &str, to: &str) -> Result<(), Error> {
        if self.edges.len() + self.pending.len() / 2 == Graph::MAX_SIZE {
            return Err(Error::new(format_args!("there are more edges than the limit of {}", Graph::MAX_SIZE)));
        }
        if let [Some(from), Some(to)] = [from, to].map(Numbering::small_number) {
            self.pending.extend([from, to]);
            if self.pending.len() >= BATCH {
                self.number_pending();
            }
        } else {
            self.number_pending();
            let edge = (self.vertex(from), self.vertex(to));
            self.edges.push(edge);
        }
        Ok(())
    }

    /// Says why the first edge of a list with no titles may be none, or refuses it if it surely is none.
    pub fn doubt_first(&mut self) -> Result<Option<String>, Error> {
        self.number_pending();
        let (Some((&(from, to), rest)), names) = (self.edges.split_first(), &self.numbering.names) else {
            return Ok(None);
        };
        let is_used = |vertex| rest.iter().any(|&(from, to)| from == vertex || to == vertex);
        let [first, second] = [from, to].map(|vertex| names.get(vertex as usize));
        let Ok(vertices) = first.parse::<usize>() else {
            let is_apart = rest.len() >= names.len() / 2 + 2 && !is_used(from) && !is_used(to);
            return Ok(is_apart.then(|| {
                format!("took {first:?} and {second:?} as an edge; if they are column titles, write source and target")
            }));
        };
        let is_within = |vertex: u32| names.get(vertex as usize).parse().is_ok_and(|number: usize| number <= vertices);
        if second.parse() != Ok(rest.len()) || !rest.iter().all(|&(from, to)| is_within(from) && is_within(to)) {
            return Ok(None);
        }
        let counts = format!("the first line may count {first} vertices and {second} edges");
        match rest.len() > vertices {
            true => Err(Error::new(format_args!(
                "{counts}; put # before it, or if it is an edge, put source target above it"
            ))),
            false => Ok(Some(format!("{counts}, but is read as an edge; if it is none, put # before it"))),
        }
    }

    pub fn finish(mut self, mut notices: Vec<String>) -> Result<NamedGraph, Error> {
        self.number_pending();
        if self.edges.is_empty() {
            return Err(Error::new(
                "holds no edges; expected two vertices on each line, under the titles source and target if a name begins with #",
            ));
        }
        let lookalikes = self.numbering.names.lookalikes();
        notices.extend(lookalikes.map(|[first, second]| format!("took {first:?} and {second:?} as two vertices")));
        NamedGraph::new(self.numbering.names, self.edges, notices)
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
}
