//! From utilities to a maximum-capture problem.

use std::sync::Arc;

use hyp_core::internal::{Deadline, memory};
use hyp_core::ndarray::Array2;
use hyp_core::{Budget, Problem, ProblemError, Ratio, RatioSum};

use super::network::Division;
use super::{Condensing, Location, Market, Sites, condensing, in_chunks};
use crate::check::{Check, Domain, check_indices, check_length};
use crate::limit::{most_selected, resolve};
use crate::{Goal, Limit, Measures};

/// The most pairs of a customer and a candidate that a problem holds: 2 GB of pulls.
const MAX_HELD_PAIRS: usize = 250_000_000;

/// The most pairs of a customer and any site that are weighed, which takes minutes.
const MAX_WEIGHED_PAIRS: usize = 4_000_000_000;

/// Where no limit on the count says how many sites will open, one in so many is taken to.
const SITES_PER_OPEN_SITE: usize = 20;

/// Collects the parts of a [`Location`], and checks them all in [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct LocationBuilder {
    market: Market,
    names: Option<Vec<String>>,
    limits: Vec<Limit>,
    condensing: Condensing,
    goal: Goal,
    scenarios: Vec<(String, Market)>,
    today: Vec<usize>,
    budget: Budget,
}

impl LocationBuilder {
    pub(super) fn new(market: Market) -> Self {
        let (names, limits, condensing, goal, scenarios, today) = Default::default();
        Self { market, names, limits, condensing, goal, scenarios, today, budget: Budget::unlimited() }
    }

    /// Gives each candidate site a distinct name.
    pub fn site_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets the utilities of the competitors' sites, or of any other way to lose a customer: one row per customer and
    /// at least one column.
    pub fn competitors(mut self, utilities: Array2<f64>) -> Self {
        Arc::make_mut(&mut self.market.sites).competitors = utilities.into();
        self
    }

    /// Sets the utilities of the own sites that stay open in any case, with one row per customer. No limit counts them.
    pub fn existing(mut self, utilities: Array2<f64>) -> Self {
        Arc::make_mut(&mut self.market.sites).existing = utilities.into();
        self
    }

