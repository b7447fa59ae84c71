//! Assortment and location models as hyperbolic 0-1 programs, with their [fits](fit) and instance generators.
//!
//! An [`Assortment`] or a [`Location`] holds the [`Problem`](hyp_core::Problem) to solve, and explains any selection
//! in the model's own terms. This crate has no solver: [`what_if`], [`find_conflict`] and the like take one as a
//! closure, and the crate `hyp-plan` joins them to hyp's.
//!
//! ```
//! use hyp_models::{Assortment, Limit, Segment};
//!
//! let model = Assortment::builder([4.0, 6.0, 9.0])
//!     .product_names(["tea", "coffee", "cocoa"])
//!     .segment(Segment::from_weights(0.5, 1.0, [2.0, 1.0, 0.0]))
//!     .segment(Segment::from_weights(0.5, 2.0, [1.0, 1.0, 1.0]))
//!     .limit(Limit::count().at_most(2.0))
//!     .build()?;
//!
//! assert_eq!(model.problem().evaluate(&[1, 2])?.objective(), 3.375);
//! assert_eq!(model.sales(&[1, 2])?.purchase_probabilities(), [0.0, 0.375, 0.125]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alternative;
mod assortment;
mod chain;
mod check;
mod conflict;
mod conjoint;
pub mod fit;
mod frontier;
pub mod generate;
mod limit;
mod location;
mod logit;
mod measure;
mod restrictions;
mod stability;
mod what_if;

pub use alternative::{Alternative, best_by_scenario, reachable_shares};
pub use assortment::{Assortment, AssortmentBuilder, Sales, Segment};
pub use chain::{Chain, Shelf, Store};
pub use conflict::{Conflict, find_conflict};
pub use conjoint::Conjoint;
pub use frontier::{Frontier, FrontierPoint, break_tie, frontier};
pub use limit::Limit;
pub use location::{Catchment, Condensing, Decay, Location, LocationBuilder, SiteMap, Surface, Utilities};
pub use measure::{Goal, Measure, Measures};
pub use stability::{Stability, stability};
pub use what_if::{WhatIf, what_if};
