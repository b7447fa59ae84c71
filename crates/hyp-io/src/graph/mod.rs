//! Undirected graphs, from edge lists and GML.

mod edge_list;
mod fields;
mod gml;
mod gml_tokens;
mod names;

use std::io::BufRead;

use hyp_reductions::Graph;

use self::names::Names;
use crate::{Error, TextReader};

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
                notices.push(format!("dropped {count} {what}{}", if count == 1 { "" } else { "s" }));
            }
        }
        Ok(Self { graph, names, notices })
    }
}

/// Reads GML, or an edge list with two vertices a line. The content says which, unless the name ends in `.gml`.
///
/// ```
/// let mut text = hyp_io::Input::from_bytes("ring.txt", "# A triangle\nann bo\nbo cy\ncy ann\nann cy\n").into_text();
/// let file = hyp_io::graph::read_graph(&mut text)?;
/// assert_eq!(file.names().collect::<Vec<_>>(), ["ann", "bo", "cy"]);
/// assert_eq!(file.notices(), ["dropped 1 duplicate edge"]);
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub fn read_graph(text: &mut TextReader) -> Result<NamedGraph, Error> {
    let is_gml =
        text.name().to_lowercase().ends_with(".gml") || gml::begins(&String::from_utf8_lossy(text.fill_buf()?));
    let graph = if is_gml { gml::parse(&text.read_all()?) } else { edge_list::read(text) };
    graph.map_err(|error| error.in_file(text.name()))
}
