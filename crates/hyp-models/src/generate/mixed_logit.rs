//! Assortment problems in the shapes of Şen, Atamtürk and Kaminsky (2018).

use hyp_core::{Affine, Problem, ProblemError, Ratio, Sense};

use super::random::Random;
use super::size::{check_at_most, check_size};
use crate::Limit;
use crate::check::{Check, Domain};

/// A mixed-logit assortment with revenues from 1 to 3, preference weights from 0 to 1 and segments of equal share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct MixedLogit {
    products: usize,
    segments: usize,
    no_purchase: f64,
    considered: Option<usize>,
    max_products: Option<usize>,
    space: Option<f64>,
    groups: Option<(usize, usize)>,
}

impl MixedLogit {
    /// Every segment considers every product, the no-purchase weight is 5, and there are no limits.
    pub fn new(products: usize, segments: usize) -> Self {
        Self { products, segments, no_purchase: 5.0, considered: None, max_products: None, space: None, groups: None }
    }

    /// Sets the weight of buying nothing.
    pub fn no_purchase(self, weight: f64) -> Self {
        Self { no_purchase: weight, ..self }
    }

    /// Lets each segment consider only `count` random products, and gives the segments random shares.
    pub fn considered(self, count: usize) -> Self {
        Self { considered: Some(count), ..self }
    }

    /// Allows at most `count` products.
    pub fn max_products(self, count: usize) -> Self {
        Self { max_products: Some(count), ..self }
    }

    /// Gives each product a size from 0 to 1, and limits their total.
    pub fn space(self, capacity: f64) -> Self {
        Self { space: Some(capacity), ..self }
    }

    /// Splits the products into `count` equal groups, and allows at most `max_each` products from each.
    pub fn groups(self, count: usize, max_each: usize) -> Self {
        Self { groups: Some((count, max_each)), ..self }
    }

    /// Draws one problem. The limits do not change the objective that a seed gives.
    pub fn generate(&self, seed: u64) -> Result<Problem, ProblemError> {
        self.check()?;
        let Self { products, segments, .. } = *self;
        let mut random = Random::new(seed);
        let revenues: Vec<f64> = (0..products).map(|_| random.decimal(1, 3)).collect();
        let shares: Vec<f64> = (0..segments).map(|_| self.considered.map_or(1.0, |_| random.decimal(0, 1))).collect();
        let total: f64 = shares.iter().sum();
        let builder = Problem::builder(Sense::Maximize, products)
            .name(format!("assortment-{products}-{segments}-{seed}"))
            .ratios(shares.iter().map(|share| self.segment(&revenues, &mut random).with_weight(share / total)));
        Limit::restrict(builder, products, &self.limits(&mut random))?.build()
    }

    fn check(&self) -> Check {
        let products = ("the number of products", self.products);
        check_at_most(("considered", self.considered.unwrap_or(0)), products)?;
        check_at_most(("groups", self.groups.map_or(0, |(count, _)| count)), products)?;
        Domain::Positive.check("no-purchase weight", self.no_purchase)?;
        Domain::NonNegative.check("space", self.space.unwrap_or(0.0))?;
        check_size(("products", self.products), ("segments", self.segments), self.considered.unwrap_or(self.products))
    }

    fn segment(&self, revenues: &[f64], random: &mut Random) -> Ratio {
        let Some(count) = self.considered else {
            let weights: Vec<f64> = revenues.iter().map(|_| random.decimal(0, 1)).collect();
            let earnings = weights.iter().zip(revenues).map(|(weight, revenue)| weight * revenue);
            return Ratio::new(Affine::dense(0.0, earnings), Affine::dense(self.no_purchase, weights));
        };
        let considered = random.subset(self.products, count);
        let weights: Vec<_> = considered.into_iter().map(|product| (product, random.decimal(0, 1))).collect();
        let earnings = weights.iter().map(|&(product, weight)| (product, weight * revenues[product]));
        Ratio::new(Affine::sparse(0.0, earnings), Affine::sparse(self.no_purchase, weights))
    }

    fn limits(&self, random: &mut Random) -> Vec<Limit> {
        let mut limits = Vec::from_iter(self.max_products.map(|count| Limit::count().at_most(count as f64)));
        if let Some(capacity) = self.space {
            let sizes = (0..self.products).map(|_| random.decimal(0, 1));
            limits.push(Limit::total(sizes).at_most(capacity).with_name("space"));
        }
        if let Some((count, max_each)) = self.groups {
            let start = |group: usize| (group as u64 * self.products as u64 / count as u64) as usize;
            limits.extend((0..count).map(|group| {
                Limit::group(start(group)..start(group + 1))
                    .at_most(max_each as f64)
                    .with_name(format!("group {group}"))
            }));
        }
        limits
    }
}
