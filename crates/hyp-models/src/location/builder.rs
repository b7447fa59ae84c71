//! From utilities to a maximum-capture problem.

use hyp_core::ndarray::Array2;
use hyp_core::{Problem, ProblemError, RatioSum};

use super::surface::{MAX_PAIRS, check_pairs};
use super::{Condensing, Location, Market, Utilities, condensing};
use crate::check::check_length;
use crate::limit::{most_selected, resolve, restrict};
use crate::{Goal, Limit, Measures};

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
    goal: Goal,
    scenarios: Vec<(String, Market)>,
}

impl LocationBuilder {
    pub(super) fn new(demand: Vec<f64>, [candidates, existing, competitors]: [Utilities; 3]) -> Self {
        let (market, condensing) = (Market { demand, candidates, existing, competitors }, Condensing::Never);
        let (names, existing_names, competitor_names, limits, goal, scenarios) = Default::default();
        Self { market, names, existing_names, competitor_names, limits, condensing, goal, scenarios }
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

    /// Says when the problem may be a smaller one. Its solutions must then pass through [`Location::restate`]. A model with
    /// another goal, scenarios or a limit on a share is never condensed.
    pub fn condensing(self, condensing: Condensing) -> Self {
        Self { condensing, ..self }
    }

    /// Sets what the model is solved for. The default is the most demand captured.
    pub fn goal(self, goal: impl Into<Goal>) -> Self {
        Self { goal: goal.into(), ..self }
    }

    /// Adds a scenario, as for [`Location::from_utilities`]. The builder's own demand and utilities then count for nothing,
    /// and the goal is the best worst case.
    pub fn scenario(
        mut self,
        name: impl Into<String>,
        demand: impl IntoIterator<Item = f64>,
        [candidates, existing, competitors]: [Utilities; 3],
    ) -> Self {
        self.scenarios
            .push((name.into(), Market { demand: demand.into_iter().collect(), candidates, existing, competitors }));
        self
    }

    /// Checks the parts and returns the model, or the first fault with its place.
    pub fn build(self) -> Result<Location, ProblemError> {
        let budget = self.budget()?;
        let Self { market, names, existing_names, competitor_names, mut limits, goal, scenarios, .. } = self;
        let (labels, mut markets): (Vec<String>, Vec<Market>) = scenarios.into_iter().unzip();
        markets.extend(labels.is_empty().then_some(market));
        let (customers, sites) = (markets[0].demand.len(), markets[0].candidates.sites());
        markets.iter().try_for_each(|market| market.check(&markets[0]))?;
        let existing_names = names_or_numbers(existing_names, "existing", markets[0].existing.sites())?;
        let competitor_names = names_or_numbers(competitor_names, "competitor", markets[0].competitors.sites())?;
        if markets[0].candidates.homes().is_some() {
            let widest = sites.max(existing_names.len()).max(competitor_names.len());
            let most = MAX_PAIRS.saturating_mul(budget.map_or(1, |_| CONDENSED_PAIRS_FACTOR));
            check_pairs((customers.saturating_mul(markets.len()), widest), most)?;
        }
        let open = most_selected(&limits).unwrap_or((sites / SITES_PER_OPEN_SITE).max(2));
        let captured = |(index, market): (usize, &Market)| {
            let sum = match budget {
                None => RatioSum::new((0..customers).map(|customer| market.ratio(customer))),
                Some(budget) => RatioSum::new(condensing::ratios(market, budget, open)),
            };
            labels.get(index).into_iter().fold(sum, RatioSum::with_name)
        };
        let measures = Measures::new(goal, sites, markets.iter().enumerate().map(captured).collect(), false)?;
        resolve(&mut limits, &measures)?;
        let measure = measures.goal().measure();
        let builder = Problem::builder(measure.sense(), sites).objective(measures.objective(measure));
        let mut builder = restrict(builder, sites, &limits)?;
        if let Some(names) = names {
            check_length("site_names", names.len(), sites, "site")?;
            builder = builder.variable_names(names);
        }
        let (problem, markets, is_condensed) = (builder.build()?, markets.into(), budget.is_some());
        Ok(Location { problem, markets, scenario: 0, measures, limits, existing_names, competitor_names, is_condensed })
    }

    /// The most pulls to keep, unless all are. An overestimate would pass floors that the market itself does not.
    fn budget(&self) -> Result<Option<usize>, ProblemError> {
        let budget = self.condensing.budget(self.market.demand.len(), self.market.candidates.sites());
        let is_plain =
            self.goal == Goal::default() && self.scenarios.is_empty() && !self.limits.iter().any(Limit::is_share);
        match self.condensing {
            Condensing::To(_) if budget.is_some() && !is_plain => {
                Err(ProblemError::new("condensing", "goals, scenarios and floors on shares need the whole market"))
            }
            _ => Ok(budget.filter(|_| is_plain)),
        }
    }
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

fn names_or_numbers(names: Option<Vec<String>>, kind: &str, count: usize) -> Result<Vec<String>, ProblemError> {
    let names = names.unwrap_or_else(|| (1..=count).map(|number| format!("{kind} {number}")).collect());
    check_length(&format!("{kind}_names"), names.len(), count, "column of utilities").map(|()| names)
}
