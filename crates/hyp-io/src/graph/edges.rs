//! What the formats with an edge on each line share. They are read as streams.

use std::io::{BufRead, Read};

use hyp_reductions::Graph;

use super::named::{GraphOptions, NamedGraph};
use super::names::Numbering;
use super::weights::Weights;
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
    /// How many lines had an edge, those of weight 0 included.
    lines: usize,
    pub weights: Weights,
}

impl Edges {
    pub fn push(&mut self, [from, to]: [&str; 2], weight: Option<&str>, line: usize) -> Result<(), Error> {
        self.lines += 1;
        // A loop is dropped whatever it weighs, so a matrix's diagonal has no say.
        if from != to && !self.weights.admit_text(weight, line) {
            return Ok(());
        }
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

    /// Refuses a first line that may count the vertices and edges below it, since it may as well be an edge.
    ///
    /// A first line of unknown titles needs no such care. As an edge apart from the others it has the least density there is.
    pub fn refuse_counts(&mut self) -> Result<(), Error> {
        self.number_pending();
        let (Some((&(from, to), rest)), names) = (self.edges.split_first(), &self.numbering.names) else {
            return Ok(());
        };
        let number = |vertex: u32| names.get(vertex as usize).parse::<usize>().ok();
        let (Some(first), Some(second)) = (number(from), number(to)) else { return Ok(()) };
        let ends = || rest.iter().flat_map(|&(from, to)| [from, to]);
        let is_unused = |vertex: u32| ends().all(|end| end != vertex);
        let used = || names.len() - usize::from(is_unused(from)) - usize::from(from != to && is_unused(to));
        let is_listed_twice = || {
            let (mut forward, mut backward): (Vec<_>, Vec<_>) =
                rest.iter().map(|&(from, to)| ((from, to), (to, from))).unzip();
            forward.sort_unstable();
            backward.sort_unstable();
            forward == backward
        };
        let lines = self.lines - 1;
        let counts_edges = |count: usize| count == lines || count.checked_mul(2) == Some(lines) && is_listed_twice();
        // Vertices with no edge are not listed, so the count may be higher than those that are.
        let are_within = |count: usize| ends().all(|end| number(end).is_none_or(|own| own <= count)) && used() <= count;
        let (vertices, edges) = match () {
            () if lines == 0 => return Ok(()),
            () if counts_edges(second) && (used() == first || are_within(first)) => (first, second),
            () if first > second && counts_edges(first) && used() == second => (second, first),
            () => return Ok(()),
        };
        Err(Error::new(format_args!(
            "the first line may count {vertices} vertices and {edges} edges; put # before it, \
             or if it is an edge, put the titles source and target above it"
        )))
    }

    pub fn finish(mut self, mut notes: Vec<String>, options: GraphOptions) -> Result<NamedGraph, Error> {
        self.number_pending();
        if self.lines == 0 {
            return Err(Error::new(
                "holds no edges; expected two vertices on each line, under the titles source and target if a name begins with #",
            ));
        }
        if self.edges.is_empty() {
            return Err(Error::new("holds no edges but those of weight 0"));
        }
        notes.extend(self.weights.notes(options, Error::at_line)?);
        if let Some([first, second]) = (!options.exact_names).then(|| self.numbering.names.lookalikes()).flatten() {
            return Err(Error::new(format_args!(
                "{first:?} and {second:?} may be one vertex; spell it one way, or give --exact-names if they are two"
            )));
        }
        NamedGraph::new(self.numbering.names, self.edges, notes)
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
