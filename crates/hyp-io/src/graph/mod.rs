//! Undirected graphs, from edge lists, GML, GraphML, METIS and Matrix Market.

mod declared;
mod edge_list;
mod edges;
mod fields;
mod gml;
mod gml_tokens;
mod graphml;
mod matrix_market;
mod metis;
mod names;
mod other_formats;
mod sample;

use std::collections::HashSet;
use std::io::Read;

use hyp_core::internal::figures::counted;
use hyp_reductions::Graph;

use self::names::Names;
use self::sample::Sample;
use crate::input::read_whole;
use crate::{Error, TextReader};

/// The format is told from so many bytes.
const HEAD: u64 = 1 << 18;

/// A graph with the names of its vertices, and what was dropped in reading it.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    graph: Graph,
    names: Names,
    notices: Vec<String>,
}

impl NamedGraph {
    /// The graph. Its vertices are numbered in the order in which the file first mentions them.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Each vertex's name. No two are the same.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.names.len()).map(|vertex| self.names.get(vertex))
    }

    /// Sentences that tell the user what the file held and the graph does not.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    fn new(names: Names, edges: Vec<(u32, u32)>, mut notices: Vec<String>) -> Result<Self, Error> {
        let edges = edges.into_iter().map(|(from, to)| (from as usize, to as usize));
        let graph = Graph::new(names.len(), edges).map_err(Error::new)?;
        for (count, what) in [(graph.dropped_duplicates(), "duplicate edge"), (graph.dropped_self_loops(), "self-loop")]
        {
            if count > 0 {
                notices.push(format!("dropped {}", counted(count, what)));
            }
        }
        Ok(Self { graph, names, notices })
    }
}

/// Reads an edge list, GML, GraphML, METIS or Matrix Market. The content says which, with the help of the extension.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("ring.txt", "# A triangle\nann bo\nbo cy\ncy ann\nann cy\n").into_text();
/// let file = hyp_io::graph::read_graph(&mut text)?;
/// assert_eq!(file.names().collect::<Vec<_>>(), ["ann", "bo", "cy"]);
/// assert_eq!(file.notices(), ["dropped 1 duplicate edge"]);
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub fn read_graph(text: &mut TextReader) -> Result<NamedGraph, Error> {
    read_any(&text.name().to_lowercase(), text).map_err(|error| error.in_file(text.name()))
}

fn read_any(name: &str, text: &mut TextReader) -> Result<NamedGraph, Error> {
    other_formats::check_name(name)?;
    let mut bytes = Vec::new();
    text.by_ref().take(HEAD).read_to_end(&mut bytes)?;
    let (head, mut all) = (String::from_utf8_lossy(&bytes), bytes.as_slice().chain(text));
    let whole = |all| String::from_utf8(read_whole(None, all)?).map_err(Error::new);
    if name.ends_with(".gml") && !head.contains("<graphml") || gml::begins(&head) {
        return gml::parse(&whole(all)?);
    }
    if head.trim_start().starts_with('<') && head.contains("<graphml") {
        return graphml::parse(&whole(all)?);
    }
    if matrix_market::begins(&head) {
        return matrix_market::read(&mut all);
    }
    let sample = Sample::of(&head, (bytes.len() as u64) < HEAD);
    let widths: HashSet<usize> = sample.rows.iter().map(Vec::len).collect();
    let is_named_metis = [".graph", ".metis"].iter().any(|extension| name.ends_with(extension));
    let has_counts = sample.rows.first().is_some_and(|row| metis::is_header(&row.join(" ")));
    if !(has_counts && (is_named_metis || sample.is_whole || widths.len() > 2)) {
        return edge_list::read(&mut all, &sample);
    }
    let whole = whole(all)?;
    metis::parse(&whole).or_else(|error| {
        let may_be_edges = sample.rows.iter().all(|row| matches!(row.len(), 2 | 3));
        if is_named_metis && !may_be_edges { Err(error) } else { edge_list::read(&mut whole.as_bytes(), &sample) }
    })
}
