//! The fractional arboricity, max e(S)/(|S| − 1), by parametric minimum cut.
//!
//! A set through a vertex r has e(S) > λ(|S| − 1) if and only if the load no longer fits once r has no room. So each
//! vertex in turn is emptied and then removed. Every removal frees room, which keeps the later flows local.

use std::cmp::Reverse;

use num_rational::Ratio;

use super::density::densest_subgraph;
use super::network::Network;
use super::peeling::Peeling;
use super::push_relabel::PushRelabel;
use super::{Fraction, Graph, Subgraph};

/// The fewest forests that hold all the edges, with a subgraph that needs them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arboricity {
    witness: Subgraph,
    densest: Subgraph,
}

impl Arboricity {
    /// The arboricity Γ(G). By Nash-Williams' theorem it is the fractional arboricity rounded up.
    pub fn forests(&self) -> u64 {
        self.ratio().ceil().to_integer()
    }

    /// The greatest ratio of edges to vertices less one, over all subgraphs; 0 for a graph without edges.
    pub fn fractional(&self) -> Fraction {
        Fraction(self.ratio())
    }

    fn ratio(&self) -> Ratio<u64> {
        Ratio::new(self.witness.edge_count() as u64, self.witness.vertices().len().max(2) as u64 - 1)
    }

    /// A subgraph that attains the fractional arboricity.
    pub fn witness(&self) -> &Subgraph {
        &self.witness
    }

    /// The [densest subgraph](Graph::densest_subgraph), which is found on the way.
    pub fn densest(&self) -> &Subgraph {
        &self.densest
    }
}

/// Starts from the densest subgraph, whose ratio exceeds the density: the load then fits while every vertex has room.
pub(super) fn arboricity(graph: &Graph) -> Arboricity {
    let peeling = Peeling::new(graph);
    let densest = densest_subgraph(graph, &peeling);
    let mut best = Arboricity { witness: densest.clone(), densest };
    let mut network = Network::new(graph, peeling.core(least_degree(best.ratio())), best.ratio());
    let mut search = Search { flow: PushRelabel::new(&network), seen: vec![false; network.len()] };
    while let Some(better) = search.better_set(&mut network, least_degree(best.ratio())) {
        best.witness = graph.induced(network.in_graph(&better));
        network.prune(least_degree(best.ratio()));
        network.set_trial(best.ratio());
    }
    best
}

/// A set that beats λ still does without a vertex of degree λ or less.
fn least_degree(trial: Ratio<u64>) -> u64 {
    trial.to_integer() + 1
}

struct Search {
    flow: PushRelabel,
    seen: Vec<bool>,
}

impl Search {
    /// A set that beats the network's λ. The vertices found to lie in no such set are removed for good.
    fn better_set(&mut self, network: &mut Network, least_degree: u64) -> Option<Vec<u32>> {
        let mut roots = network.vertices();
        self.flow.run(network, &roots);
        // Hubs free the most room. Scattering the ties frees some near every vertex early.
        roots.sort_unstable_by_key(|&root| (Reverse(network.degree(root)), root.reverse_bits()));
        for root in roots {
            if network.is_present(root) {
                if let Some(overloaded) = self.empty(network, root) {
                    return Some(overloaded);
                }
                network.remove(vec![root], least_degree);
            }
        }
        None
    }

    /// Takes the root's room away and moves its load off, or returns an overloaded set that no load can leave.
    fn empty(&mut self, network: &mut Network, root: u32) -> Option<Vec<u32>> {
        network.excess[root as usize] += network.room;
        for index in network.arcs_of(root) {
            let arc = network.arcs[index];
            let amount = (-network.excess[arc.head as usize]).min(arc.share.into());
            if amount > 0 {
                network.shift(root, index, amount);
            }
        }
        let mut region = vec![root];
        loop {
            let least_size = 2 * region.len();
            region.retain(|&vertex| network.excess[vertex as usize] > 0);
            if region.is_empty() {
                return None;
            }
            if !self.grow(network, &mut region, least_size) {
                return Some(region);
            }
            self.flow.run(network, &region);
        }
    }

    /// Adds vertices that the region's load can reach, nearest first, until it has `least_size` of them and room for
    /// its excess, or there are no more. Returns whether it found any room.
    fn grow(&mut self, network: &Network, region: &mut Vec<u32>, least_size: usize) -> bool {
        let excess: i64 = region.iter().map(|&vertex| network.excess[vertex as usize]).sum();
        region.iter().for_each(|&vertex| self.seen[vertex as usize] = true);
        let (mut spare, mut done) = (0, 0);
        while done < region.len() && (spare < excess || region.len() < least_size) {
            for arc in &network.arcs[network.arcs_of(region[done])] {
                if arc.share > 0 && !std::mem::replace(&mut self.seen[arc.head as usize], true) {
                    spare -= network.excess[arc.head as usize];
                    region.push(arc.head);
                }
            }
            done += 1;
        }
        region.iter().for_each(|&vertex| self.seen[vertex as usize] = false);
        spare > 0
    }
}
