//! Models as text: the `.hyp` format.
//!
//! `token` reads words and numbers, `expression` sums and products, and `statement` the lines. They hand what they
//! find to `algebra`, which multiplies out, and to `draft`, which gathers the problem.

mod algebra;
mod cases;
mod draft;
mod expression;
mod fault;
mod monomials;
mod slips;
mod statement;
mod token;
mod variables;
mod write;

pub(crate) use statement::{parse, parse_polynomial};
pub use write::write_model;
