//! Takes the selections that an enumeration could not rule out to the pool.

use crate::proof::{self, Subproblem};

/// Near ties are evaluated properly up to this number, so that a clear optimum ends with a gap of zero.
const MAX_NEAR_TIES: usize = 16;

pub(super) struct Offers<'a> {
    node: Subproblem<'a>,
    near_ties: usize,
}

impl<'a> Offers<'a> {
    pub fn new(node: Subproblem<'a>) -> Self {
        Self { node, near_ties: 0 }
    }

    /// The value that a selection must beat.
    pub fn floor(&self) -> f64 {
        self.node.pool.floor()
    }

    pub fn must_stop(&self) -> bool {
        self.node.pool.monitor().should_stop().is_some()
    }

    /// Takes a choice of free variables, by their places, with a bound on its value.
    pub fn consider(&mut self, places: impl Iterator<Item = usize>, value: f64) {
        let Subproblem { model, domain, pool, .. } = self.node;
        self.near_ties += usize::from(value <= pool.cutoff());
        if self.near_ties <= MAX_NEAR_TIES || !proof::discard(pool, model, value, || None) {
            pool.offer(
                &places.map(|place| domain.free()[place]).chain(domain.ones().iter().copied()).collect::<Vec<_>>(),
            );
        }
    }
}
