//! The generated families that `hyp generate` lacks.

mod conjoint;
mod followers;
mod limits;
mod rewrites;
mod shop;

use std::array;

use hyp_core::{Affine, Constraint, ProblemBuilder, Ratio};
use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::forms::{captured, most, squared_distance};
pub use conjoint::conjoint;
pub use followers::{dispersion, expansion, modularity, polynomials, screened};
pub use limits::{caps, floors, volumes};
pub use rewrites::rewritten;
pub use shop::Shop;

/// Random numbers. A test holds them to the reference values, in case an update of `rand` should change them.
pub struct Draws(Xoshiro256PlusPlus);

impl Draws {
    pub fn for_instance(name: &str) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(crc32fast::hash(name.as_bytes()).into()))
    }

    fn uniform(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    fn index(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    fn normal(&mut self, mean: f64, deviation: f64) -> f64 {
        mean + deviation * self.0.sample::<f64, _>(StandardNormal)
    }

    fn list<T>(&mut self, count: usize, mut draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| draw(self)).collect()
    }

    /// Each of `means`, with its own normal error.
    fn around(&mut self, means: &[f64], deviation: f64) -> Vec<f64> {
        means.iter().map(|&mean| self.normal(mean, deviation)).collect()
    }
}

/// Coefficients and costs from 1 to 10, under a budget of 100 and no limit on the count.
pub fn knapsack(variables: usize, ratios: usize, mut draws: Draws) -> ProblemBuilder {
    let digit = |draws: &mut Draws| (1 + draws.index(10)) as f64;
    let affine = |draws: &mut Draws| Affine::dense(digit(draws), draws.list(variables, digit));
    let ratios = draws.list(ratios, |draws| Ratio::new(affine(draws), affine(draws)));
    most(variables, ratios).constraint(Constraint::dense(draws.list(variables, digit)).at_most(100.0))
}

/// Maximum capture against ten rivals, with all places spread evenly over a square of side 30.
pub fn town(sites: usize, customers: usize, beta: f64, mut draws: Draws) -> ProblemBuilder {
    let place = |draws: &mut Draws| array::from_fn(|_| draws.uniform(0.0, 30.0));
    let (candidates, rivals) = (draws.list(sites, place), draws.list(10, place));
    let ratios = draws.list(customers, |draws| {
        let home = place(draws);
        let pull = |&site: &[f64; 2]| (-beta * squared_distance(home, site).sqrt()).exp();
        let pulls: Vec<_> = candidates.iter().map(pull).collect();
        captured(0, &pulls, rivals.iter().map(pull).sum()).with_weight(draws.uniform(1.0, 10.0))
    });
    most(sites, ratios)
}
