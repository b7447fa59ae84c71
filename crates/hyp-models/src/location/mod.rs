//! The sites that capture the most demand: the paper's p-choice facility location.

mod builder;
mod catchment;
mod decay;
mod site_map;
mod surface;

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError};

pub use builder::LocationBuilder;
pub use catchment::Catchment;
pub use decay::Decay;
pub use site_map::SiteMap;
pub use surface::Surface;

use crate::Limit;
use crate::check::check_indices;

/// Which sites to open, when each customer splits its demand among all open sites, the competitors' included, in
/// proportion to the exponentials of their utilities.
///
/// Variable `i` of its [`problem`](Self::problem) is candidate site `i`, and ratio `j` is customer `j`. The objective
/// is the demand that the new sites and the existing ones capture together.
///
/// ```
/// use hyp_models::{Decay, Limit, Location, Surface};
///
/// let customers = [[0.0, 0.0], [6.0, 0.0]];
/// let utilities = |sites: &[[f64; 2]]| Decay::Power(1.0).utilities(Surface::Plane.distances(&customers, sites)?, None);
/// let model = Location::builder([30.0, 60.0], utilities(&[[2.0, 0.0], [5.0, 0.0]])?)
///     .competitors(utilities(&[[4.0, 0.0]])?)
///     .limit(Limit::count().exactly(1.0))
///     .build()?;
///
/// // The first site takes 2/3 of the first customer's demand and 1/3 of the second's.
/// assert!((model.catchment(&[0])?.captured() - 40.0).abs() < 1e-12);
/// # Ok::<(), hyp_core::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Location {
    problem: Problem,
    market: Market,
    limits: Vec<Limit>,
    existing_names: Vec<String>,
    competitor_names: Vec<String>,
}

/// The demand and the utilities, with one row per customer.
#[derive(Clone, Debug)]
struct Market {
    demand: Vec<f64>,
    candidates: Array2<f64>,
    existing: Array2<f64>,
    competitors: Array2<f64>,
}

impl Location {
    /// Starts a model from each customer's demand and the utilities of the candidate sites, with one row per customer
    /// and one column per site. Minus infinity marks a site out of reach.
    pub fn builder(demand: impl IntoIterator<Item = f64>, utilities: Array2<f64>) -> LocationBuilder {
        LocationBuilder::new(demand.into_iter().collect(), utilities)
    }

    /// The problem to solve.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Each customer's demand.
    pub fn demand(&self) -> &[f64] {
        &self.market.demand
    }

    /// The names of the own sites that are already open.
    pub fn existing_names(&self) -> &[String] {
        &self.existing_names
    }

    /// The names of the competitors.
    pub fn competitor_names(&self) -> &[String] {
        &self.competitor_names
    }

    /// The limits, in the order given.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// Where the demand goes when these candidates are opened, whether or not that meets the limits.
    pub fn catchment(&self, opened: &[usize]) -> Result<Catchment, ProblemError> {
        check_indices("selected", opened, self.problem.variables())?;
        Ok(Catchment::new(&self.market, opened))
    }
}
