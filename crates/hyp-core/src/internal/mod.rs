//! What several of hyp's crates need. It is no public interface, and may change in any release.

mod deadline;
pub mod decimal;
pub mod figures;
mod known;
pub mod memory;
mod printable;
mod selection;
mod sum;

pub use deadline::Deadline;
pub use known::Known;
pub use printable::{is_unseen, printable};
pub use selection::Selection;
pub use sum::CompensatedSum;
