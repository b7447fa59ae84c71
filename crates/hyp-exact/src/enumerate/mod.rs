//! Tries every selection of a node, several per instruction.
//!
//! The free variables are split in two. A table holds every sum over the inner ones, and each choice of the outer ones
//! is then one pass over that table. Larger nodes go through the [`sieve`].

mod counting;
mod exhaustion;
mod node;
mod offers;
mod scan;
mod sieve;
mod sums;
mod walk;

pub(crate) use counting::cost;
pub(crate) use exhaustion::Exhaustion;
pub(crate) use node::{Enumeration, if_quick};
