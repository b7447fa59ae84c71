//! Problems, solutions and reference evaluation for multiple-ratio hyperbolic 0-1 programs.
//!
//! A [`Problem`] asks for the binary `x` that maximises or minimises
//! `Σ_j w_j (a_j0 + Σ_i a_ji x_i) / (b_j0 + Σ_i b_ji x_i)` under a cardinality range and linear constraints.
//! Such sums may also be [limited](RatioConstraint), and the [`Objective`] may be the worst of several. Any coefficient
//! may belong to a [product](ProblemBuilder::products) of variables.
//!
//! ```
//! use hyp_core::{Affine, Problem, Ratio, Sense};
//!
//! let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
//! let problem = Problem::builder(Sense::Minimize, 4).ratio(ratio).at_most(2).build()?;
//!
//! assert_eq!(problem.evaluate(&[1])?.objective(), 0.1);
//! assert_eq!(problem.evaluate_exact(&[1])?.to_string(), "1/10");
//! assert!(problem.evaluate(&[0, 1, 2]).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod affine;
mod budget;
mod builder;
mod choice;
mod cleared;
mod compare;
mod constraint;
mod error;
mod evaluate;
mod feasibility;
#[doc(hidden)]
pub mod internal;
pub mod limits;
mod linearised;
mod monitor;
mod objective;
mod point;
mod problem;
mod products;
mod progress;
mod ratio;
mod ratio_constraint;
mod rational;
mod solution;
mod validate;
mod wire;

pub use affine::Affine;
pub use budget::{Budget, CancelHandle};
pub use builder::ProblemBuilder;
pub use choice::Choice;
pub use constraint::Constraint;
pub use error::{ProblemError, Violation};
#[doc(hidden)]
pub use monitor::Monitor;
pub use ndarray;
pub use objective::{Objective, RatioSum};
pub use problem::{DenominatorRule, Problem, Sense};
pub use products::{Literal, Products};
pub use progress::Progress;
pub use ratio::Ratio;
pub use ratio_constraint::RatioConstraint;
pub use rational::Rational;
pub use solution::{Detail, ScenarioValue, Solution, Status, Stop};
