//! Simplifies the problem before the search.
//!
//! Merging and linearising keep every selection's value. The other rules drop selections that are no better than one
//! that they keep, and read the original coefficients, which carry no rounding.

mod components;
mod dominance;
mod merge;
mod monotone;
mod one_hot;

use crate::domain::{Domain, Empty};
use crate::model::{Dominance, Model};
use crate::pool::Pool;
use crate::techniques::Techniques;

/// Returns the root of the search. If the monitor says stop, it returns early with what it has.
pub(crate) fn presolve(model: &mut Model, pool: &Pool<'_>, techniques: Techniques) -> Result<Domain, Empty> {
    let _span = tracing::debug_span!("presolve").entered();
    let monitor = pool.monitor();
    let has_time = || monitor.should_stop().is_none();
    let mut root = Domain::new(model);
    if techniques.one_hot {
        one_hot::linearise(model);
    }
    if techniques.merge && has_time() {
        merge::merge_proportional(model);
    }
    root.propagate(model)?;
    if techniques.monotone && has_time() {
        monotone::fix(monitor, &mut root)?;
        root.propagate(model)?;
    }
    if techniques.components && has_time() {
        components::fix_all_but_largest(pool, &mut root, techniques)?;
        root.propagate(model)?;
    }
    if techniques.dominance && has_time() {
        model.dominance = Dominance { chains: dominance::chains(monitor, &root), most_inversions: pool.capacity() - 1 };
    }
    root.take_log();
    tracing::debug!(free = root.free().len(), ratios = model.terms.len(), chains = model.dominance.chains.len());
    Ok(root)
}

/// One step of a fast hash, used only to find candidates that are then compared in full.
fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
