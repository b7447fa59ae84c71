//! What `hyp assort` and `hyp locate` share.

mod files;
mod rules;
mod run;

pub use files::{SaveOptions, TableOptions};
pub use rules::{RuleOptions, amount};
pub use run::Run;
