//! A graph as a file gives it.

use hyp_core::internal::figures::counted;
use hyp_reductions::Graph;

use super::names::Names;
use crate::Error;

/// What the user vouches for, where a file alone leaves a doubt.
#[derive(Clone, Copy, Debug, Default)]
pub struct GraphOptions {
    /// Edges of unequal weights count alike. One of weight 0 is still none.
    pub ignore_weights: bool,
    /// Names such as `Ana` and `ana` are two vertices.
    pub exact_names: bool,
}

/// A graph with the names of its vertices, and what was dropped in reading it.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    graph: Graph,
    names: Names,
    notes: Vec<String>,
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
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(super) fn new(names: Names, edges: Vec<(u32, u32)>, mut notes: Vec<String>) -> Result<Self, Error> {
        let edges = edges.into_iter().map(|(from, to)| (from as usize, to as usize));
        let graph = Graph::new(names.len(), edges).map_err(Error::new)?;
        let dropped = [(graph.dropped_duplicates(), "duplicate edge"), (graph.dropped_self_loops(), "self-loop")];
        for (count, what) in dropped.into_iter().filter(|&(count, _)| count > 0) {
            notes.push(format!("dropped {}", counted(count, what)));
        }
        Ok(Self { graph, names, notes })
    }
}
