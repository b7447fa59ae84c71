//! From utilities to a maximum-capture problem.

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError, Ratio, Sense};

use super::{Location, Market};
use crate::Limit;
use crate::check::{Check, Domain, check_length};
use crate::limit::restrict;
use crate::logit::{DECISIVE_LEAD, compact, log_sum_exp};

/// Collects the parts of a [`Location`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct LocationBuilder {
    market: Market,
    names: Option<Vec<String>>,
    existing_names: Option<Vec<String>>,
    competitor_names: Option<Vec<String>>,
    limits: Vec<Limit>,
}

impl LocationBuilder {
    pub(super) fn new(demand: Vec<f64>, candidates: Array2<f64>) -> Self {
        let none = Array2::zeros((demand.len(), 0));
        let market = Market { demand, candidates, existing: none.clone(), competitors: none };
        Self { market, names: None, existing_names: None, competitor_names: None, limits: Vec::new() }
    }

    /// Gives each candidate site a distinct name.
    pub fn site_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: Some(strings(names)), ..self }
    }

    /// Names the own sites that are already open. The default is `existing 1` and so on.
    pub fn existing_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { existing_names: Some(strings(names)), ..self }
    }

    /// Names the competitors. The default is `competitor 1` and so on.
    pub fn competitor_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { competitor_names: Some(strings(names)), ..self }
    }

    /// Sets the utilities of the competitors' sites, or of any other way to lose a customer: one row per customer and
    /// at least one column.
    pub fn competitors(mut self, utilities: Array2<f64>) -> Self {
        self.market.competitors = utilities;
        self
    }

    /// Sets the utilities of the own sites that are already open, with one row per customer. No limit counts them.
    pub fn existing(mut self, utilities: Array2<f64>) -> Self {
        self.market.existing = utilities;
        self
    }

    /// Adds a limit on the candidate sites.
    pub fn limit(self, limit: Limit) -> Self {
        self.limits([limit])
    }

    /// Adds limits on the candidate sites.
    pub fn limits(mut self, limits: impl IntoIterator<Item = Limit>) -> Self {
        self.limits.extend(limits);
        self
    }

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Location, ProblemError> {
        let Self { market, names, existing_names, competitor_names, limits } = self;
        market.check()?;
        let existing_names = names_or_numbers(existing_names, "existing", market.existing.ncols())?;
        let competitor_names = names_or_numbers(competitor_names, "competitor", market.competitors.ncols())?;
        let sites = market.candidates.ncols();
        let mut builder = restrict(Problem::builder(Sense::Maximize, sites), sites, &limits)?;
        if let Some(names) = names {
            check_length("site_names", names.len(), sites, "site")?;
            builder = builder.variable_names(names);
        }
        let problem = builder.ratios((0..market.demand.len()).map(|customer| market.ratio(customer))).build()?;
        Ok(Location { problem, market, limits, existing_names, competitor_names })
    }
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

fn names_or_numbers(names: Option<Vec<String>>, kind: &str, count: usize) -> Result<Vec<String>, ProblemError> {
    let names = names.unwrap_or_else(|| (1..=count).map(|number| format!("{kind} {number}")).collect());
    check_length(&format!("{kind}_names"), names.len(), count, "column of utilities").map(|()| names)
}

impl Market {
    fn check(&self) -> Check {
        Domain::NonNegative.check_list("demand", &self.demand)?;
        for (place, utilities) in
            [("utilities", &self.candidates), ("existing", &self.existing), ("competitors", &self.competitors)]
        {
            check_length(place, utilities.nrows(), self.demand.len(), "customer")?;
            Domain::Utility
                .check_each(utilities.indexed_iter(), |(row, column)| format!("{place}[{row}, {column}]"))?;
        }
        if self.competitors.ncols() == 0 {
            return Err(ProblemError::new("competitors", "there are none, so any site would capture all the demand"));
        }
        Ok(())
    }

    /// `demand · (own + Σ v_i x_i) / (1 + Σ v_i x_i)`, with weights relative to all that is open today.
    fn ratio(&self, customer: usize) -> Ratio {
        let own = log_sum_exp(self.existing.row(customer).iter().copied());
        let today = log_sum_exp(self.competitors.row(customer).iter().copied().chain([own]));
        // One site with a decisive lead wins the whole customer, so a larger weight would change nothing.
        let weight = |utility: f64| match utility {
            f64::NEG_INFINITY => 0.0,
            _ => libm::exp((utility - today).min(DECISIVE_LEAD)),
        };
        let weights: Vec<f64> = self.candidates.row(customer).iter().copied().map(weight).collect();
        Ratio::new(compact(weight(own), &weights), compact(1.0, &weights)).with_weight(self.demand[customer])
    }
}
