//! Brings a problem to one form, and finds what its constraints mean: followers, groups, counts, links and blocks.
//!
//! Only the coefficients decide. Each fact holds for every feasible selection, tolerance included, so a proof may rest
//! on it. This crate serves `hyp-exact` and `hyp-grasp`. It is no public interface, and may change in any release.
#![doc(hidden)]

mod big_m;
mod blocks;
mod cliques;
mod counts;
mod followers;
mod fractions;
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

use hyp_core::{Monitor, Problem};

pub use blocks::{Block, Blocks};
pub use followers::suits_products;
pub use fractions::{Entry, Fraction, Side, Sides};
pub use groups::Group;
pub use lattice::Lattice;
pub use links::Link;
pub use part::{Part, PartSearch};
pub use presolve::{Penalties, Presolved};
pub use row::Row;
pub use sets::DisjointSets;

/// The clock is read after so many rows.
const ROWS_PER_CHECK: usize = 1 << 12;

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
    pub blocks: Option<Blocks>,
}

impl Structure {
    /// For a problem without products. It takes time in step with the nonzeros, and none to speak of if there is no constraint.
    pub fn of(problem: &Problem) -> Self {
        Self::find(problem, &|| true).expect("only a stop abandons it")
    }

    /// The same for the monitor's problem, or `None` if that is large and the solve must stop first.
    pub fn in_time(monitor: &Monitor) -> Option<Self> {
        let is_small = monitor.problem().constraints().len() <= ROWS_PER_CHECK;
        Self::find(monitor.problem(), &|| is_small || monitor.should_stop().is_none())
    }

    fn find(problem: &Problem, goes_on: &dyn Fn() -> bool) -> Option<Self> {
        let (variables, mut rows) = (problem.variables(), Vec::with_capacity(problem.constraints().len()));
        for constraints in problem.constraints().chunks(ROWS_PER_CHECK) {
            goes_on().then_some(())?;
            rows.extend(constraints.iter().map(Row::from_constraint));
        }
        let mut curved = Vec::new();
        for (index, constraint) in problem.ratio_constraints().iter().enumerate() {
            match constraint.cleared(problem.denominator_rule()) {
                Some(cleared) => rows.extend(cleared.iter().map(Row::from_constraint)),
                None => curved.push(index),
            }
        }
        if rows.is_empty() {
            let counts = problem.cardinality();
            return Some(Self { rows, curved, counts, groups: Vec::new(), links: Vec::new(), blocks: None });
        }
        cliques::merge_exclusions(&mut rows, variables);
        let links = goes_on().then(|| links::take_apart(&mut rows))?;
        let counts = goes_on().then(|| counts::implied(&rows, variables, problem.cardinality()))?;
        let groups = goes_on().then(|| groups::disjoint(problem, &rows))?;
        // A sum under a limit ties all its blocks together.
        let blocks = curved.is_empty().then(|| Blocks::find(problem, &rows, goes_on)).flatten();
        goes_on().then_some(Self { rows, curved, counts, groups, links, blocks })
    }
}
