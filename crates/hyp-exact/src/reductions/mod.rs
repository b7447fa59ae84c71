//! Simplifies the model at the root.
//!
//! Merging and linearising keep every selection's value. The other rules drop selections that are no better than one
//! that they keep, and read the original coefficients, which carry no rounding.

mod dominance;
mod hash;
mod merge;
mod monotone;
mod one_hot;

use crate::domain::{Domain, Empty};
use crate::model::{Dominance, Model};
use crate::outcome::Subsolver;
use crate::parameters::Technique;
use crate::parts;
use crate::pool::Pool;

/// Returns the root of the search. If the monitor says stop, it returns early with what it has.
pub(crate) fn reduce(model: &mut Model, pool: &Pool<'_>, subsolve: Subsolver) -> Result<Domain, Empty> {
    let _span = tracing::debug_span!("reductions").entered();
    let (monitor, parameters) = (pool.monitor(), model.parameters);
    let uses = |technique| parameters.uses(technique) && monitor.should_stop().is_none();
    let mut root = Domain::new(model);
    if uses(Technique::OneChoice) {
        one_hot::linearise(model);
    }
    if uses(Technique::Merging) {
        merge::merge_proportional(model);
    }
    root.propagate(model)?;
    if uses(Technique::Monotone) {
        monotone::fix(monitor, &mut root)?;
        root.propagate(model)?;
    }
    if uses(Technique::Parts) {
        parts::fix_all_but_largest(pool, &mut root, parameters, subsolve)?;
        root.propagate(model)?;
    }
    if uses(Technique::Dominance) {
        model.dominance = Dominance { chains: dominance::chains(monitor, &root), most_inversions: pool.capacity() - 1 };
    }
    root.take_log();
    tracing::debug!(free = root.free().len(), ratios = model.terms.len(), chains = model.dominance.chains.len());
    Ok(root)
}
