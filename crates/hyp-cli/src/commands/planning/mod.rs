//! What the planning and fitting commands share.

mod data;
mod files;
mod goals;
mod rules;
mod run;

pub use data::{Coordinates, DecayKind, ScaleOptions};
pub use files::{Outputs, SaveOptions, TableOptions};
pub use goals::GoalOptions;
pub use rules::{RuleOptions, amount, total};
pub use run::Run;
