//! Models as text: the `.hyp` format.
//!
//! `token` reads words and numbers, `expression` sums and products, `declaration` what names the variables, and `statement`
//! the lines. They hand what they find to `algebra`, which multiplies out, and to `draft`, which gathers the problem.
//! `nl` hands them what it finds in AMPL's format.

mod algebra;
mod declaration;
mod draft;
mod expression;
mod fault;
mod linear;
mod monomials;
pub mod nl;
mod other_formats;
mod rational;
mod read;
mod slips;
mod statement;
mod token;
mod variables;
mod worst_case;
mod write;

pub(crate) use read::{read_model, read_polynomial_model};
pub use write::write_model;
