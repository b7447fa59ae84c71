//! Mixed-logit assortments: Şen, Atamtürk and Kaminsky (2018), and Guo et al. (2025).

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use hyp_core::{Constraint, ProblemBuilder};
use serde::Deserialize;

use crate::suites::forms::{count, logit, most};
use crate::suites::sources::{Numbers, Sources};

const SEN: &str = "https://github.com/giangph-or/CPAO";
const GUO: &str = "https://github.com/wch444/Assortment-Benchmark";

/// The products fall into so many equal groups, in their order.
const GROUPS: usize = 5;

/// A file has the numbers of products and segments, each segment's attractions, and each segment's revenues. A `hard` one
/// goes on with the segments' sizes, and a `capacity` one with the products' widths, which are returned too.
pub fn sen(sources: &Sources, file: &str, no_purchase: f64) -> Result<(ProblemBuilder, Vec<f64>)> {
    sources.read(SEN, &format!("{file}.dat"), |text| {
        let mut numbers = Numbers::new(text);
        let (products, segments) = (numbers.size()?, numbers.size()?);
        let (attractions, revenues) = (numbers.rows(segments, products)?, numbers.rows(segments, products)?);
        let sizes = if file.contains("hard") { numbers.row(segments)? } else { vec![1.0; segments] };
        let widths = numbers.row(if file.contains("capacity") { products } else { 0 })?;
        let everyone: f64 = sizes.iter().sum();
        let segment =
            |at: usize| logit(0, &attractions[at], &revenues[at], no_purchase).with_weight(sizes[at] / everyone);
        Ok((most(products, (0..segments).map(segment)), widths))
    })
}

/// The same under a limit on the total width, and on the count in each group.
pub fn sen_with_space(
    sources: &Sources,
    file: &str,
    no_purchase: f64,
    space: f64,
    each: f64,
) -> Result<ProblemBuilder> {
    let (problem, widths) = sen(sources, file, no_purchase)?;
    let size = widths.len() / GROUPS;
    let groups = (0..GROUPS).map(|group| count(group * size..(group + 1) * size).at_most(each));
    Ok(problem.constraint(Constraint::dense(widths).at_most(space)).constraints(groups))
}

#[derive(Deserialize)]
struct Shape {
    seeds: Vec<u64>,
    data: Vec<Draw>,
}

#[derive(Deserialize)]
struct Draw {
    #[serde(rename = "u")]
    attractions: Vec<Vec<f64>>,
    price: [Vec<f64>; 1],
    #[serde(rename = "v0")]
    no_purchase: Vec<f64>,
    #[serde(rename = "omega")]
    shares: Vec<f64>,
}

/// `shape` is the numbers of products and segments, as in `50_5`.
pub fn guo(sources: &Sources, shape: &str, seed: u64) -> Result<ProblemBuilder> {
    sources.read(GUO, "mmnl_unconstrained_RS2_data.json", |text| {
        let mut shapes: HashMap<String, Shape> = serde_json::from_str(text)?;
        let drawn = shapes.remove(shape).into_iter().flat_map(|shape| shape.seeds.into_iter().zip(shape.data));
        let (_, Draw { attractions, price: [prices], no_purchase, shares }) =
            drawn.into_iter().find(|draw| draw.0 == seed).with_context(|| format!("{shape} has no seed {seed}"))?;
        let fits = attractions.iter().all(|row| row.len() == prices.len())
            && [no_purchase.len(), shares.len()] == [attractions.len(); 2];
        ensure!(fits, "the lists of {shape}, seed {seed}, differ in length");
        let segment = |at: usize| logit(0, &attractions[at], &prices, no_purchase[at]).with_weight(shares[at]);
        Ok(most(prices.len(), (0..shares.len()).map(segment)))
    })
}
