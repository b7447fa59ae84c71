//! From what the files said to the problem of a network.

use std::sync::Arc;

use hyp::Budget;
use hyp_io::mention::option;
use hyp_models::{Condensing, Decay, Goal, Limit, Location, Sites};
use hyp_table::Record;

use super::explain::Roster;
use super::{Ground, Locate};
use crate::clock::Clock;
use crate::fit::{Fit, Survey};
use crate::model::{Posed, Variation};
use crate::rules::Bound;
use crate::{Error, Listing, Model, Stage};

/// Each customer's demand, with its column's heading if that is a scenario.
pub type Demand = (Option<String>, Vec<f64>);

/// The sites' utilities under a decay and a size exponent.
pub type Pulls = dyn Fn(Decay, f64) -> Result<Sites, Error> + Send + Sync;

/// What the options and the table of sites say of the choice.
pub struct Choosing {
    /// Of the variables.
    pub names: Vec<String>,
    /// All but those on how many open and close.
    pub limits: Vec<Limit>,
    pub goal: Goal,
    pub compared: Option<Vec<usize>>,
}

pub struct Network {
    pub choosing: Choosing,
    pub demands: Vec<Demand>,
    /// The demand that the open sites' real sales are set against.
    pub today: Vec<f64>,
    /// None if they are to be fitted.
    pub decays: Vec<Decay>,
    pub survey: Option<Survey>,
    pub pulls: Box<Pulls>,
    pub ground: Arc<Ground>,
    pub roster: Roster,
    pub options: Locate,
}

impl Network {
    pub fn into_model(self, record: Record) -> Model {
        let network = Arc::new(self);
        Model::new(record, move |clock| Arc::clone(&network).pose(clock))
    }

    fn pose(self: Arc<Self>, clock: &mut Clock) -> Result<Posed, Error> {
        let (fit, mut notes) =
            self.survey.as_ref().map(|own| clock.run(Stage::Fit, |budget| own.fit(budget))).transpose()?.unzip();
        if fit.as_ref().is_some_and(|fit| fit.beta < 0.0 || fit.size_exponent < 0.0) {
            let [exponent, beta] = ["size_exponent", "beta"].map(option);
            let cause = format!(
                "the fit has farther or smaller sites drawing more, which is no ground for a plan; hold the size's effect with {exponent}, or give {beta}"
            );
            return Err(crate::error::refused("visits", cause).into());
        }
        let given = (self.decays.clone(), self.options.pull.size_exponent.unwrap_or(1.0));
        let ((decays, exponent), listing) = (
            fit.as_ref().map_or(given, |fit| (vec![fit.shape.with_beta(fit.beta)], fit.size_exponent)),
            clock.request.listing,
        );
        let (model, scale) = clock.run(Stage::Build, |budget| self.build(&decays, exponent, listing, budget))?;
        if model.limits().is_empty() && self.choosing.goal == Goal::default() && listing != Listing::Sweep {
            notes.get_or_insert_default().push(format!(
                "with no limit, every site is worth opening; see {} and {}",
                option("open"),
                option("budget")
            ));
        }
        let assumptions = Some(self.ground.assumptions(
            &decays,
            exponent,
            [self.options.pull.min_distance, self.options.max_distance],
        ));
        let mut posed = Roster { assumptions, scale, ..self.roster.clone() }.pose(model);
        posed.problem = self.with_implied_count(&posed.problem, listing)?;
        (posed.notes, posed.compared) = (notes.unwrap_or_default(), self.choosing.compared.clone());
        posed.fit = fit.map(|fit| {
            let own = Fit::Visits(fit.clone());
            let varied = move |variation, budget: &Budget| {
                let Variation::Draw(draw) = variation else { return None };
                let (beta, exponent) = fit.drawn(draw)?;
                self.with_implied_count(
                    self.build(&[fit.shape.with_beta(beta)], exponent, listing, budget).ok()?.0.problem(),
                    listing,
                )
                .ok()
            };
            (own, Box::new(varied) as _)
        });
        Ok(posed)
    }

    /// On how many open, and on how many close.
    fn bounds(&self, listing: Listing) -> [Option<Bound>; 2] {
        // A sweep over one size would be a curve of one point.
        let (exactly, options) =
            (if listing == Listing::Sweep { Bound::AtMost } else { Bound::Exactly }, &self.options);
        let opened = options.open.map(f64::from).map(exactly).or(options.max_open.map(f64::from).map(Bound::AtMost));
        [
            opened,
            options.close.map(f64::from).map(Bound::Exactly).or(options.max_close.map(f64::from).map(Bound::AtMost)),
        ]
    }

