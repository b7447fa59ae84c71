//! What every command that solves shares: the options, the run, and the delivery of its result.

mod display;
mod options;
mod outcome;
mod progress;
mod session;
mod summary;

pub use options::{SolveOptions, budget, seconds};
pub use outcome::Outcome;
pub use session::Session;
