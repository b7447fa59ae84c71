//! What a question and a search for a subset come to.

use hyp_core::Stop;
use num_bigint::BigUint;

/// The answer to a question whose no has a witness.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer<W> {
    /// Proved.
    Yes,
    /// Disproved by this witness.
    No(W),
    /// The budget ended first, for this reason.
    Unknown(Stop),
}

/// What a search for a subset came to.
pub(super) enum Found {
    /// The variables of these items.
    Subset(Vec<usize>),
    /// Proved: there is none.
    Nothing,
    /// The effort or the budget ran out.
    Undecided,
}

pub(super) struct Item {
    pub(super) size: BigUint,
    pub(super) variable: usize,
}
