//! Mixed-integer linear formulations of hyperbolic 0-1 programs.
//!
//! A [`Model`] is independent of any solver and can be written in LP or MPS format. With the feature `highs`,
//! [`solve`] runs HiGHS on it and checks the answer on the original problem.
//!
//! ```
//! use hyp_milp::hyp_core::{Affine, Problem, Ratio, Sense};
//! use hyp_milp::{Formulation, Model, Settings};
//!
//! // The paper's example (29).
//! let ratio = Ratio::new(Affine::sparse(1.0, [(0, 1.0)]), Affine::dense(8.0, [1.0, 2.0, -3.0, -4.0]));
//! let problem = Problem::builder(Sense::Minimize, 4).ratio(ratio).build()?;
//! let settings = Settings::default().with_formulation(Formulation::Paired);
//!
//! let model = Model::new(&problem, &settings)?;
//! assert_eq!(model.product_variables(), 2);
//! assert!(model.export(Default::default())?.to_string().contains("Minimize"));
//!
//! if hyp_milp::HAS_HIGHS {
//!     assert_eq!(hyp_milp::solve(&problem, &settings)?.objective(), Some(0.1));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unnameable_types)]

mod error;
mod export;
mod formulation;
mod linear;
mod model;
mod ranges;
mod scaling;
mod settings;
#[cfg(feature = "highs")]
mod solve;

use hyp_core::{Monitor, Problem, Solution};

pub use error::Error;
pub use export::{Export, ExportFormat, ExportSettings};
pub use formulation::Formulation;
pub use hyp_core;
pub use model::Model;
pub use settings::Settings;

/// Whether this build has the feature `highs`, without which [`solve`] returns [`Error::NoHighs`].
pub const HAS_HIGHS: bool = cfg!(feature = "highs");

/// Builds the formulation and solves it with HiGHS. Any number of solves may run at once.
///
/// The solution's details are `formulation`, `variables`, `rows`, `nonzeros`, `nodes` and `lp_bound`, as far as they
/// were known when it stopped. If HiGHS's answer does not hold on the original problem, the solve ends with
/// [`Stop::Numerical`](hyp_core::Stop::Numerical) and a note.
///
/// HiGHS runs on a thread of its own. If it is slow to stop, this function returns on time and leaves that thread to
/// end by itself.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Solution, Error> {
    solve_with(&Monitor::new(problem, &settings.budget), settings)
}

/// Like [`solve`], on a running monitor. Its budget replaces that of `settings`, and its incumbent is a start.
#[doc(hidden)]
#[cfg_attr(not(feature = "highs"), expect(unused_variables))]
pub fn solve_with(monitor: &Monitor, settings: &Settings) -> Result<Solution, Error> {
    settings.validate()?;
    #[cfg(feature = "highs")]
    return solve::supervise(monitor, settings);
    #[cfg(not(feature = "highs"))]
    Err(Error::NoHighs)
}
