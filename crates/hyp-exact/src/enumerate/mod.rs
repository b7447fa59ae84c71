//! Tries every selection of a small node, several per instruction.
//!
//! The free variables are split in two. A table holds every sum over the inner ones, and each choice of the outer ones
//! is then one pass over that table. Larger nodes go through the [`sieve`].

mod scan;
mod sieve;
mod sums;

use hyp_core::Monitor;
use hyp_simd::PADDING;

use crate::domain::Domain;
use crate::linear::Polytope;
use crate::model::{Model, Term};
use crate::pool::Pool;
use crate::proof::{self, Site};
use sieve::Sieve;
use sums::Sums;

/// More variables than this never fit a node's budget.
const MAX_VARIABLES: usize = 63;
const MAX_INNER_VARIABLES: usize = 12;

/// Keeps the table in a core's own cache.
const MAX_TABLE_ENTRIES: usize = 1 << 16;

/// Near ties are evaluated properly up to this number, so that a clear optimum ends with a gap of zero.
const MAX_NEAR_TIES: usize = 16;

/// Where the bound is loose, a node is enumerated if that takes at most this many vector operations.
const LOOSE_COST: f64 = 2e7;

/// A whole problem at this cost is done before a heuristic and a bound would be.
const QUICK_COST: f64 = 2e6;

#[derive(Default)]
pub(crate) struct Enumeration {
    sums: Sums,
    sieve: Sieve,
}

/// How many variables go in the table.
fn inner_variables(free: usize, forms: usize) -> usize {
    let fitting = (MAX_TABLE_ENTRIES / forms).max(PADDING).ilog2() as usize;
    (free / 2 + 3).min(free).min(MAX_INNER_VARIABLES).min(fitting)
}

fn form_count(model: &Model, polytope: &Polytope) -> usize {
    1 + polytope.constraints().len() + 2 * model.terms.len()
}

fn subsets(variables: usize, fewest: usize, most: usize) -> f64 {
    let binomials = (0..=most.min(variables)).scan(1.0, move |count, size| {
        Some(std::mem::replace(count, *count * (variables - size) as f64 / (size + 1) as f64))
    });
    binomials.skip(fewest).sum()
}

/// Roughly the vector operations that enumerating the loaded node takes.
pub(crate) fn cost(model: &Model, polytope: &Polytope) -> f64 {
    let (free, forms) = (polytope.variables, form_count(model, polytope));
    if free > MAX_VARIABLES {
        return f64::INFINITY;
    }
    let inner = inner_variables(free, forms);
    let passes = subsets(free - inner, polytope.fewest.saturating_sub(inner), polytope.most);
    let per_form =
        subsets(free, polytope.fewest, polytope.most) / PADDING as f64 + 4.0 * passes + f64::from(1 << inner) + 30.0;
    forms as f64 * per_form + model.entries as f64
}

/// Offers a choice of free variables, given as bits with a bound on its value.
fn considering(Site { model, domain, pool, .. }: Site<'_>) -> impl FnMut(u64, f64) {
    let mut near_ties = 0;
    move |bits, value| {
        near_ties += usize::from(value <= pool.cutoff());
        if near_ties > MAX_NEAR_TIES && proof::discard(pool, model, value, || None) {
            return;
        }
        let chosen = domain.free().iter().enumerate().filter(|(place, _)| bits >> place & 1 == 1);
        pool.offer(&chosen.map(|(_, &variable)| variable).chain(domain.ones().iter().copied()).collect::<Vec<_>>());
    }
}

/// In tests, checks that a finished enumeration has offered all that it should.
fn audited(_site: Site<'_>, is_done: bool) -> bool {
    #[cfg(test)]
    if let Some(audit) = _site.pool.audit.as_ref().filter(|_| is_done) {
        audit.check_offered(_site.model, _site.domain, _site.pool.cutoff().max(_site.pool.floor()));
    }
    is_done
}

/// Enumerates a whole problem with signed denominators, if it is small. Says whether it finished.
pub(crate) fn if_quick(model: &Model, root: &Domain, pool: &Pool<'_>) -> bool {
    let is_signed = |term: &Term| !term.is_always_positive && term.denominators().any(|value| value < 0.0);
    root.free().len() <= MAX_VARIABLES && model.terms.iter().any(is_signed) && {
        let mut polytope = Polytope::default();
        polytope.load(model, root);
        Enumeration::default().run_within(Site { model, domain: root, polytope: &polytope, pool }, QUICK_COST)
    }
}

impl Enumeration {
    /// Offers every selection of the node that may beat the cutoff. Says whether it finished.
    pub fn run(&mut self, site: Site<'_>) -> bool {
        let Site { model, domain, polytope, pool } = site;
        let inner = inner_variables(polytope.variables, form_count(model, polytope));
        self.sums.load(model, domain, polytope, inner);
        let mut visit = scan::Visit { pool, consider: &mut considering(site) };
        audited(site, self.for_each_outer_choice(polytope, inner, pool.monitor(), &mut visit))
    }

    /// The same for a node whose bound is loose. It does not start on one that is too large.
    pub fn run_if_loose(&mut self, site: Site<'_>) -> bool {
        self.run_within(site, LOOSE_COST)
    }

    fn run_within(&mut self, site: Site<'_>, most: f64) -> bool {
        let plain = cost(site.model, site.polytope);
        let allowance = plain.min(most);
        if self.sieve.load(site) && self.sieve.cost(site.polytope) < allowance && self.sift(site, allowance) {
            return true;
        }
        if plain > most {
            return false;
        }
        self.sieve.note_passed_over();
        self.run(site)
    }

    fn sift(&mut self, site: Site<'_>, allowance: f64) -> bool {
        let mut visit = scan::Visit { pool: site.pool, consider: &mut considering(site) };
        audited(site, self.sieve.run(site.polytope, allowance, &mut visit).is_some())
    }

    /// For tests, whose nodes are too small for the sieve to pay. Says whether it applies, and has finished.
    #[cfg(test)]
    pub fn force_sieve(&mut self, site: Site<'_>) -> bool {
        self.sieve.load(site) && self.sift(site, f64::INFINITY)
    }

    /// Depth first, each choice extending its parent by a later variable.
    fn for_each_outer_choice(
        &mut self,
        polytope: &Polytope,
        inner: usize,
        monitor: &Monitor,
        visit: &mut scan::Visit<'_>,
    ) -> bool {
        let (mut chosen, mut next) = (0u64, inner);
        for pass in 0usize.. {
            let depth = chosen.count_ones() as usize;
            if depth + inner >= polytope.fewest {
                let sizes = polytope.fewest.saturating_sub(depth)..=(polytope.most - depth).min(inner);
                if !scan::scan(&self.sums, depth, self.sums.entries_of_sizes(sizes), chosen, visit) {
                    return false;
                }
            }
            if pass % 64 == 63 && monitor.should_stop().is_some() {
                return false;
            }
            loop {
                let depth = chosen.count_ones() as usize;
                let can_reach_fewest = depth + inner + (polytope.variables - next) >= polytope.fewest;
                if next < polytope.variables && depth < polytope.most && can_reach_fewest {
                    self.sums.descend(depth, next);
                    chosen |= 1 << next;
                    next += 1;
                    break;
                }
                let Some(last) = chosen.checked_ilog2() else { return true };
                chosen ^= 1 << last;
                next = last as usize + 1;
            }
        }
        true
    }
}
