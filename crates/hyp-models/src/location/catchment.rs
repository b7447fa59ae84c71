//! Where the demand goes.

use super::Market;

/// The demand that each site draws once a selection of candidates is open.
#[derive(Clone, Debug, PartialEq)]
pub struct Catchment {
    candidates: Vec<f64>,
    existing: Vec<f64>,
    competitors: Vec<f64>,
    customer_shares: Vec<f64>,
}

impl Catchment {
    pub(super) fn new(market: &Market, opened: &[usize]) -> Self {
        let own_sites = opened.len() + market.existing.sites();
        let mut drawn = vec![0.0; own_sites + market.competitors.sites()];
        let mut customer_shares = Vec::with_capacity(market.demand.len());
        let mut shares = Vec::with_capacity(drawn.len());
        for (customer, demand) in market.demand.iter().enumerate() {
            shares.clear();
            shares.extend(opened.iter().map(|&site| market.candidates.get(customer, site)));
            shares.extend(market.existing.row(customer).chain(market.competitors.row(customer)));
            turn_utilities_into_shares(&mut shares);
            drawn.iter_mut().zip(&shares).for_each(|(total, share)| *total += demand * share);
            customer_shares.push(sum(&shares[..own_sites]));
        }
        let competitors = drawn.split_off(own_sites);
        let existing = drawn.split_off(opened.len());
        let mut candidates = vec![0.0; market.candidates.sites()];
        opened.iter().zip(drawn).for_each(|(&site, demand)| candidates[site] = demand);
        Self { candidates, existing, competitors, customer_shares }
    }

    /// The demand that the new and the existing sites capture together: the problem's objective.
    pub fn captured(&self) -> f64 {
        sum(&self.candidates) + sum(&self.existing)
    }

    /// The demand at each candidate site; 0 if it is not opened.
    pub fn candidates(&self) -> &[f64] {
        &self.candidates
    }

    /// The demand at each own site that was already open.
    pub fn existing(&self) -> &[f64] {
        &self.existing
    }

    /// The demand at each competitor.
    pub fn competitors(&self) -> &[f64] {
        &self.competitors
    }

    /// For each customer, the share of its demand that the new and the existing sites capture.
    pub fn customer_shares(&self) -> &[f64] {
        &self.customer_shares
    }
}

/// Unlike [`Iterator::sum`], gives 0 and not −0 for no values.
fn sum(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |total, value| total + value)
}

/// The logit formula. A customer who can reach nothing goes nowhere.
fn turn_utilities_into_shares(values: &mut [f64]) {
    let best = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if best == f64::NEG_INFINITY {
        return values.fill(0.0);
    }
    values.iter_mut().for_each(|value| *value = libm::exp(*value - best));
    let total = sum(values);
    values.iter_mut().for_each(|value| *value /= total);
}
