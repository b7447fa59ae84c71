//! Assortment and location models as hyperbolic 0-1 programs, with their [fits](fit) and instance generators.
//!
//! An [`Assortment`] or a [`Location`] holds the [`Problem`](hyp_core::Problem) to solve, and explains any selection
//! in the model's own terms. This crate has no solver and reads no file. The crate `hyp-plan` joins it to both.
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

#![warn(unnameable_types)]

mod assortment;
mod chain;
mod check;
mod conjoint;
pub mod fit;
pub mod generate;
mod limit;
mod location;
mod logit;
mod measure;
mod restrictions;

pub use assortment::{Assortment, AssortmentBuilder, Sales, Segment};
pub use chain::{Chain, Shelf, Store};
pub use conjoint::{Conjoint, LineSearch, Rival, Shortlist, Tastes};
pub use hyp_core;
pub use limit::Limit;
pub use location::{Catchment, Condensing, Decay, Distances, Location, LocationBuilder, Sites, Utilities};
pub use measure::{Goal, Measure, Measures};
