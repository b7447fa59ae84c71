//! Solves apart the parts of a problem that share no ratio and no constraint.

mod counted;
mod free;
mod split;

pub(crate) use counted::CountedParts;
pub(crate) use free::fix_all_but_largest;
