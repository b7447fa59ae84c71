//! From (3) to a constrained single ratio (2), with a binary variable for each product.

use std::collections::HashSet;

use hyp_core::limits::MAX_CONSTRAINTS;
use hyp_core::{Affine, Constraint, Problem, Ratio};

use super::{Polynomial, PolynomialRatio};
use crate::Error;

pub(super) fn problem(source: &PolynomialRatio) -> Result<Problem, Error> {
    let PolynomialRatio { domain, numerator, denominator } = source;
    let variables = domain.variables();
    let mut products: Vec<&[usize]> =
        numerator.terms().chain(denominator.terms()).map(|(_, factors)| factors).filter(|f| f.len() > 1).collect();
    products.sort();
    products.dedup();
    let rows = products.iter().map(|factors| factors.len() + 1).sum();
    Error::check_size("the constraints that tie products to their factors", rows, MAX_CONSTRAINTS)?;

    let linear = |polynomial: &Polynomial| {
        let constant = polynomial.terms().find(|(_, factors)| factors.is_empty()).map_or(0.0, |(value, _)| value);
        let terms = polynomial.terms().filter_map(|(coefficient, factors)| match factors {
            [] => None,
            [variable] => Some((*variable, coefficient)),
            _ => Some((variables + products.partition_point(|&product| product < factors), coefficient)),
        });
        Affine::sparse(constant, terms)
    };
    let mut builder = Problem::builder(domain.sense(), variables + products.len())
        .ratio(Ratio::new(linear(numerator), linear(denominator)))
        .denominator_rule(domain.denominator_rule())
        .constraints(domain.constraints().iter().map(widened))
        .constraints(cardinality_rows(domain))
        .constraints(products.iter().enumerate().flat_map(|(index, factors)| product_rows(variables + index, factors)));
    if let Some(name) = domain.name() {
        builder = builder.name(name);
    }
    if let Some(names) = domain.variable_names() {
        builder = builder.variable_names(with_product_names(names, &products));
    }
    Ok(builder.build()?)
}

/// `y ≤ x_i` for each factor, and `y ≥ Σ x_i − (k − 1)`.
fn product_rows(product: usize, factors: &[usize]) -> impl Iterator<Item = Constraint> {
    let all = Constraint::sparse(factors.iter().map(|&factor| (factor, 1.0)).chain([(product, -1.0)]));
    let each = move |&factor| Constraint::sparse([(factor, -1.0), (product, 1.0)]).at_most(0.0);
    factors.iter().map(each).chain([all.at_most((factors.len() - 1) as f64)])
}

/// The cardinality range counts the source's variables only, so it becomes linear constraints.
fn cardinality_rows(domain: &Problem) -> impl Iterator<Item = Constraint> {
    let (least, most) = domain.cardinality().into_inner();
    let count = || Constraint::sparse((0..domain.variables()).map(|variable| (variable, 1.0)));
    let lower = (least > 0).then(|| count().at_least(least as f64));
    lower.into_iter().chain((most < domain.variables()).then(|| count().at_most(most as f64)))
}

/// The same constraint stored sparse, which fits any number of variables.
fn widened(constraint: &Constraint) -> Constraint {
    let row = Constraint::sparse(constraint.coefficients().terms());
    let row = constraint.min().into_iter().fold(row, Constraint::at_least);
    let row = constraint.max().into_iter().fold(row, Constraint::at_most);
    constraint.name().into_iter().fold(row, Constraint::with_name)
}

/// Names a product `a*b`, with its number added if that is taken.
fn with_product_names(names: &[String], products: &[&[usize]]) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let product_names = products.iter().enumerate().map(|(index, factors)| {
        let mut name = factors.iter().map(|&factor| names[factor].as_str()).collect::<Vec<_>>().join("*");
        while !taken.insert(name.clone()) {
            name = format!("{name}#{index}");
        }
        name
    });
    names.iter().cloned().chain(product_names).collect()
}
