//! From a model to an explained decision. The `hyp` command and the Python package are faces of this crate.
//!
//! ```
//! use hyp_plan::tables::{AssortmentOptions, Input, read_assortment};
//! use hyp_plan::{Request, plan};
//!
//! let products = Input::from_bytes("products.csv", "product,revenue,all\ncocoa,9,1\ncoffee,4,2\ntea,1,3");
//! let segments = Input::from_bytes("segments.csv", "segment,share,no_purchase\nall,1,1");
//! let mut options = AssortmentOptions::default();
//! options.goals.target_share = Some(0.8);
//!
//! // The fewest products that 80% of customers buy from, and of those the pair with the most revenue.
//! let plan = plan(read_assortment(products, segments, &options)?, &Request::default())?;
//! assert_eq!(plan.solution().selected_names().unwrap(), ["cocoa", "tea"]);
//! assert!(plan.to_text().starts_with("Offer 2 of 3 products"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod estimate;
#[doc(hidden)]
pub mod figures;
mod model;
mod outcome;
mod plan;
mod request;

pub use check::{Findings, Questions, Subject, check};
pub use estimate::Estimate;
pub use hyp::{self, Error, Settings};
pub use hyp_models as models;
pub use model::Model;
pub use outcome::{Outcome, search};
pub use plan::{Layer, Plan, plan};
pub use request::{Listing, Request, Stage};

/// The readers of a planner's tables.
pub mod tables {
    pub use hyp_io::planning::*;
    pub use hyp_io::{Claim, Error, Input};
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Guide;
