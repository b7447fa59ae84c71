//! The selections of a node, and the ratios on them.

mod errors;
mod fixings;
mod residual;
mod slab;

pub(crate) use errors::SumErrors;
pub(crate) use fixings::{Domain, Empty};
pub(crate) use residual::Residual;
pub(crate) use slab::Slab;
