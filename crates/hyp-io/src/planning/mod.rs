//! A planner's own tables, as CSV, `.xlsx` or GeoJSON, read into the models of [`hyp_models`].
//!
//! ```
//! use hyp_io::Input;
//! use hyp_io::planning::{AssortmentOptions, Bound, Rule, read_assortment};
//!
//! let products = Input::from_bytes("products.csv", "Product;Revenue;Students\ntea;4,00 €;0,5\ncoffee;6,00 €;1");
//! let segments = Input::from_bytes("segments.csv", "segment,share,no_purchase\nstudents,100%,1");
//! let mut options = AssortmentOptions::default();
//! options.rules.push(Rule::Count(Bound::AtMost(1.0)));
//!
//! let plan = read_assortment(products, segments, &options)?;
//! assert_eq!(plan.model.problem().evaluate(&[1]).unwrap().objective(), 3.0);
//! # Ok::<(), hyp_io::Error>(())
//! ```

mod assortment;
mod capture;
mod conjoint;
mod coordinates;
mod decay_check;
mod fitted;
mod frame;
mod geography;
mod goals;
mod location;
mod places;
mod rows;
mod rules;
mod sales;
mod segments;
mod stores;
mod table;
mod travel_times;
mod visits;

pub use assortment::{AssortmentOptions, AssortmentPlan, AssortmentTables, read_assortment, read_assortment_tables};
pub use capture::{read_capture, read_capture_with};
pub use conjoint::{ConjointOptions, ConjointTables, read_conjoint};
pub use fitted::Fitted;
pub use frame::Frame;
pub use goals::{FixedCost, Goals, parse_share};
pub use location::{LocationOptions, LocationPlan, LocationTables, read_location};
pub use rows::Rows;
pub use rules::{Bound, Rule};
pub use sales::{FittedSales, SalesTables, fit_sales};
pub use table::{DecimalMark, TableInput, split_sheet};
pub use travel_times::MissingTrips;
pub use visits::{VisitOptions, VisitTables, fit_visits};
