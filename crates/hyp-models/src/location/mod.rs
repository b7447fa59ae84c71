//! The sites that capture the most demand: the paper's p-choice facility location.

mod builder;
mod catchment;
mod condensing;
mod decay;
mod market;
mod site_map;
mod surface;
mod utilities;

use std::sync::Arc;

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError, Solution};

pub use builder::LocationBuilder;
pub use catchment::Catchment;
pub use condensing::Condensing;
pub use decay::Decay;
use market::Market;
pub use site_map::SiteMap;
pub use surface::Surface;
pub use utilities::Utilities;

use crate::check::check_indices;
use crate::{Limit, Measures};

/// Which sites to open, when each customer splits its demand among all open sites, the competitors' included, in
/// proportion to the exponentials of their utilities.
///
/// Variable `i` of its [`problem`](Self::problem) is candidate site `i`. Unless it has another [`Goal`](crate::Goal) or
/// scenarios, ratio `j` is customer `j`, and the objective is the demand that the new sites and the existing ones capture.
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
    /// One for each scenario, and the one that the demand and the catchment are of.
    markets: Arc<[Market]>,
    scenario: usize,
    measures: Measures,
    limits: Vec<Limit>,
    existing_names: Vec<String>,
    competitor_names: Vec<String>,
    is_condensed: bool,
}

impl Location {
    /// Starts a model from each customer's demand and the utilities of the candidate sites, with one row per customer
    /// and one column per site. Minus infinity marks a site out of reach.
    pub fn builder(demand: impl IntoIterator<Item = f64>, utilities: Array2<f64>) -> LocationBuilder {
        let demand: Vec<f64> = demand.into_iter().collect();
        let none = Utilities::from(Array2::zeros((demand.len(), 0)));
        LocationBuilder::new(demand, [utilities.into(), none.clone(), none])
    }

    /// Starts a model from the [`Utilities`] of the candidates, the own sites that are already open, and the competitors.
    pub fn from_utilities(demand: impl IntoIterator<Item = f64>, utilities: [Utilities; 3]) -> LocationBuilder {
        LocationBuilder::new(demand.into_iter().collect(), utilities)
    }

    /// Whether the problem is a [smaller one](Condensing), whose ratios are not the customers.
    pub fn is_condensed(&self) -> bool {
        self.is_condensed
    }

    /// A solution of the problem, with the demand that it truly captures. It stays optimal if that is within the relative
    /// `gap` of its bound. Only a condensed model changes it.
    pub fn restate(&self, solution: Solution, gap: f64) -> Result<Solution, ProblemError> {
        let Some(opened) = solution.selected().filter(|_| self.is_condensed) else { return Ok(solution) };
        let captured = self.catchment(opened)?.captured();
        Ok(solution.revalued(captured, gap))
    }

    /// The problem to solve.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The goal and the scenarios.
    pub fn measures(&self) -> &Measures {
        &self.measures
    }

    /// The same model, whose demand and catchment are those of the scenario in which a selection does worst. Otherwise
    /// they are the first scenario's.
    #[must_use]
    pub fn in_worst_scenario(&self, selected: &[usize]) -> Self {
        Self { scenario: self.measures.worst_scenario(selected), ..self.clone() }
    }

    /// Each customer's demand.
    pub fn demand(&self) -> &[f64] {
        &self.markets[self.scenario].demand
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
        Ok(Catchment::new(&self.markets[self.scenario], opened))
    }
}
