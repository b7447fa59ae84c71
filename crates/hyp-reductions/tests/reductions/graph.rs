use hyp_core::Rational;
use hyp_reductions::{Error, Fraction, Graph};
use rand::Rng;

use crate::support::{Random, cases, subsets};

/// A few overlapping clusters of different densities, which peeling alone often gets wrong.
fn clustered(random: &mut Random, count: usize) -> Graph {
    let mut edges = Vec::new();
    for _ in 0..random.random_range(1..=4) {
        let size = random.random_range(1..=count);
        let start = random.random_range(0..=count - size);
        for _ in 0..random.random_range(0..=3 * size) {
            edges.push((start + random.random_range(0..size), start + random.random_range(0..size)));
        }
    }
    Graph::new(count, edges).unwrap()
}

fn quotient(above: usize, below: usize) -> Rational {
    Rational::from(above as i64).checked_div(&Rational::from(below as i64)).unwrap()
}

fn exact(fraction: Fraction) -> Rational {
    quotient(fraction.numerator() as usize, fraction.denominator() as usize)
}

fn edges_within(graph: &Graph, vertices: &[usize]) -> usize {
    graph.edges().filter(|(from, to)| vertices.contains(from) && vertices.contains(to)).count()
}

#[test]
fn cuts_and_ratios_agree_with_brute_force() {
    for (seed, mut random) in cases(400) {
        let graph = clustered(&mut random, 2 + seed as usize % 9);
        let all: Vec<_> = subsets(graph.vertex_count()).map(|set| (edges_within(&graph, &set), set)).collect();
        let best = |less: usize| {
            let allowed = all.iter().filter(|(_, set)| set.len() > less);
            allowed.map(|(edges, set)| (quotient(*edges, set.len() - less), set.len(), set)).max().unwrap()
        };
        let (densest, arboricity) = (graph.densest_subgraph(), graph.arboricity());
        assert_eq!(exact(densest.density()), best(0).0, "seed {seed}");
        assert_eq!(exact(arboricity.fractional()), best(1).0, "seed {seed}");
        if graph.edge_count() > 0 {
            assert_eq!(densest.vertices(), best(0).2, "seed {seed}");
        }
        assert_eq!(arboricity.witness().edge_count(), edges_within(&graph, arboricity.witness().vertices()));
        for (less, ratio) in [graph.density_ratio(), graph.arboricity_ratio()].into_iter().enumerate() {
            let ratio = ratio.unwrap();
            assert_eq!(all.iter().filter_map(|(_, set)| ratio.evaluate_exact(set)).max(), Some(best(less).0));
        }
    }
}

/// Whether `copies` of every edge can be charged to its ends, `room` to a vertex and none to `root`.
/// Plain augmenting paths, which share nothing with the code under test.
fn fits(graph: &Graph, copies: u64, room: u64, root: Option<usize>) -> bool {
    fn charge(vertex: usize, other: usize, held: &mut [Vec<usize>], room: &[usize], seen: &mut [bool]) -> bool {
        if std::mem::replace(&mut seen[vertex], true) {
            return false;
        }
        if held[vertex].len() < room[vertex] {
            held[vertex].push(other);
            return true;
        }
        let moved = (0..held[vertex].len()).find(|&slot| charge(held[vertex][slot], vertex, held, room, seen));
        moved.map(|slot| held[vertex][slot] = other).is_some()
    }
    let count = graph.vertex_count();
    let room: Vec<usize> = (0..count).map(|vertex| if Some(vertex) == root { 0 } else { room as usize }).collect();
    let mut held = vec![Vec::new(); count];
    graph.edges().flat_map(|edge| (0..copies).map(move |_| edge)).all(|(from, to)| {
        let mut seen = vec![false; count];
        charge(from, to, &mut held, &room, &mut seen) || charge(to, from, &mut held, &room, &mut seen)
    })
}

#[test]
fn nothing_beats_the_answers_on_graphs_too_large_to_enumerate() {
    for (seed, mut random) in cases(40) {
        let graph = clustered(&mut random, 30);
        let (density, arboricity) = (graph.densest_subgraph().density(), graph.arboricity().fractional());
        assert!(fits(&graph, density.denominator(), density.numerator(), None), "seed {seed}");
        assert!((0..30).all(|root| fits(&graph, arboricity.denominator(), arboricity.numerator(), Some(root))));
    }
}

fn values(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> (String, String, u64) {
    let graph = Graph::new(count, edges).unwrap();
    let arboricity = graph.arboricity();
    (graph.densest_subgraph().density().to_string(), arboricity.fractional().to_string(), arboricity.forests())
}

#[test]
fn long_graphs_need_no_deep_stack() {
    let count = 200_000;
    assert_eq!(values(count, (1..count).map(|v| (v - 1, v))), ("199999/200000".into(), "1".into(), 1));
    assert_eq!(values(count, (0..count).map(|v| (v, (v + 1) % count))), ("1".into(), "200000/199999".into(), 2));
}

#[test]
fn a_small_clique_can_set_the_arboricity_without_being_densest() {
    // A ring of 50 in which each vertex meets the next two, less three edges, beside four vertices that are all joined.
    let ring = (0..50).flat_map(|v| [(v, (v + 1) % 50), (v, (v + 2) % 50)]).skip(3);
    let clique = (50..54).flat_map(|from| (from + 1..54).map(move |to| (from, to)));
    assert_eq!(values(54, ring.chain(clique)), ("97/50".into(), "2".into(), 2));
}

#[test]
fn graphs_without_edges_have_density_zero() {
    for count in [0, 1, 3] {
        assert_eq!(values(count, []), ("0".into(), "0".into(), 0));
    }
}

#[test]
fn loops_and_repeats_are_dropped_and_counted() {
    let graph = Graph::new(3, [(0, 1), (1, 0), (0, 1), (2, 2), (1, 2)]).unwrap();
    assert_eq!((graph.edge_count(), graph.dropped_duplicates(), graph.dropped_self_loops()), (2, 2, 1));
}

#[test]
fn unfit_graphs_are_refused() {
    assert!(matches!(Graph::new(2, [(0, 2)]), Err(Error::Invalid(_))));
    assert!(matches!(Graph::new(usize::MAX, []), Err(Error::TooLarge { .. })));
}
