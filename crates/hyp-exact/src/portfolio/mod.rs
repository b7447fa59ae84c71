//! The one place that chooses among the bounds.
//!
//! The *leader* is the most special bound that the problem fits, and starts at the root. None is always the tightest, so the
//! others that fit *challenge* it now and then, on a node that it has left open. One that closes enough more of the gap, or as
//! much for far less work, takes over that node's subtree, where it may be challenged in turn.

mod candidates;
mod challenge;
mod erased;
mod leader;

pub(crate) use candidates::Candidates;
pub(crate) use challenge::Portfolio;
pub(crate) use erased::AnyState;
#[cfg(test)]
pub(crate) use leader::BY_PREFERENCE;
