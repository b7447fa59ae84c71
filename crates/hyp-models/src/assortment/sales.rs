//! What customers buy from an assortment.

use super::Assortment;
use crate::check::membership;

/// The expected purchases of one customer drawn at random.
#[derive(Clone, Debug, PartialEq)]
pub struct Sales {
    revenue: f64,
    purchase_probabilities: Vec<f64>,
    no_purchase_shares: Vec<f64>,
    segment_revenues: Vec<f64>,
}

impl Sales {
    pub(super) fn new(model: &Assortment, offered: &[usize]) -> Self {
        let mut sales = Self {
            revenue: 0.0,
            purchase_probabilities: vec![0.0; model.revenues.len()],
            no_purchase_shares: Vec::new(),
            segment_revenues: Vec::new(),
        };
        let is_offered = membership(offered, model.revenues.len());
        for segment in model.segments() {
            let weights = segment.denominator();
            let on_offer = weights.terms().filter(|&(product, _)| is_offered[product]);
            let total = weights.constant() + on_offer.clone().map(|(_, weight)| weight).sum::<f64>();
            let mut revenue = 0.0;
            for (product, weight) in on_offer {
                let probability = weight / total;
                sales.purchase_probabilities[product] += segment.weight() * probability;
                revenue += probability * model.revenues[product];
            }
            sales.revenue += segment.weight() * revenue;
            sales.segment_revenues.push(revenue);
            sales.no_purchase_shares.push(weights.constant() / total);
        }
        sales
    }

    /// The expected revenue per customer.
    pub fn revenue(&self) -> f64 {
        self.revenue
    }

    /// For each product, the probability that a customer buys it; 0 if it is not offered.
    pub fn purchase_probabilities(&self) -> &[f64] {
        &self.purchase_probabilities
    }

    /// For each segment, the share of it that buys nothing.
    pub fn no_purchase_shares(&self) -> &[f64] {
        &self.no_purchase_shares
    }

    /// For each segment, the expected revenue per customer in it.
    pub fn segment_revenues(&self) -> &[f64] {
        &self.segment_revenues
    }
}
