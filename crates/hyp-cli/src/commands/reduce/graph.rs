//! `hyp reduce density` and `arboricity`.

use hyp_reductions::{Error, Graph, PolynomialRatio};

use super::options::{Options, resolving_gap};
use super::polynomial::deliver;
use crate::commands::densest::GraphFile;
use crate::failure::Failure;

pub fn run(
    source: &GraphFile,
    construct: fn(&Graph) -> Result<PolynomialRatio, Error>,
    label: &str,
    options: &Options,
) -> Result<(), Failure> {
    let file = source.read(&options.notes)?;
    let graph = file.graph();
    let ratio = construct(graph)?;
    let domain = ratio.domain().to_builder().variable_names(file.names()).build().map_err(Failure::input)?;
    let ratio = PolynomialRatio::new(domain, ratio.numerator().clone(), ratio.denominator().clone())?;
    // Two different quotients e/n and e'/n' differ by at least one part in e·n'.
    let gap = resolving_gap(graph.edge_count() as f64 * graph.vertex_count() as f64);
    deliver(&source.graph, &ratio, label, Some(gap), options)
}
