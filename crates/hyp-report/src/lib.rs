//! A [`Document`] as text, or as one self-contained page: light and dark, with no script and no external resource.
//!
//! ```
//! use hyp_core::{Affine, Budget, Monitor, Problem, Ratio, Sense, Stop};
//! use hyp_report::{Search, solve_page};
//!
//! let ratio = Ratio::new(Affine::dense(1.0, [3.0, 1.0]), Affine::dense(2.0, [1.0, 4.0]));
//! let problem = Problem::builder(Sense::Maximize, 2).ratio(ratio).build()?;
//! // Any solver's solution will do; this one is made by hand.
//! let monitor = Monitor::new(&problem, &Budget::unlimited());
//! monitor.offer(&[0])?;
//! let solution = monitor.finish(Stop::Stalled, "guess", 0);
//!
//! let html = solve_page(&problem, &Search::new(&solution));
//! assert!(html.contains("Select 1 of 2 variables"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

pub mod chart;
#[doc(hidden)]
pub mod columns;
mod document;
mod experiment;
pub mod number;
mod page;
mod ranking;
mod search;
mod solve;
mod table;

pub use document::{Chart, Document, Listing};
pub use experiment::ExperimentReport;
pub use hyp_core;
pub use page::framed;
pub use search::Search;
pub use solve::solve_page;
