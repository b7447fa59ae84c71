//! METIS: a line `vertices edges [format [weights]]`, and then a line of neighbours for each vertex, counted from 1.

use super::NamedGraph;
use super::names::Names;
use crate::Error;

struct Header {
    vertices: usize,
    edges: usize,
    /// How many numbers come before a vertex's neighbours.
    leading: usize,
    has_edge_weights: bool,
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
pub(super) fn parse(text: &str) -> Result<NamedGraph, Error> {
    let fault = |cause: String| Error::new(format_args!("as a METIS file, {cause}"));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with('%'));
    let first = lines.find(|(_, line)| !line.trim().is_empty()).and_then(|(_, line)| header(line));
    let Header { vertices, edges, leading, has_edge_weights } =
        first.ok_or_else(|| fault("it must begin with the numbers of vertices and edges".into()))?;
    let (mut names, mut upward, mut downward) = (Names::default(), Vec::new(), Vec::new());
    for (number, line) in lines {
        let vertex = names.len();
        if vertex == vertices {
            match line.trim() {
                "" => continue,
                _ => return Err(fault(format!("it has more lines than its {vertices} vertices")).at_line(number)),
            }
        }
        names.push(&(vertex + 1).to_string());
        for word in line.split_whitespace().skip(leading).step_by(1 + usize::from(has_edge_weights)) {
            let other = word.parse().ok().filter(|other| (1..=vertices).contains(other) && *other != vertex + 1);
            let wrong = || fault(format!("{word:?} must be another vertex from 1 to {vertices}")).at_line(number);
            let (own, other) = (vertex as u32, (other.ok_or_else(wrong)? - 1).min(u32::MAX as usize) as u32);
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
    let notice = (has_edge_weights || leading > 0).then(|| "ignored the weights".to_owned());
    NamedGraph::new(names, upward, notice.into_iter().collect())
}
