//! Picard and Queyranne's network for a trial value λ = p/q, kept as a fractional orientation.
//!
//! Each edge shares q units of load between its two ends, and each vertex has room for p. A set S holds at least the
//! q·e(S) units of its own edges, so the load fits if and only if e(S) ≤ λ|S| for every S. Moving load across an edge
//! is a flow, and the vertices whose overload cannot get away are a minimum cut. All of it is integer arithmetic.

use std::ops::Range;

use num_rational::Ratio;

use super::Graph;

/// A subgraph with its vertices numbered anew, and the load on each.
pub(super) struct Network {
    /// Each vertex's number in the graph.
    original: Vec<u32>,
    first_arc: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    /// Load minus room. Negative where there is room to spare.
    pub(super) excess: Vec<i64>,
    /// The count of neighbours still present.
    degree: Vec<u32>,
    present: Vec<bool>,
    /// q, the load of one edge.
    pub(super) edge_load: u32,
    /// p, the room of one vertex.
    pub(super) room: i64,
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub(super) head: u32,
    /// The part of the edge's load that this end carries, and so can pass to `head`.
    pub(super) share: u32,
    twin: u32,
}

impl Network {
    /// The subgraph on `vertices`. Each edge starts on its earlier end, which peeling order makes nearly balanced.
    pub(super) fn new(graph: &Graph, vertices: &[u32], trial: Ratio<u64>) -> Self {
        const ABSENT: u32 = u32::MAX;
        let mut renumbered = vec![ABSENT; graph.vertex_count()];
        for (new, &old) in vertices.iter().enumerate() {
            renumbered[old as usize] = new as u32;
        }
        let neighbours = |old: u32| {
            graph.neighbours(old as usize).iter().map(|&other| renumbered[other as usize]).filter(|&new| new != ABSENT)
        };
        let degree: Vec<u32> = vertices.iter().map(|&old| neighbours(old).count() as u32).collect();
        let mut first_arc: Vec<u32> = degree.iter().copied().chain([0]).collect();
        super::accumulate(&mut first_arc);
        let mut arcs = vec![Arc::default(); first_arc[vertices.len()] as usize];
        for (tail, &old) in vertices.iter().enumerate() {
            for head in neighbours(old).filter(|&head| head as usize > tail) {
                first_arc[tail] -= 1;
                first_arc[head as usize] -= 1;
                let (forward, backward) = (first_arc[tail], first_arc[head as usize]);
                arcs[forward as usize] = Arc { head, share: 1, twin: backward };
                arcs[backward as usize] = Arc { head: tail as u32, share: 0, twin: forward };
            }
        }
        let (excess, present) = (vec![0; vertices.len()], vec![true; vertices.len()]);
        let mut network =
            Self { original: vertices.to_vec(), first_arc, arcs, excess, degree, present, edge_load: 1, room: 0 };
        network.set_trial(trial);
        network
    }

    /// Changes λ. Each edge keeps its split as nearly as the new q allows, so the last flow is a warm start.
    pub(super) fn set_trial(&mut self, trial: Ratio<u64>) {
        let (old_load, new_load) = (u64::from(self.edge_load), *trial.denom());
        (self.room, self.edge_load) = (*trial.numer() as i64, new_load as u32);
        for vertex in self.vertices() {
            let mut load = 0;
            for index in self.arcs_of(vertex) {
                let Arc { head, share, twin } = self.arcs[index];
                if head > vertex && self.is_present(head) {
                    let share = (u64::from(share) * new_load / old_load) as u32;
                    self.arcs[index].share = share;
                    self.arcs[twin as usize].share = self.edge_load - share;
                }
                load += i64::from(self.arcs[index].share);
            }
            self.excess[vertex as usize] = load - self.room;
        }
    }

    /// The count of vertices, removed ones included.
    pub(super) fn len(&self) -> usize {
        self.present.len()
    }

    /// The vertices still present.
    pub(super) fn vertices(&self) -> Vec<u32> {
        (0..self.len() as u32).filter(|&vertex| self.is_present(vertex)).collect()
    }

    pub(super) fn is_present(&self, vertex: u32) -> bool {
        self.present[vertex as usize]
    }

    pub(super) fn degree(&self, vertex: u32) -> u32 {
        self.degree[vertex as usize]
    }

    pub(super) fn arcs_of(&self, vertex: u32) -> Range<usize> {
        self.first_arc[vertex as usize] as usize..self.first_arc[vertex as usize + 1] as usize
    }

    /// The numbers that these vertices have in the graph.
    pub(super) fn in_graph(&self, vertices: &[u32]) -> Vec<usize> {
        vertices.iter().map(|&vertex| self.original[vertex as usize] as usize).collect()
    }

    /// Moves load from `tail` along one of its arcs, or back if the amount is negative.
    pub(super) fn shift(&mut self, tail: u32, arc: usize, amount: i64) {
        let Arc { head, share, twin } = self.arcs[arc];
        let share = (i64::from(share) - amount) as u32;
        self.arcs[arc].share = share;
        self.arcs[twin as usize].share = self.edge_load - share;
        self.excess[tail as usize] -= amount;
        self.excess[head as usize] += amount;
    }

    /// Removes the vertices with their edges, and then every vertex left with fewer than `least_degree` neighbours.
    pub(super) fn remove(&mut self, mut doomed: Vec<u32>, least_degree: u64) {
        while let Some(vertex) = doomed.pop() {
            if !std::mem::replace(&mut self.present[vertex as usize], false) {
                continue;
            }
            for index in self.arcs_of(vertex) {
                let Arc { head, twin, .. } = self.arcs[index];
                if self.is_present(head) {
                    self.excess[head as usize] -= i64::from(std::mem::take(&mut self.arcs[twin as usize].share));
                    self.degree[head as usize] -= 1;
                    if u64::from(self.degree(head)) < least_degree {
                        doomed.push(head);
                    }
                }
            }
        }
    }

    /// Removes vertices until each one left has at least `least_degree` neighbours.
    pub(super) fn prune(&mut self, least_degree: u64) {
        let mut doomed = self.vertices();
        doomed.retain(|&vertex| u64::from(self.degree(vertex)) < least_degree);
        self.remove(doomed, least_degree);
    }
}
