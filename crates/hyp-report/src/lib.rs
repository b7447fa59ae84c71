//! Self-contained HTML reports: one page each, light and dark, with no script and no external resource.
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

mod assortment;
mod chain;
mod chart;
#[doc(hidden)]
pub mod columns;
mod experiment;
mod findings;
mod fit;
mod insights;
mod location;
mod number;
mod page;
mod ranking;
mod search;
mod solve;
mod table;

pub use assortment::AssortmentReport;
pub use chain::ChainReport;
pub use experiment::ExperimentReport;
pub use fit::FitReport;
pub use insights::Insights;
pub use location::LocationReport;
pub use search::Search;
pub use solve::solve_page;
