//! What every command that solves shares: the options, the run, and the delivery of its result.

mod display;
mod options;
mod progress;
mod session;

pub use hyp_plan::Outcome;
pub use options::{SolveOptions, budget, seconds};
pub use progress::{showing, while_reading};
pub use session::Session;
