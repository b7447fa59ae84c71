//! Chooses the subset with the best weighted sum of ratios, and proves it.
//!
//! ```
//! use hyp::{Affine, Problem, Ratio, Sense, Settings, Status};
//!
//! // One customer segment: revenue times preference over the total preference, no purchase included.
//! let revenue = Ratio::new(Affine::dense(0.0, [9.0, 8.0, 3.0]), Affine::dense(1.0, [1.0, 2.0, 3.0]));
//! let problem = Problem::builder(Sense::Maximize, 3).ratio(revenue).at_most(2).build()?;
//!
//! let solution = hyp::solve(&problem, &Settings::default())?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(solution.selected(), Some(&[0][..]));
//! assert_eq!(solution.objective(), Some(4.5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod alternative;
mod conflict;
mod error;
mod exclusion;
mod explain;
mod frontier;
#[doc(hidden)]
pub mod memory;
mod method;
mod mixture;
mod settings;
mod solve;
mod sweep;
mod what_if;

pub use alternative::{Alternative, best_by_scenario, reachable_shares};
pub use conflict::{Conflict, conflict};
pub use error::Error;
pub use explain::{Explanation, explain};
pub use frontier::{Frontier, FrontierPoint, break_tie, frontier};
pub use hyp_core::{
    Affine, Budget, CancelHandle, Choice, Constraint, DenominatorRule, Detail, Literal, Objective, Problem,
    ProblemBuilder, ProblemError, Products, Progress, Ratio, RatioConstraint, RatioSum, Rational, ScenarioValue, Sense,
    Solution, Status, Stop, Violation, limits, ndarray,
};
pub use hyp_exact::{Error as ExactError, questions};
pub use hyp_grasp::Error as GraspError;
pub use hyp_milp::{Error as MilpError, Formulation, HAS_HIGHS};
pub use hyp_models::Limit;
pub use method::Method;
pub use rayon::ThreadPoolBuildError;
pub use settings::Settings;
pub use solve::{solve, top};
pub use sweep::{Sweep, sweep};
pub use what_if::{WhatIf, what_if};

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
