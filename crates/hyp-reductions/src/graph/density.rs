//! The density (4), max e(S)/|S|, by parametric minimum cut.

use num_rational::Ratio;

use super::network::Network;
use super::peeling::Peeling;
use super::push_relabel::PushRelabel;
use super::{Graph, Subgraph};

/// Dinkelbach's iteration: the cut at λ maximises e(S) − λ|S|, and its density is the next λ.
/// The cuts are nested, so each one is sought within the last.
pub(super) fn densest_subgraph(graph: &Graph, peeling: &Peeling) -> Subgraph {
    let mut trial = peeling.density;
    // Dropping a vertex of degree below the density would raise it, so a densest subgraph has none.
    let least_degree = |trial: Ratio<u64>| trial.ceil().to_integer().max(1);
    let mut network = Network::new(graph, peeling.core(least_degree(trial)), trial);
    let mut flow = PushRelabel::new(&network);
    loop {
        let mut vertices = network.vertices();
        let cut = flow.run(&mut network, &vertices);
        let overload: i64 = cut.iter().map(|&vertex| network.excess[vertex as usize]).sum();
        if overload == 0 {
            return graph.induced(network.in_graph(&cut));
        }
        // The cut carries exactly the load of its own edges.
        let edges = (overload + network.room * cut.len() as i64) / i64::from(network.edge_load);
        trial = Ratio::new(edges as u64, cut.len() as u64);
        let mut in_cut = cut.iter().peekable();
        vertices.retain(|vertex| in_cut.next_if_eq(&vertex).is_none());
        network.remove(vertices, 0);
        network.prune(least_degree(trial));
        network.set_trial(trial);
    }
}
