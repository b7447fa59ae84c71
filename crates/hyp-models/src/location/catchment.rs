//! Where the demand goes.

use hyp_core::internal::Deadline;
use hyp_core::{Budget, ProblemError};
use hyp_simd::{exponentiate, greatest};

use super::{Market, in_chunks};

/// The demand that each site draws once a selection of candidates is open.
#[derive(Clone, Debug, PartialEq)]
pub struct Catchment {
    candidates: Vec<f64>,
    existing: Vec<f64>,
    competitors: Vec<f64>,
    customer_shares: Vec<f64>,
}

impl Catchment {
    /// One for each selection. The sites that are open in any case are weighed once for all.
    pub(super) fn of_each(market: &Market, selections: &[&[usize]]) -> Result<Vec<Self>, ProblemError> {
        let customers = Vec::from_iter(0..market.demand.len());
        let parts =
            in_chunks(&customers, &Deadline::start(&Budget::unlimited()), |own| Self::among(market, own, selections))?;
        let mut whole = Self::among(market, &[], selections);
        for part in parts {
            whole.iter_mut().zip(part).for_each(|(whole, part)| whole.add(part));
        }
        Ok(whole)
    }

    fn add(&mut self, part: Self) {
        let sums = self.candidates.iter_mut().chain(&mut self.existing).chain(&mut self.competitors);
        sums.zip([part.candidates, part.existing, part.competitors].concat()).for_each(|(sum, own)| *sum += own);
        self.customer_shares.extend(part.customer_shares);
    }

    fn among(Market { demand, sites }: &Market, customers: &[usize], selections: &[&[usize]]) -> Vec<Self> {
        let [candidates, existing, competitors] = sites.counts().map(|count| vec![0.0; count]);
        let mut all = vec![Self { candidates, existing, competitors, customer_shares: Vec::new() }; selections.len()];
        let mut opened = Vec::new();
        for &customer in customers {
            let mut fixed = [sites.existing.row(customer), sites.competitors.row(customer)].concat();
            let fixed_utility = turn_into_shares(&mut fixed);
            let own_part = sum(&fixed[..sites.existing.sites()]);
            for (catchment, selection) in all.iter_mut().zip(selections) {
                opened.clear();
                opened
                    .extend(selection.iter().map(|&site| sites.candidates.get(customer, site)).chain([fixed_utility]));
                turn_into_shares(&mut opened);
                let left = opened.pop().unwrap_or_default();
                selection
                    .iter()
                    .zip(&opened)
                    .for_each(|(&site, share)| catchment.candidates[site] += demand[customer] * share);
                let (own, rivals) = fixed.split_at(catchment.existing.len());
                let rest = demand[customer] * left;
                for (drawn, shares) in [(&mut catchment.existing, own), (&mut catchment.competitors, rivals)] {
                    drawn.iter_mut().zip(shares).for_each(|(total, share)| *total += rest * share);
                }
                catchment.customer_shares.push(sum(&opened) + left * own_part);
            }
        }
        all
    }

    /// The demand that the new and the existing sites capture together: the problem's objective.
    pub fn captured(&self) -> f64 {
        sum(&self.candidates) + sum(&self.existing)
    }

    /// The demand at each candidate site; 0 if it is not opened.
    pub fn candidates(&self) -> &[f64] {
        &self.candidates
    }

    /// The demand at each own site that stays open in any case.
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

/// The logit formula, which returns the utility of the options taken as one. A customer who can reach nothing goes nowhere.
fn turn_into_shares(values: &mut [f64]) -> f64 {
    let best = greatest(values);
    let total = exponentiate(values, best).max(1.0);
    let scale = total.recip();
    values.iter_mut().for_each(|value| *value *= scale);
    best + total.ln()
}
