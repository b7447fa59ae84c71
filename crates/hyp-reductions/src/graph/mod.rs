//! Graph density (4) and arboricity, exactly and in polynomial time.
//!
//! Both follow Picard and Queyranne, "A network flow solution to some nonlinear 0-1 programming problems, with
//! applications to graph theory", Networks 12 (1982). [`Graph::density_ratio`] and [`Graph::arboricity_ratio`] give the
//! same two problems in the form (5).

mod arboricity;
mod density;
mod fraction;
mod network;
mod peeling;
mod push_relabel;
mod ratios;

use num_rational::Ratio;

pub use self::arboricity::Arboricity;
pub use self::fraction::Fraction;
use self::peeling::Peeling;
use crate::Error;

/// A simple undirected graph on the vertices `0..vertex_count`.
///
/// ```
/// use hyp_reductions::Graph;
///
/// // Four vertices that are all joined, and a tail.
/// let graph = Graph::new(5, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)])?;
/// let densest = graph.densest_subgraph();
/// assert_eq!(densest.vertices(), [0, 1, 2, 3]);
/// assert_eq!(densest.density().to_string(), "3/2");
/// assert_eq!(graph.arboricity().forests(), 2);
/// # Ok::<(), hyp_reductions::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    first_neighbour: Vec<u32>,
    neighbours: Vec<u32>,
    self_loops: usize,
    duplicate_edges: usize,
}

impl Graph {
    /// The most vertices, and the most edges, that a graph may have.
    pub const MAX_SIZE: usize = 200_000_000;

    /// Builds a graph. Self-loops and repeats of an edge, in either direction, are dropped and counted.
    pub fn new(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        Error::check_size("the vertices", vertex_count, Self::MAX_SIZE)?;
        let edges = edges.into_iter();
        Error::check_size("the edges", edges.size_hint().0, Self::MAX_SIZE)?;
        let mut pairs = Vec::with_capacity(edges.size_hint().0);
        let mut self_loops = 0;
        for (index, (from, to)) in edges.enumerate() {
            Error::check_size("the edges", index + 1, Self::MAX_SIZE)?;
            if from.max(to) >= vertex_count {
                let vertex = from.max(to);
                return Err(Error::invalid(format!("edge {index} uses vertex {vertex}, but there are {vertex_count}")));
            } else if from == to {
                self_loops += 1;
            } else {
                pairs.push((from as u32, to as u32));
            }
        }
        let mut graph = Self::with_duplicates(vertex_count, &pairs, self_loops);
        graph.drop_duplicates();
        Ok(graph)
    }

    fn with_duplicates(vertex_count: usize, pairs: &[(u32, u32)], self_loops: usize) -> Self {
        let arcs = || pairs.iter().flat_map(|&(from, to)| [(from, to), (to, from)]);
        let mut first_neighbour = vec![0; vertex_count + 1];
        arcs().for_each(|(from, _)| first_neighbour[from as usize] += 1);
        accumulate(&mut first_neighbour);
        let mut neighbours = vec![0; 2 * pairs.len()];
        arcs().for_each(|(from, to)| {
            first_neighbour[from as usize] -= 1;
            neighbours[first_neighbour[from as usize] as usize] = to;
        });
        Self { first_neighbour, neighbours, self_loops, duplicate_edges: 0 }
    }

    fn drop_duplicates(&mut self) {
        let count = self.vertex_count();
        let mut last_seen_from = vec![u32::MAX; count];
        let mut kept = 0;
        for vertex in 0..count {
            let start = std::mem::replace(&mut self.first_neighbour[vertex], kept as u32);
            for index in start..self.first_neighbour[vertex + 1] {
                let neighbour = self.neighbours[index as usize];
                if std::mem::replace(&mut last_seen_from[neighbour as usize], vertex as u32) != vertex as u32 {
                    self.neighbours[kept] = neighbour;
                    kept += 1;
                }
            }
        }
        self.first_neighbour[count] = kept as u32;
        self.duplicate_edges = (self.neighbours.len() - kept) / 2;
        self.neighbours.truncate(kept);
    }

    /// The count of vertices.
    pub fn vertex_count(&self) -> usize {
        self.first_neighbour.len() - 1
    }

    /// The count of edges that were kept.
    pub fn edge_count(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Each edge once, its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.vertex_count())
            .flat_map(|from| self.neighbours(from).iter().map(move |&to| (from, to as usize)))
            .filter(|(from, to)| from < to)
    }

    /// How many self-loops were dropped.
    pub fn dropped_self_loops(&self) -> usize {
        self.self_loops
    }

    /// How many repeats of an edge were dropped.
    pub fn dropped_duplicates(&self) -> usize {
        self.duplicate_edges
    }

    /// The largest subgraph of greatest density, which contains all the others. Empty if the graph has no edges.
    pub fn densest_subgraph(&self) -> Subgraph {
        density::densest_subgraph(self, &Peeling::new(self))
    }

    /// The arboricity, with its exact fractional value.
    pub fn arboricity(&self) -> Arboricity {
        arboricity::arboricity(self)
    }

    fn neighbours(&self, vertex: usize) -> &[u32] {
        &self.neighbours[self.first_neighbour[vertex] as usize..self.first_neighbour[vertex + 1] as usize]
    }

    /// The subgraph on distinct vertices, with its edges counted in the graph itself.
    fn induced(&self, mut vertices: Vec<usize>) -> Subgraph {
        vertices.sort_unstable();
        let mut inside = vec![false; self.vertex_count()];
        vertices.iter().for_each(|&vertex| inside[vertex] = true);
        let ends = vertices.iter().flat_map(|&vertex| self.neighbours(vertex)).filter(|&&other| inside[other as usize]);
        Subgraph { edge_count: ends.count() / 2, vertices }
    }
}

/// Some vertices of a graph, with all the edges among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subgraph {
    vertices: Vec<usize>,
    edge_count: usize,
}

impl Subgraph {
    /// The vertices, ascending.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The count of edges with both ends among the vertices.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// Edges over vertices, in lowest terms; 0 for the empty subgraph.
    pub fn density(&self) -> Fraction {
        Fraction(Ratio::new(self.edge_count as u64, self.vertices.len().max(1) as u64))
    }
}

/// Turns counts into running totals. Filling each group from its end then leaves the totals at the groups' starts.
fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}
