//! From a planner's question to an explained decision. The `hyp` command and the Python package are faces of this crate.
//!
//! Each question is one request: [`Assort`], [`Locate`], [`Conjoint`], [`FitSales`] or [`FitVisits`]. Its fields are the
//! command's options and Python's keywords.
//!
//! ```
//! use hyp_plan::tables::Source;
//! use hyp_plan::{Assort, Question, Request, Share, plan};
//!
//! let mut question = Assort::default();
//! question.products = Some(Source::text("products.csv", "product,revenue,all\ncocoa,9,1\ncoffee,4,2\ntea,1,3"));
//! question.segments = Some(Source::text("segments.csv", "segment,share,no_purchase\nall,1,1"));
//! question.goals.target_share = Some(Share(0.8));
//!
//! // The fewest products that 80% of customers buy from, and of those the pair with the most revenue.
//! let plan = plan(question.read()?, &Request::default())?;
//! assert_eq!(plan.solution().selected_names().unwrap(), ["cocoa", "tea"]);
//! assert!(plan.to_text().starts_with("Offer 2 of 3 products"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod assort;
mod check;
mod clock;
mod conjoint;
mod error;
mod evaluation;
#[doc(hidden)]
pub mod figures;
mod fit;
mod goals;
mod locate;
mod model;
mod outcome;
mod plan;
mod request;
mod rules;
mod stability;
mod values;
mod watcher;

pub use assort::Assort;
pub use check::{Findings, Questions, Subject, check};
pub use conjoint::{Coding, Conjoint, LineGoal};
pub use error::Error;
pub use fit::{Estimate, FitSales, FitVisits, MissingSales, MissingVisits, Observations, TillOptions};
pub use goals::Goals;
pub use hyp::{self, Settings};
pub use hyp_io::mention::Face;
pub use hyp_io::{Claim, Input};
pub use hyp_models as models;
pub use hyp_table as tables;
pub use locate::{DecayKind, Locate, MissingTrips, Pull};
pub use model::{Model, Question};
pub use outcome::{Outcome, search};
pub use plan::{Plan, Prepared, plan};
pub use request::{Extras, Listing, Request, Stage};
pub use rules::Limits;
pub use values::{Cost, Share};
pub use watcher::Watcher;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Guide;
