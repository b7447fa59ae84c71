//! Parallel GRASP heuristics for multiple-ratio hyperbolic 0-1 programs.
//!
//! [`Variant::Paper`] is Algorithms 1 to 3 of Prokopyev, Meneses, Oliveira and Pardalos, "On multiple-ratio hyperbolic
//! 0-1 programming problems" (2005). [`Variant::Tuned`] adds tabu search, penalties, path relinking and
//! moves that follow groups and links. Restarts run
//! in the caller's rayon pool, and a seed and a number of restarts give the same result at any thread count.
//!
//! ```
//! use hyp_grasp::hyp_core::{Affine, Problem, Ratio, Sense};
//! use hyp_grasp::{Settings, solve};
//!
//! let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
//! let problem = Problem::builder(Sense::Minimize, 4).ratio(ratio).build()?;
//!
//! let solution = solve(&problem, &Settings::default().with_seed(7).with_restarts(10))?;
//! assert_eq!(solution.selected(), Some(&[1][..]));
//! assert_eq!(solution.objective(), Some(0.1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod elite;
mod moves;
mod outcome;
mod paper;
mod products;
mod repair;
mod restart;
mod sample;
mod search;
mod settings;
mod solve;
mod stall;
mod start;
mod structured;
mod tested;
mod tuned;

pub use hyp_core;
pub use search::Search;
pub use settings::{Settings, Variant};
pub use solve::{Error, solve};
#[doc(hidden)]
pub use start::offer_start;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct Guide;
