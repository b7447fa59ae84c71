//! Maximum-capture problems in the manner of Haase and Müller (2014).

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError};

use super::random::Random;
use super::size::{check_at_most, check_size};
use crate::check::Domain;
use crate::{Decay, Limit, Location};

const SIDE: i32 = 30;

/// Customers, candidate sites and competitors, spread evenly over a square of side 30, under exponential decay.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Capture {
    customers: usize,
    sites: usize,
    open: usize,
    competitors: usize,
    beta: f64,
    alpha: f64,
}

impl Capture {
    /// Exactly `open` sites to open, against one competitor per ten sites, with `β = α = 1`.
    pub fn new(customers: usize, sites: usize, open: usize) -> Self {
        Self { customers, sites, open, competitors: sites.div_ceil(10).max(1), beta: 1.0, alpha: 1.0 }
    }

    /// Sets the number of competitors.
    pub fn competitors(self, count: usize) -> Self {
        Self { competitors: count, ..self }
    }

    /// Sets `β`: a site at distance `d` has utility `−β d`.
    pub fn beta(self, beta: f64) -> Self {
        Self { beta, ..self }
    }

    /// Sets `α`: a competitor at distance `d` has utility `−α β d`, so a small `α` makes the competitors strong.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Draws the places and the demands, from 1 to 100, that [`generate`](Self::generate) uses for the same seed.
    pub fn region(&self, seed: u64) -> Result<(Region, Vec<f64>), ProblemError> {
        check_size(("competitors", self.competitors), ("customers", self.customers), 1)?;
        check_size(("sites", self.sites), ("customers", self.customers), 1)?;
        check_at_most(("open", self.open), ("the number of sites", self.sites))?;
        let mut random = Random::new(seed);
        let mut points = |count| (0..count).map(|_| [random.decimal(0, SIDE), random.decimal(0, SIDE)]).collect();
        let map = Region {
            candidates: points(self.sites),
            competitors: points(self.competitors),
            customers: points(self.customers),
        };
        let demand = (0..self.customers).map(|_| random.integer(1, 100).into()).collect();
        Ok((map, demand))
    }

    /// Draws one problem.
    pub fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        let Self { customers, sites, open, beta, alpha, .. } = *self;
        Domain::NonNegative.check("alpha", alpha)?;
        check_size(("competitors", self.competitors), ("customers", customers), self.competitors)?;
        check_size(("sites", sites), ("customers", customers), sites)?;
        let (map, demand) = self.region(seed)?;
        let utilities = |places: &[[f64; 2]], beta| {
            let distance = |[x, y]: [f64; 2], site: [f64; 2]| libm::hypot(x - site[0], y - site[1]);
            let distances = Array2::from_shape_fn((customers, places.len()), |(row, site)| {
                distance(map.customers[row], places[site])
            });
            Decay::Exponential(beta).utilities(distances, None)
        };
        let model = Location::builder(demand, utilities(&map.candidates, beta)?)
            .competitors(utilities(&map.competitors, alpha * beta)?)
            .limit(Limit::count().exactly(open as f64))
            .build()?;
        model.problem().to_builder().name(format!("capture-{customers}-{sites}-{open}-{seed}")).build()
    }
}

/// The places of a drawn market, as `[x, y]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The candidate sites.
    pub candidates: Vec<[f64; 2]>,
    /// The competitors.
    pub competitors: Vec<[f64; 2]>,
    /// The customers.
    pub customers: Vec<[f64; 2]>,
}
