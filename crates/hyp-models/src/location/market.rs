//! The demand and the utilities, and each customer's ratio.

use hyp_core::{ProblemError, Ratio};

use super::Utilities;
use crate::check::{Check, Domain};
use crate::logit::{DECISIVE_LEAD, compact, log_sum_exp};

#[derive(Clone, Debug)]
pub(super) struct Market {
    pub demand: Vec<f64>,
    pub candidates: Utilities,
    pub existing: Utilities,
    pub competitors: Utilities,
}

impl Market {
    /// Every scenario has the customers and the sites of the `first`.
    pub fn check(&self, first: &Self) -> Check {
        let shape =
            |own: &Self| (own.demand.len(), [&own.candidates, &own.existing, &own.competitors].map(Utilities::sites));
        if shape(self) != shape(first) {
            return Err(ProblemError::new("scenarios", "each must have the same customers and sites"));
        }
        Domain::NonNegative.check_list("demand", &self.demand)?;
        for (place, utilities) in
            [("utilities", &self.candidates), ("existing", &self.existing), ("competitors", &self.competitors)]
        {
            utilities.check(place, self.demand.len())?;
        }
        if self.competitors.sites() == 0 {
            return Err(ProblemError::new("competitors", "there are none, so any site would capture all the demand"));
        }
        Ok(())
    }

    /// The pull of the own open sites and of each candidate, relative to all that is open today.
    pub fn pulls(&self, customer: usize, exp: impl Fn(f64) -> f64 + Copy) -> (f64, impl Iterator<Item = f64>) {
        // Each is read twice, and on a map every reading computes a distance.
        let [existing, competitors] =
            [&self.existing, &self.competitors].map(|sites| Vec::from_iter(sites.row(customer)));
        let own = log_sum_exp(existing.iter().copied());
        let today = log_sum_exp(competitors.iter().copied().chain([own]));
        // One site with a decisive lead wins the whole customer, so a larger weight would change nothing.
        let weight = move |utility: f64| match utility {
            f64::NEG_INFINITY => 0.0,
            _ => exp((utility - today).min(DECISIVE_LEAD)),
        };
        (weight(own), self.candidates.row(customer).map(weight))
    }

    /// `demand · (own + Σ v_i x_i) / (1 + Σ v_i x_i)`.
    pub fn ratio(&self, customer: usize) -> Ratio {
        let (own, pulls) = self.pulls(customer, libm::exp);
        let pulls: Vec<f64> = pulls.collect();
        Ratio::new(compact(own, &pulls), compact(1.0, &pulls)).with_weight(self.demand[customer])
    }
}