    /// Says which candidates are open today, and so close unless they are selected.
    pub fn open_today(self, sites: impl IntoIterator<Item = usize>) -> Self {
        Self { today: sites.into_iter().collect(), ..self }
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

    /// Says when the problem may be a smaller one. Its objective is then above what a selection captures. A model with
    /// another goal, scenarios or a limit on how customers choose is never condensed.
    pub fn condensing(self, condensing: Condensing) -> Self {
        Self { condensing, ..self }
    }

    /// Sets what the model is solved for. The default is the most demand captured.
    pub fn goal(self, goal: impl Into<Goal>) -> Self {
        Self { goal: goal.into(), ..self }
    }

    /// Adds a scenario. The builder's own demand and sites then count for nothing, and the goal is the best worst case.
    /// Scenarios that share their `sites` share their memory.
    pub fn scenario(
        mut self,
        name: impl Into<String>,
        demand: impl IntoIterator<Item = f64>,
        sites: Arc<Sites>,
    ) -> Self {
        self.scenarios.push((name.into(), Market { demand: demand.into_iter().collect(), sites }));
        self
    }

    /// Makes [`build`](Self::build) fail once this budget has run out or is cancelled.
    pub fn within(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Location, ProblemError> {
        let (pulls, deadline) = (self.most_pulls()?, Deadline::start(&self.budget));
        let Self { market, names, mut limits, goal, scenarios, today, .. } = self;
        let (labels, mut markets): (Vec<String>, Vec<Market>) = scenarios.into_iter().unzip();
        markets.extend(labels.is_empty().then_some(market));
        check_markets(&markets, pulls)?;
        let (sites, customers) = (markets[0].sites.candidates.sites(), Vec::from_iter(0..markets[0].demand.len()));
        check_indices("open_today", &today, sites)?;
        let named = |index: usize, sum: RatioSum| labels.get(index).into_iter().fold(sum, RatioSum::with_name);
        let (mut yields, mut shares) = (Vec::new(), Vec::<Ratio>::new());
        for (index, market) in markets.iter().enumerate() {
            if let Some(pulls) = pulls {
                let open = most_selected(&limits).unwrap_or((sites / SITES_PER_OPEN_SITE).max(2));
                yields.push(RatioSum::new(condensing::ratios(market, pulls, open, &deadline)?));
                continue;
            }
            if index == 0 || !Arc::ptr_eq(&market.sites, &markets[index - 1].sites) {
                let ratios = |own: &[usize]| Vec::from_iter(own.iter().map(|&customer| market.sites.ratio(customer)));
                shares = in_chunks(&customers, &deadline, ratios)?.into_iter().flatten().collect();
            }
            let ratios = shares.iter().zip(&market.demand).map(|(share, &demand)| share.clone().with_weight(demand));
            yields.push(named(index, RatioSum::new(ratios)));
        }
        let measures = Measures::new(goal, sites, yields, false)?;
        resolve(&mut limits, &measures)?;
        let mut divisions = Vec::new();
        for limit in &mut limits {
            limit.resolve_network(|volume| {
                if divisions.is_empty() {
                    divisions = markets.iter().map(Division::new).collect::<Result<_, _>>()?;
                }
                let sum = |own: &Division<'_>| {
                    volume.map_or_else(|| own.cannibalisation(&today), |(site, least)| own.surplus(site, least))
                };
                Ok(divisions.iter().map(sum).enumerate().map(|(index, sum)| named(index, sum)).collect())
            })?;
        }
        let measure = measures.goal().measure();
        let builder = Problem::builder(measure.sense(), sites).objective(measures.objective(measure));
        let mut builder = Limit::restrict(builder, sites, &limits)?;
        if let Some(names) = names {
            check_length("site_names", names.len(), sites, "site")?;
            builder = builder.variable_names(names);
        }
        let (problem, markets, is_condensed) = (builder.build()?, markets.into(), pulls.is_some());
        Ok(Location { problem, markets, scenario: 0, measures, limits, is_condensed })
    }

    /// The most pulls to keep, unless all are. An overestimate would pass floors that the market itself does not.
    fn most_pulls(&self) -> Result<Option<usize>, ProblemError> {
        let pulls = self.condensing.budget(self.market.demand.len(), self.market.sites.candidates.sites());
        let is_plain =
            self.goal == Goal::default() && self.scenarios.is_empty() && !self.limits.iter().any(Limit::is_on_choices);
        match self.condensing {
            Condensing::To(_) if pulls.is_some() && !is_plain => Err(ProblemError::new(
                "max_pulls",
                "goals, scenarios and limits on shares or volumes need the whole market",
            )),
            _ => Ok(pulls.filter(|_| is_plain)),
        }
    }
}

fn check_markets(markets: &[Market], pulls: Option<usize>) -> Check {
    let (customers, counts) = (markets[0].demand.len(), markets[0].sites.counts());
    let distinct =
        Vec::from_iter(markets.chunk_by(|one, other| Arc::ptr_eq(&one.sites, &other.sites)).map(|own| &own[0].sites));
    for market in markets {
        if (market.demand.len(), market.sites.counts()) != (customers, counts) {
            return Err(ProblemError::new("scenarios", "each must have the same customers and sites"));
        }
        Domain::NonNegative.check_list("demand", &market.demand)?;
    }
    distinct.iter().try_for_each(|sites| sites.check(customers))?;
    let decays = if distinct.len() > 1 { format!(" under {} decays", distinct.len()) } else { String::new() };
    let pairs = |sites: usize, limit: usize| {
        let cause = || format!("{customers} customers by {sites} sites{decays} is above the limit of {limit} pairs");
        let pairs = customers.saturating_mul(sites).saturating_mul(distinct.len());
        if pairs > limit { Err(ProblemError::new("customers", cause())) } else { Ok(pairs) }
    };
    pairs(counts.iter().sum(), MAX_WEIGHED_PAIRS)?;
    let held = pulls.map_or_else(|| pairs(counts[0], MAX_HELD_PAIRS), |pulls| Ok(2 * pulls.min(MAX_HELD_PAIRS)))?;
    let bytes = size_of::<f64>() * held + 2 * size_of::<Ratio>() * customers * markets.len();
    memory::ask_for(bytes, "this market").map_err(|cause| ProblemError::new("customers", cause))
}