    fn counts(&self, listing: Listing) -> Vec<Limit> {
        let (new, all, [opened, closed]) = (self.roster.new, self.choosing.names.len(), self.bounds(listing));
        let opened = opened.map(|bound| {
            if new == all {
                bound.count("site")
            } else {
                bound.on(Limit::group(0..new)).with_name(bound.of("new site"))
            }
        });
        opened
            .into_iter()
            .chain(
                closed
                    .map(|bound| bound.on(Limit::left_out(new..all)).with_name(format!("close {}", bound.of("site")))),
            )
            .collect()
    }

    /// The solvers make the best use of a range for the whole count, which the two counts imply.
    fn with_implied_count(&self, problem: &hyp::Problem, listing: Listing) -> Result<hyp::Problem, Error> {
        let (new, open, [opened, closed]) =
            (self.roster.new, self.choosing.names.len() - self.roster.new, self.bounds(listing));
        let range = |bound: Option<Bound>, all: usize| match bound {
            Some(Bound::Exactly(count)) => [all.min(count as usize); 2],
            Some(Bound::AtMost(count)) => [0, all.min(count as usize)],
            _ => [0, all],
        };
        let (opened, closed) = (range(opened, new), range(closed, open));
        match open {
            0 => Ok(problem.clone()),
            _ => Ok(problem
                .to_builder()
                .at_least(opened[0] + open - closed[1])
                .at_most(opened[1] + open - closed[0])
                .build()?),
        }
    }

    /// Each decay under each demand is a scenario, if there are several of either. It also returns the first decay's scale.
    fn build(
        &self,
        decays: &[Decay],
        exponent: f64,
        listing: Listing,
        budget: &Budget,
    ) -> Result<(Location, Option<f64>), Error> {
        let markets = decays.iter().map(|&decay| {
            let sites = Arc::new((self.pulls)(decay, exponent)?);
            Ok((decay, self.scale(&sites)?, sites))
        });
        let markets = markets.collect::<Result<Vec<_>, Error>>()?;
        let scaled =
            |demand: &[f64], scale: Option<f64>| Vec::from_iter(demand.iter().map(|own| own * scale.unwrap_or(1.0)));
        let mut builder = Location::from_sites(scaled(&self.demands[0].1, markets[0].1), Arc::clone(&markets[0].2));
        for ((decay, scale, sites), (heading, demand)) in
            markets.iter().flat_map(|own| std::iter::repeat(own).zip(&self.demands))
        {
            let name = Vec::from_iter(
                heading.clone().into_iter().chain((decays.len() > 1).then(|| format!("beta {}", decay.beta()))),
            );
            if decays.len() * self.demands.len() > 1 {
                builder = builder.scenario(name.join(", "), scaled(demand, *scale), Arc::clone(sites));
            }
        }
        let Choosing { names, limits, goal, .. } = &self.choosing;
        let condensing = self.options.max_pulls.map_or(Condensing::IfLarge, Condensing::To);
        let builder =
            builder.limits(self.counts(listing)).limits(limits.iter().cloned()).goal(goal.clone()).site_names(names);
        Ok((
            builder.open_today(self.roster.new..names.len()).condensing(condensing).within(budget.clone()).build()?,
            markets[0].1,
        ))
    }

    /// The factor on the demand that gives the open sites, together, their real sales.
    fn scale(&self, sites: &Arc<Sites>) -> Result<Option<f64>, Error> {
        if self.roster.sales.iter().all(Option::is_none) {
            return Ok(None);
        }
        let today = sites.catchment(&self.today, &Vec::from_iter(self.roster.new..self.choosing.names.len()))?;
        let modelled = today.candidates()[self.roster.new..].iter().chain(today.existing());
        let (real, modelled) = self
            .roster
            .sales
            .iter()
            .zip(modelled)
            .filter_map(|(real, own)| Some(((*real)?, own)))
            .fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        match real / modelled {
            scale if scale.is_normal() => Ok(Some(scale)),
            _ => Err(crate::error::refused("sites", format_args!("the open sites' sales total {real} and their modelled demand {modelled}, so neither can be scaled to the other")).into()),
        }
    }
}

impl From<Location> for Model {
    fn from(model: Location) -> Self {
        let ([existing, competitors], new) = (model.fixed_sites(), model.problem().variables());
        let own = (0..new)
            .map(|site| model.problem().variable_names().map_or_else(|| site.to_string(), |names| names[site].clone()));
        let others = (0..existing)
            .map(|site| format!("existing {site}"))
            .chain((0..competitors).map(|site| format!("competitor {site}")));
        let roster = Roster { new, names: own.chain(others).collect(), ..Roster::default() };
        Self::new(Record::default(), move |_| Ok(roster.clone().pose(model.clone())))
    }
}
