//! Assortment and location models, and instance generators, as hyperbolic 0-1 programs.
//!
//! An [`Assortment`] or a [`Location`] holds the [`Problem`](hyp_core::Problem) to solve, and explains any selection
//! in the model's own terms. This crate has no solver: [`what_if`] and [`find_conflict`] take one as a closure.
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

mod assortment;
mod check;
mod conflict;
mod deadline;
pub mod generate;
mod limit;
mod location;
mod logit;
mod what_if;

pub use assortment::{Assortment, AssortmentBuilder, Sales, Segment};
pub use conflict::{Conflict, find_conflict};
pub use limit::Limit;
pub use location::{Catchment, Condensing, Decay, Location, LocationBuilder, SiteMap, Surface, Utilities};
pub use what_if::{WhatIf, what_if};
