//! The public families, from their sources' own files.

mod assortments;
mod features;
mod minlplib;
mod sites;

pub use assortments::{guo, sen, sen_with_space};
pub use features::features;
pub use minlplib::{queues, stockcycle};
pub use sites::{Gravity, capture};
