//! Proves optimality for multiple-ratio hyperbolic 0-1 programs by presolve and branch and bound.
//!
//! It needs no external solver, and runs in the caller's rayon pool.
//!
//! ```
//! use hyp_exact::hyp_core::{Affine, Problem, Ratio, Sense, Status};
//!
//! let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
//! let problem = Problem::builder(Sense::Minimize, 4).ratio(ratio).build()?;
//!
//! let solution = hyp_exact::solve(&problem, &hyp_exact::Settings::default())?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(solution.selected(), Some(&[1][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod bounder;
mod bounds;
mod domain;
mod enumerate;
mod error;
mod excerpt;
mod linear;
mod master;
mod mixing;
mod model;
mod outcome;
mod parameters;
mod parts;
mod pool;
mod portfolio;
mod products;
mod proof;
pub mod questions;
mod reductions;
mod rounding;
mod schedule;
mod search;
mod settings;
mod solver;
#[cfg(test)]
mod soundness;
mod tree;

use std::sync::Arc;

use hyp_core::{Monitor, Problem, Solution};

pub use error::Error;
pub use hyp_core;
#[doc(hidden)]
pub use outcome::Outcome;
#[doc(hidden)]
pub use parameters::{Parameters, Technique};
pub use settings::Settings;
#[doc(hidden)]
pub use solver::Solver;

/// Returns a proved optimum or, if the budget ends first, the best selection found with a true bound.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    let monitor = Arc::new(Monitor::new(problem, &settings.budget));
    Ok(settings.solver(&monitor)?.run()?.best(&monitor, "exact", 0))
}

/// Returns the `count` best distinct selections, best first, or one `infeasible` or `unknown` solution if there are none.
///
/// The status and bound of each speak of the selections that are not listed before it.
pub fn top(problem: &Problem, count: usize, settings: &Settings) -> Result<Vec<Solution>, Error> {
    let monitor = Arc::new(Monitor::new(problem, &settings.budget));
    Ok(settings.solver(&monitor)?.keep(count).run()?.ranked(&monitor, "exact", 0))
}
