//! Discards in the tree over products, whose nodes are no more than fixings and a range of counts.

use hyp_core::Literal;

use crate::pool::Pool;

/// The selections that make some literals true, and have a size within a range.
#[derive(Clone, Copy)]
#[cfg_attr(not(test), expect(dead_code, reason = "only the audit reads it"))]
pub(crate) struct Region<'a> {
    pub trail: &'a [Literal],
    pub also: Option<Literal>,
    pub counts: (usize, usize),
}

/// Discards the region if a bound on its feasible selections is low enough, and says whether it has.
#[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads it"))]
pub(crate) fn discard_region(pool: &Pool<'_>, region: Region<'_>, bound: f64) -> bool {
    // The audit checks each bound, and not only those that discard.
    #[cfg(test)]
    pool.audit.iter().for_each(|audit| audit.check_region(region, bound, false));
    let is_low = bound <= pool.cutoff();
    if is_low {
        pool.note_discarded(bound);
    }
    is_low
}

/// Discards a region whose feasible selections have been offered, or are worth no more than `bound`.
#[cfg_attr(not(test), expect(unused_variables, reason = "only the audit reads it"))]
pub(crate) fn discard_offered(pool: &Pool<'_>, region: Region<'_>, bound: f64) {
    #[cfg(test)]
    pool.audit.iter().for_each(|audit| audit.check_region(region, bound.min(pool.cutoff()), true));
    pool.note_discarded(bound);
}
