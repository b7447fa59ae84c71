//! What every site is worth to every customer, and each customer's ratio.

use std::sync::Arc;

use super::{Catchment, Market};
use crate::check::check_indices;
use hyp_core::{ProblemError, Ratio};

use super::utilities::Utilities;
use crate::check::Check;
use crate::logit::{DECISIVE_LEAD, compact, log_sum_exp};

/// The utilities of all the sites in a market.
#[derive(Clone, Debug)]
pub struct Sites {
    /// Those that the model decides on.
    pub candidates: Utilities,
    /// The own sites that stay open in any case.
    pub existing: Utilities,
    /// The competitors' sites, or any other way to lose a customer.
    pub competitors: Utilities,
}

impl Sites {
    /// Where a demand goes when these candidates are open, with no model built.
    pub fn catchment(self: &Arc<Self>, demand: &[f64], opened: &[usize]) -> Result<Catchment, ProblemError> {
        self.check(demand.len())?;
        check_indices("selected", opened, self.candidates.sites())?;
        Ok(Catchment::of_each(&Market { demand: demand.to_vec(), sites: Arc::clone(self) }, &[opened])?.remove(0))
    }

    pub(super) fn counts(&self) -> [usize; 3] {
        [&self.candidates, &self.existing, &self.competitors].map(Utilities::sites)
    }

    pub(super) fn check(&self, customers: usize) -> Check {
        self.candidates.check("utilities", customers)?;
        self.existing.check("existing", customers)?;
        self.competitors.check("competitors", customers)?;
        if self.competitors.sites() == 0 {
            return Err(ProblemError::new("competitors", "there are none, so any site would capture all the demand"));
        }
        Ok(())
    }

    /// The utilities of the existing sites as one, and of those and the competitors as one.
    pub(super) fn fixed_utilities(&self, customer: usize) -> [f64; 2] {
        // Each is read twice, and on a map every reading computes a distance.
        let [existing, competitors] = [&self.existing, &self.competitors].map(|sites| sites.row(customer));
        let own = log_sum_exp(existing.iter().copied());
        [own, log_sum_exp(competitors.iter().copied().chain([own]))]
    }

    /// The pull of the existing sites and of each candidate, relative to all that is open in any case.
    pub(super) fn pulls(&self, customer: usize, exp: impl Fn(f64) -> f64 + Copy) -> (f64, impl Iterator<Item = f64>) {
        let [own, fixed] = self.fixed_utilities(customer);
        // One site with a decisive lead wins the whole customer, so a larger weight would change nothing.
        let weight = move |utility: f64| match utility {
            f64::NEG_INFINITY => 0.0,
            _ => exp((utility - fixed).min(DECISIVE_LEAD)),
        };
        (weight(own), self.candidates.row(customer).into_iter().map(weight))
    }

    /// The share of a customer that is captured: `(own + Σ v_i x_i) / (1 + Σ v_i x_i)`.
    pub(super) fn ratio(&self, customer: usize) -> Ratio {
        let (own, pulls) = self.pulls(customer, libm::exp);
        let above = compact(own, &Vec::from_iter(pulls));
        Ratio::new(above.clone(), above.with_constant(1.0))
    }
}
