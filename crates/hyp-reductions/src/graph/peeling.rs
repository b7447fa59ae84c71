//! Core decomposition: a first dense subgraph, and the vertices that a denser one can use.

use num_rational::Ratio;

use super::Graph;

/// The vertices in the order in which repeatedly removing one of least degree takes them.
/// Those that no densest subgraph can use count as having no edges.
pub(super) struct Peeling {
    order: Vec<u32>,
    /// For each vertex, the largest k such that it lies in a subgraph of least degree k.
    core: Vec<u32>,
    /// The greatest density among the graphs left along the way.
    pub(super) density: Ratio<u64>,
}

impl Peeling {
    /// Batagelj and Zaveršnik's bucket method, in linear time.
    pub(super) fn new(graph: &Graph) -> Self {
        let count = graph.vertex_count();
        let mut degree = useful_degrees(graph);
        let (mut order, mut position, mut bucket_start) = sort_by_degree(&degree);
        let mut edges_left = degree.iter().copied().map(u64::from).sum::<u64>() / 2;
        let (mut best_edges, mut best_vertices) = (0, 1);
        for step in 0..count {
            let vertices_left = (count - step) as u64;
            if edges_left * best_vertices > best_edges * vertices_left {
                (best_edges, best_vertices) = (edges_left, vertices_left);
            }
            let vertex = order[step] as usize;
            if degree[vertex] == 0 {
                continue;
            }
            for &neighbour in graph.neighbours(vertex) {
                let neighbour = neighbour as usize;
                if degree[neighbour] > degree[vertex] {
                    // Moving to the front of its bucket and shifting the border puts it one bucket down.
                    let front = &mut bucket_start[degree[neighbour] as usize];
                    let displaced = order[*front as usize] as usize;
                    order.swap(*front as usize, position[neighbour] as usize);
                    position.swap(displaced, neighbour);
                    *front += 1;
                    degree[neighbour] -= 1;
                    edges_left -= 1;
                } else if degree[neighbour] == degree[vertex] && position[neighbour] as usize > step {
                    edges_left -= 1;
                }
            }
        }
        Self { order, core: degree, density: Ratio::new(best_edges, best_vertices) }
    }

    /// The largest subgraph in which every vertex has at least this degree, in peeling order.
    pub(super) fn core(&self, degree: u64) -> &[u32] {
        &self.order[self.order.partition_point(|&vertex| u64::from(self.core[vertex as usize]) < degree)..]
    }
}

/// The degrees without the vertices whose own is below some subgraph's density. Dropping such a vertex makes any denser
/// subgraph denser still, and in a power-law graph nearly all are such, which spares peeling its cache misses.
fn useful_degrees(graph: &Graph) -> Vec<u32> {
    let (least, vertices) = (density_of_hubs(graph).ceil().to_integer() as usize, 0..graph.vertex_count());
    let is_useful: Vec<bool> = vertices.clone().map(|vertex| graph.neighbours(vertex).len() >= least).collect();
    let degree = |vertex| graph.neighbours(vertex).iter().filter(|&&other| is_useful[other as usize]).count() as u32;
    vertices.map(|vertex| if is_useful[vertex] { degree(vertex) } else { 0 }).collect()
}

/// The greatest density among the subgraphs of all vertices whose degree reaches a power of two.
fn density_of_hubs(graph: &Graph) -> Ratio<u64> {
    const LEVELS: usize = u32::BITS as usize;
    let level = |vertex| graph.neighbours(vertex).len().max(1).ilog2() as u8;
    let levels: Vec<u8> = (0..graph.vertex_count()).map(level).collect();
    let (mut ends, mut vertices) = ([0; LEVELS], [0; LEVELS]);
    for (vertex, &level) in levels.iter().enumerate() {
        vertices[usize::from(level)] += 1;
        graph.neighbours(vertex).iter().for_each(|&other| ends[usize::from(level.min(levels[other as usize]))] += 1);
    }
    let from = |counts: &[u64], level: usize| counts[level..].iter().sum::<u64>();
    let density = |level| Ratio::new(from(&ends, level) / 2, from(&vertices, level).max(1));
    (0..LEVELS).map(density).fold(Ratio::ZERO, Ord::max)
}

/// A counting sort: the order, each vertex's position in it, and where each degree begins.
fn sort_by_degree(degree: &[u32]) -> (Vec<u32>, Vec<u32>, Vec<u32>) {
    let mut border = vec![0; degree.iter().max().map_or(0, |&most| most as usize + 1)];
    for &degree in degree {
        border[degree as usize] += 1;
    }
    super::accumulate(&mut border);
    let mut order = vec![0; degree.len()];
    let mut position = vec![0; degree.len()];
    for (vertex, &degree) in degree.iter().enumerate() {
        border[degree as usize] -= 1;
        position[vertex] = border[degree as usize];
        order[position[vertex] as usize] = vertex as u32;
    }
    (order, position, border)
}
