//! The sites that capture the most demand: the paper's p-choice facility location.

mod builder;
mod catchment;
mod condensing;
mod decay;
mod distances;
mod network;
mod sites;
mod utilities;

use std::sync::Arc;

use hyp_core::internal::Deadline;
use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError};
use rayon::prelude::*;

pub use builder::LocationBuilder;
pub use catchment::Catchment;
pub use condensing::Condensing;
pub use decay::Decay;
pub use distances::Distances;
pub use sites::Sites;
pub use utilities::Utilities;

use crate::check::check_indices;
use crate::{Limit, Measures};

/// Customers are handed to the threads so many at a time, which is a multiple of any group that condensing makes.
const CHUNK: usize = 256;

#[derive(Clone, Debug)]
struct Market {
    demand: Vec<f64>,
    sites: Arc<Sites>,
}

/// Works on the customers in parallel. The chunks are fixed, so that no sum depends on the number of threads.
fn in_chunks<T: Send>(
    customers: &[usize],
    deadline: &Deadline,
    work: impl Fn(&[usize]) -> T + Sync,
) -> Result<Vec<T>, ProblemError> {
    customers.par_chunks(CHUNK).map(|chunk| crate::check::check_time(deadline).map(|()| work(chunk))).collect()
}

/// Which sites to open, when each customer splits its demand among all open sites, the competitors' included, in
/// proportion to the exponentials of their utilities.
///
/// Variable `i` of its [`problem`](Self::problem) is candidate site `i`. Unless it has another [`Goal`](crate::Goal) or
/// scenarios, ratio `j` is customer `j`, and the objective is the demand that the new sites and the existing ones capture.
///
/// ```
/// use hyp_core::ndarray::array;
/// use hyp_models::{Decay, Limit, Location};
///
/// let utilities = |distances| Decay::Power(1.0).utilities(distances, None);
/// let model = Location::builder([30.0, 60.0], utilities(array![[2.0, 5.0], [4.0, 1.0]])?)
///     .competitors(utilities(array![[4.0], [2.0]])?)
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
    is_condensed: bool,
}

impl Location {
    /// Starts a model from each customer's demand and the utilities of the candidate sites, with one row per customer
    /// and one column per site. Minus infinity marks a site out of reach.
    pub fn builder(demand: impl IntoIterator<Item = f64>, utilities: Array2<f64>) -> LocationBuilder {
        let demand: Vec<f64> = demand.into_iter().collect();
        let none = Utilities::from(Array2::zeros((demand.len(), 0)));
        Self::from_sites(
            demand,
            Arc::new(Sites { candidates: utilities.into(), existing: none.clone(), competitors: none }),
        )
    }

    /// Starts a model from each customer's demand and the utilities of all the sites.
    pub fn from_sites(demand: impl IntoIterator<Item = f64>, sites: Arc<Sites>) -> LocationBuilder {
        LocationBuilder::new(Market { demand: demand.into_iter().collect(), sites })
    }

    /// Whether the problem is a [smaller one](Condensing), whose ratios are not the customers.
    pub fn is_condensed(&self) -> bool {
        self.is_condensed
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

    /// The numbers of existing sites and of competitors.
    pub fn fixed_sites(&self) -> [usize; 2] {
        let [_, existing, competitors] = self.markets[0].sites.counts();
        [existing, competitors]
    }

    /// The limits, in the order given.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// Where the demand goes when these candidates are opened, whether or not that meets the limits.
    pub fn catchment(&self, opened: &[usize]) -> Result<Catchment, ProblemError> {
        Ok(self.catchments(&[opened])?.remove(0))
    }

    /// The same for several selections, in little more time than for one.
    pub fn catchments(&self, selections: &[&[usize]]) -> Result<Vec<Catchment>, ProblemError> {
        selections.iter().try_for_each(|opened| check_indices("selected", opened, self.problem.variables()))?;
        Catchment::of_each(&self.markets[self.scenario], selections)
    }
}
