//! METIS: a line `vertices edges [format [weights]]`, and then a line of neighbours for each vertex, counted from 1.

use super::named::{GraphOptions, NamedGraph};
use super::names::Names;
use super::weights::Weights;
use crate::Error;

struct Header {
    vertices: usize,
    edges: usize,
    /// How many numbers come before a vertex's neighbours.
    leading: usize,
    has_edge_weights: bool,
}

/// A file that has proved to be METIS.
pub(super) struct Lists {
    names: Names,
    edges: Vec<(u32, u32)>,
    weights: Weights,
}

impl Lists {
    pub fn finish(self, options: GraphOptions) -> Result<NamedGraph, Error> {
        NamedGraph::new(self.names, self.edges, self.weights.notes(options, Error::at_line)?)
    }
}

pub(super) fn is_header(line: &str) -> bool {
    header(line).is_some()
}

fn header(line: &str) -> Option<Header> {
    let numbers: Vec<usize> = line.split_whitespace().take(5).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[vertices, edges], rest) = numbers.split_first_chunk().filter(|(_, rest)| rest.len() <= 2)?;
    let (format, weights) = (rest.first().copied().unwrap_or(0), rest.get(1).copied().unwrap_or(1));
    [0, 1, 10, 11, 100, 101, 110, 111].contains(&format).then(|| Header {
        vertices,
        edges,
        leading: (format / 10 % 10 * weights).saturating_add(format / 100),
        has_edge_weights: format % 10 == 1,
    })
}

/// The counts must agree, and each edge must be listed from both ends, so little else passes for METIS.
pub(super) fn parse(text: &str) -> Result<Lists, Error> {
    let fault = |cause: String| Error::new(format_args!("as a METIS file, {cause}"));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with('%'));
    let first = lines.find(|(_, line)| !line.trim().is_empty()).and_then(|(_, line)| header(line));
    let Header { vertices, edges, leading, has_edge_weights } =
        first.ok_or_else(|| fault("it must begin with the numbers of vertices and edges".into()))?;
    let (mut names, mut upward, mut downward) = (Names::default(), Vec::new(), Vec::new());
    let (mut weights, mut first_leading, mut kept) = (Weights::default(), None, Vec::new());
    for (number, line) in lines {
        let vertex = names.len();
        if vertex == vertices {
            match line.trim() {
                "" => continue,
                _ => return Err(fault(format!("it has more lines than its {vertices} vertices")).at_line(number)),
            }
        }
        names.push(&(vertex + 1).to_string());
        let mut words = line.split_whitespace();
        let own_leading: Vec<_> = words.by_ref().take(leading).collect();
        if *first_leading.get_or_insert_with(|| own_leading.clone()) != own_leading {
            weights.object(number, || "the vertices' weights differ".into());
        }
        while let Some(word) = words.next() {
            let weight = has_edge_weights.then(|| words.next()).flatten();
            let other = word.parse().ok().filter(|other| (1..=vertices).contains(other) && *other != vertex + 1);
            let wrong = || fault(format!("{word:?} must be another vertex from 1 to {vertices}")).at_line(number);
            let (own, other) = (vertex as u32, (other.ok_or_else(wrong)? - 1).min(u32::MAX as usize) as u32);
            if own < other && weights.admit_text(weight, number) {
                kept.push((own, other));
            }
            if own < other { upward.push((own, other)) } else { downward.push((other, own)) }
        }
    }
    downward.sort_unstable();
    upward.sort_unstable();
    if upward != downward {
        return Err(fault("it must list each edge from both of its ends".into()));
    }
    if upward.len() != edges || edges == 0 {
        return Err(fault(format!("it holds {} edges, and its first line says {edges}", upward.len())));
    }
    Ok(Lists { names, edges: kept, weights })
}
