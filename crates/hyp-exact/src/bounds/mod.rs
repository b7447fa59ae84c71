//! Upper bounds on a node, each a family of linear majorants.

mod blocks;
mod bound;
mod boxes;
mod capture;
mod chords;
mod columns;
mod cone;
mod cuts;
mod decomposition;
mod linear;
mod range;
mod revenue;
mod single_ratio;
mod strong_branching;
mod subgradient;

pub(crate) use blocks::Blocks;
pub(crate) use bound::{Advice, Bound, Split, State};
pub(crate) use boxes::Boxes;
pub(crate) use capture::{Capture, customer};
pub(crate) use chords::Chords;
pub(crate) use columns::{Columns, suits_dense_storage};
pub(crate) use cone::{Cone, Diagonal, may_split_shortfalls};
pub(crate) use cuts::{Cuts, SideCuts};
pub(crate) use decomposition::Decomposition;
pub(crate) use linear::Linear;
pub(crate) use range::{Ranges, has_ceiling};
pub(crate) use revenue::{Revenue, Sparse, is_rising};
pub(crate) use single_ratio::SingleRatio;
