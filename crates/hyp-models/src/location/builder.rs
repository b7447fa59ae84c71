//! From utilities to a maximum-capture problem.

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError, Sense};

use super::surface::{MAX_PAIRS, check_pairs};
use super::{Condensing, Location, Market, Utilities, condensing};
use crate::Limit;
use crate::check::check_length;
use crate::limit::{most_selected, restrict};

/// Condensing computes every pull once, which takes minutes at this many times the usual limit on pairs.
const CONDENSED_PAIRS_FACTOR: usize = 16;

/// Where no limit on the count says how many sites will open, one in so many is taken to.
const SITES_PER_OPEN_SITE: usize = 20;

/// Collects the parts of a [`Location`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct LocationBuilder {
    market: Market,
    names: Option<Vec<String>>,
    existing_names: Option<Vec<String>>,
    competitor_names: Option<Vec<String>>,
    limits: Vec<Limit>,
    condensing: Condensing,
}

impl LocationBuilder {
    pub(super) fn new(demand: Vec<f64>, [candidates, existing, competitors]: [Utilities; 3]) -> Self {
        let (market, condensing) = (Market { demand, candidates, existing, competitors }, Condensing::Never);
        Self { market, names: None, existing_names: None, competitor_names: None, limits: Vec::new(), condensing }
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
        self.market.competitors = utilities.into();
        self
    }

    /// Sets the utilities of the own sites that are already open, with one row per customer. No limit counts them.
    pub fn existing(mut self, utilities: Array2<f64>) -> Self {
        self.market.existing = utilities.into();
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

    /// Says when the problem may be a smaller one. Its solutions must then pass through [`Location::restate`].
    pub fn condensing(self, condensing: Condensing) -> Self {
        Self { condensing, ..self }
    }

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Location, ProblemError> {
        let Self { market, names, existing_names, competitor_names, limits, condensing } = self;
        market.check()?;
        let existing_names = names_or_numbers(existing_names, "existing", market.existing.sites())?;
        let competitor_names = names_or_numbers(competitor_names, "competitor", market.competitors.sites())?;
        let sites = market.candidates.sites();
        let mut builder = restrict(Problem::builder(Sense::Maximize, sites), sites, &limits)?;
        if let Some(names) = names {
            check_length("site_names", names.len(), sites, "site")?;
            builder = builder.variable_names(names);
        }
        let (customers, is_mapped) = (market.demand.len(), market.candidates.homes().is_some());
        let budget = condensing.budget(customers, sites);
        if is_mapped {
            let widest = sites.max(market.existing.sites()).max(market.competitors.sites());
            check_pairs((customers, widest), MAX_PAIRS.saturating_mul(budget.map_or(1, |_| CONDENSED_PAIRS_FACTOR)))?;
        }
        builder = match budget {
            None => builder.ratios((0..customers).map(|customer| market.ratio(customer))),
            Some(budget) => {
                let open = most_selected(&limits).unwrap_or((sites / SITES_PER_OPEN_SITE).max(2));
                builder.ratios(condensing::ratios(&market, budget, open))
            }
        };
        let (problem, is_condensed) = (builder.build()?, budget.is_some());
        Ok(Location { problem, market, limits, existing_names, competitor_names, is_condensed })
    }
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

fn names_or_numbers(names: Option<Vec<String>>, kind: &str, count: usize) -> Result<Vec<String>, ProblemError> {
    let names = names.unwrap_or_else(|| (1..=count).map(|number| format!("{kind} {number}")).collect());
    check_length(&format!("{kind}_names"), names.len(), count, "column of utilities").map(|()| names)
}
