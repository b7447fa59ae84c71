//! Brings a problem to one form, and finds what its constraints mean: groups, counts, links, products and blocks.
//!
//! Only the coefficients decide. Each fact holds for every feasible selection, tolerance included, so a proof may rest
//! on it. This crate serves `hyp-exact` and `hyp-grasp`. It is no public interface, and may change in any release.
#![doc(hidden)]

mod big_m;
mod blocks;
mod cliques;
mod counts;
mod groups;
mod lattice;
mod links;
mod part;
mod presolve;
pub mod rounding;
mod row;
mod sets;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use hyp_core::Problem;

pub use blocks::{Block, Blocks};
pub use groups::Group;
pub use lattice::Lattice;
pub use links::{Link, Product};
pub use part::{Part, PartSearch};
pub use presolve::{Penalties, Presolved};
pub use row::Row;
pub use sets::DisjointSets;

/// What the constraints of one problem imply.
#[derive(Debug)]
pub struct Structure {
    /// The constraints, with pairs merged into cliques and bundled links taken apart. A limit on one ratio is a row too.
    pub rows: Vec<Row>,
    /// The ratio constraints that are no rows, ascending.
    pub curved: Vec<usize>,
    /// The cardinality range, narrowed by what the rows imply. It is empty if they contradict it.
    pub counts: RangeInclusive<usize>,
    /// Disjoint. Where groups overlap, these are the ones whose options are most alike.
    pub groups: Vec<Group>,
    /// By follower.
    pub links: Vec<Link>,
    pub products: Vec<Product>,
    pub blocks: Option<Blocks>,
}

impl Structure {
    /// Takes time in step with the nonzeros, and none to speak of if there is no constraint.
    pub fn of(problem: &Problem) -> Self {
        let variables = problem.variables();
        let mut rows: Vec<Row> = problem.constraints().iter().map(Row::from_constraint).collect();
        let mut curved = Vec::new();
        for (index, constraint) in problem.ratio_constraints().iter().enumerate() {
            match constraint.cleared(problem.denominator_rule()) {
                Some(cleared) => rows.extend(cleared.iter().map(Row::from_constraint)),
                None => curved.push(index),
            }
        }
        if rows.is_empty() {
            let counts = problem.cardinality();
            return Self {
                rows,
                curved,
                counts,
                groups: Vec::new(),
                links: Vec::new(),
                products: Vec::new(),
                blocks: None,
            };
        }
        cliques::merge_exclusions(&mut rows, variables);
        let links = links::take_apart(&mut rows);
        Self {
            counts: counts::implied(&rows, variables, problem.cardinality()),
            groups: groups::disjoint(problem, &rows),
            products: links::products(&rows, &links),
            // A sum under a limit ties all its blocks together.
            blocks: curved.is_empty().then(|| Blocks::find(problem, &rows)).flatten(),
            curved,
            links,
            rows,
        }
    }
}
