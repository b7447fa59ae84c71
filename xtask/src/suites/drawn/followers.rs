//! Problems with products of variables, and with variables that only follow others.

use std::array;

use hyp_core::{Affine, Constraint, Problem, ProblemBuilder, Ratio, Sense};

use super::Draws;
use crate::suites::forms::{captured, count, link, links, run, squared_distance};

/// Huff's rule, where a customer ignores a site if one that is both larger and nearer is open. Each customer has a variable for each site.
pub fn screened(sites: usize, customers: usize, open: usize, mut draws: Draws) -> ProblemBuilder {
    let place = |draws: &mut Draws| array::from_fn(|_| draws.uniform(0.0, 100.0));
    let (places, sizes) = (draws.list(sites, place), draws.list(sites, |draws| draws.uniform(1.0, 100.0)));
    let mut builder =
        Problem::builder(Sense::Maximize, sites * (customers + 1)).constraint(count(0..sites).exactly(open as f64));
    for first in (1..=customers).map(|customer| customer * sites) {
        let home = place(&mut draws);
        let far: Vec<f64> = places.iter().map(|&site| squared_distance(home, site)).collect();
        let pulls: Vec<f64> = sizes.iter().zip(&far).map(|(size, far)| size / far).collect();
        let hiding = (0..sites).map(|site| {
            let hidden = (0..sites).filter(|&other| sizes[other] < sizes[site] && far[other] > far[site]);
            Constraint::sparse(hidden.map(|other| (first + other, 1.0)).chain([(site, open as f64)]))
                .at_most(open as f64)
        });
        builder = builder.constraints(links(first, sites).chain(hiding));
        builder = builder.ratio(captured(first, &pulls, 1.0).with_weight(draws.uniform(1.0, 1000.0)));
    }
    builder
}

/// A graph with about eight edges at a vertex, half of them within its group of ten.
fn edges(vertices: usize, draws: &mut Draws) -> Vec<[usize; 2]> {
    let chance = |[one, other]: [usize; 2]| if one / 10 == other / 10 { 0.45 } else { 4.0 / vertices as f64 };
    pairs(vertices).filter(|&edge| draws.uniform(0.0, 1.0) < chance(edge)).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(move |one| (one + 1..count).map(move |other| [one, other]))
}

/// The fewest edges that leave a set of up to half the vertices, per vertex. An edge's variable is at least the difference of its ends.
pub fn expansion(vertices: usize, mut draws: Draws) -> ProblemBuilder {
    let edges = edges(vertices, &mut draws);
    let cut = Ratio::new(run(0.0, vertices, &vec![1.0; edges.len()]), run(0.0, 0, &vec![1.0; vertices]));
    let differences = (vertices..).zip(&edges).flat_map(|(edge, &[one, other])| {
        [1.0, -1.0].map(|sign| Constraint::sparse([(one, sign), (other, -sign), (edge, -1.0)]).at_most(0.0))
    });
    let size = count(0..vertices).at_least(1.0).at_most((vertices / 2) as f64);
    Problem::builder(Sense::Minimize, vertices + edges.len()).ratio(cut).constraint(size).constraints(differences)
}

/// Modularity density. Each cluster has a variable for each vertex, and one for each edge that needs both its ends.
pub fn modularity(vertices: usize, clusters: usize, mut draws: Draws) -> ProblemBuilder {
    let edges = edges(vertices, &mut draws);
    let (width, mut gains) = (vertices + edges.len(), [vec![0.0; vertices], vec![4.0; edges.len()]].concat());
    edges.iter().flatten().for_each(|&end| gains[end] -= 1.0);
    let once = (0..vertices).map(|vertex| count((vertex..clusters * width).step_by(width)).exactly(1.0));
    (0..clusters).map(|cluster| cluster * width).fold(
        Problem::builder(Sense::Maximize, clusters * width).constraints(once),
        |builder, first| {
            let inner =
                (first + vertices..).zip(&edges).flat_map(|(edge, ends)| ends.map(|end| link(edge, first + end)));
            builder.ratio(Ratio::new(run(0.0, first, &gains), run(0.0, first, &vec![1.0; vertices]))).constraints(inner)
        },
    )
}

/// Max-mean dispersion: the sum of the chosen pairs' distances, which run from −10 to 10, per element.
pub fn dispersion(elements: usize, mut draws: Draws) -> ProblemBuilder {
    let distances = pairs(elements).map(|_| draws.uniform(-1000.0, 1000.0).round() / 100.0);
    let above = Affine::dense(0.0, std::iter::repeat_n(0.0, elements).chain(distances));
    let mean = Ratio::new(above, Affine::dense(0.0, vec![1.0; elements]));
    Problem::builder(Sense::Maximize, elements).products(pairs(elements)).ratio(mean).at_least(2)
}

/// A sum of ratios of polynomials that have every term up to the degree. Those above the line have either sign.
pub fn polynomials(variables: usize, degree: usize, ratios: usize, mut draws: Draws) -> ProblemBuilder {
    let (mut products, mut last) = (Vec::new(), Vec::from_iter((0..variables).map(|variable| vec![variable])));
    for _ in 1..degree {
        let longer = |factors: &Vec<usize>| {
            Vec::from_iter((factors[factors.len() - 1] + 1..variables).map(|next| [&factors[..], &[next]].concat()))
        };
        last = last.iter().flat_map(longer).collect();
        products.extend(last.iter().cloned());
    }
    let columns = variables + products.len();
    let form =
        |draws: &mut Draws, least: f64| Affine::dense(100.0, draws.list(columns, |draws| draws.uniform(least, 1.0)));
    let ratios = draws.list(ratios, |draws| Ratio::new(form(draws, -1.0), form(draws, 0.0)));
    Problem::builder(Sense::Maximize, variables).products(products).ratios(ratios)
}
