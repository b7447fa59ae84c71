//! Enumerates one node, by the table or by the sieve.

use super::counting::cost;
use super::offers::Offers;
use super::scan::Scan;
use super::sieve::Sieve;
use super::sums::Sums;
use crate::domain::Domain;
use crate::linear::Polytope;
use crate::model::{Model, Term};
use crate::parameters::Technique;
use crate::pool::Pool;
use crate::proof::{self, Subproblem};

/// Where the bound is loose, a node is enumerated if that takes at most this work.
const LOOSE_WORK: f64 = 2e7;

/// A whole problem at this cost is done before a heuristic and a bound would be.
const QUICK_WORK: f64 = 2e6;

/// One thread's tables.
#[derive(Default)]
pub(crate) struct Enumeration {
    sums: Sums,
    sieve: Sieve,
}

/// Enumerates a whole problem with signed denominators, if it is small. Says whether it finished.
pub(crate) fn if_quick(model: &Model, root: &Domain, pool: &Pool<'_>) -> bool {
    let is_signed = |term: &Term| !term.is_always_positive && term.denominators().any(|value| value < 0.0);
    model.parameters.uses(Technique::Enumeration) && model.objective_terms().any(is_signed) && {
        let mut polytope = Polytope::default();
        polytope.load(model, root);
        Enumeration::default().run_within(Subproblem { model, domain: root, polytope: &polytope, pool }, QUICK_WORK)
    }
}

impl Enumeration {
    /// Offers every selection of the node that may beat the cutoff. Says whether it finished.
    pub fn run(&mut self, node: Subproblem<'_>) -> bool {
        node.pool.add_work(cost(node.model, node.polytope));
        self.sums.load(node);
        let mut scan = Scan::new(&self.sums, Offers::new(node));
        let is_done = self.sums.walk.visit(|| node.pool.monitor().should_stop().is_none(), |outer| scan.pass(outer));
        is_done && proof::discard_enumerated(node)
    }

    /// The same for a node whose bound is loose. It does not start on one that is too large.
    pub fn run_if_loose(&mut self, node: Subproblem<'_>) -> bool {
        self.run_within(node, LOOSE_WORK)
    }

    fn run_within(&mut self, node: Subproblem<'_>, most: f64) -> bool {
        let plain = cost(node.model, node.polytope);
        let allowance = plain.min(most);
        if self.sieve.load(node) && self.sieve.cost(node.polytope) < allowance && self.sift(node, allowance) {
            return true;
        }
        if plain > most {
            return false;
        }
        self.sieve.note_passed_over();
        self.run(node)
    }

    fn sift(&mut self, node: Subproblem<'_>, allowance: f64) -> bool {
        node.pool.add_work(self.sieve.cost(node.polytope));
        self.sieve.run(node.polytope, allowance, &mut Offers::new(node)).is_some() && proof::discard_enumerated(node)
    }

    /// For tests, whose nodes are too small for the sieve to pay. Says whether it applies, and has finished.
    #[cfg(test)]
    pub fn force_sieve(&mut self, node: Subproblem<'_>) -> bool {
        self.sieve.load(node) && self.sift(node, f64::INFINITY)
    }
}
