//! Branch and bound over the variables of a problem with products, which get no variables or rows of their own.
//!
//! A node is bounded term by term, and a ratio of quadratic forms by a sum of squares too. A small one is enumerated.

mod fixings;
mod forms;
mod node;
mod quadratic;
mod tables;
mod termwise;
mod tree;

pub(crate) use tree::ProductTree;
