//! A plan's main solve, and the solves that explain it within the same time limit.

use std::time::Duration;

use hyp::{Budget, Problem, Settings, Status};
use hyp_core::internal::Deadline;
use hyp_io::mention::option;
use hyp_models::Measure;
use hyp_table::Account;

use super::Plan;
use crate::clock::Clock;
use crate::error::{refuse_given, refused};
use crate::evaluation::{Compared, Found, evaluate};
use crate::model::{Posed, StandIn, Variation};
use crate::stability::trials;
use crate::{Error, Listing, Model, Request, Stage, search};

/// The most time for a stage that only explains.
const MOST_TIME: Duration = Duration::from_secs(10);

/// The main solve of a frontier is only its first point, and gets one part in so many.
const FRONTIER_PARTS: u32 = 5;

/// A proof over a shortlist proves nothing, so its solve only has to mend and polish.
const SHORTLIST_TIME: Duration = Duration::from_secs(2);

const FRONTIER_POINTS: usize = 20;

/// The problems that are drawn from a fit.
const DRAWS: usize = 20;

/// Other market shares are tried in steps of one in so many.
const SHARE_STEPS: u32 = 20;

/// A model that is fitted and built, and whose clock is running.
pub struct Prepared {
    posed: Posed,
    clock: Clock,
    notes: Vec<String>,
    accounts: Vec<Account>,
}

impl Prepared {
    /// The first half of a [`plan`](crate::plan), for a caller that needs the problem before it is solved.
    pub fn new(model: &Model, request: &Request) -> Result<Self, Error> {
        if let Some(seconds) = request.extras.what_if.filter(|own| own.is_nan() || *own < 0.0) {
            return Err(refused("what_if", format_args!("expected 0 seconds or more, found {seconds}")).into());
        }
        refuse_given("expected 2 or more", &[("points", request.extras.points.is_some_and(|own| own < 2))])?;
        let mut clock = Clock::start(request);
        let posed = request.settings.run(|| (model.recipe)(&mut clock))?;
        check_request(&posed, request)?;
        let notes = model.notes().iter().chain(&posed.notes).map(|note| request.face.spell(note)).collect();
        Ok(Self { posed, clock, notes, accounts: model.record.accounts.clone() })
    }

    /// The problem to solve.
    pub fn problem(&self) -> &Problem {
        &self.posed.problem
    }

    /// What was done in reading, fitting and building.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The second half. The time limit stays that of the first request.
    pub fn solve(mut self, request: &Request) -> Result<Plan, Error> {
        self.clock.request = request.clone();
        // All the solves run in the one pool that starts here.
        self.clock.request.settings.threads = None;
        request.settings.run(|| {
            let mut found = self.search()?;
            self.clock.tell(Stage::Evaluation);
            let evaluation = evaluate(&self.posed, &mut found, &self.accounts)?;
            Ok(Plan { problem: self.posed.problem, outcome: found.outcome, evaluation })
        })
    }

    fn search(&self) -> Result<Found, Error> {
        let (request, mut stages) = (&self.clock.request, self.stages());
        let parts = if stages.iter().any(|(stage, _)| *stage == Stage::Frontier) { FRONTIER_PARTS } else { 1 };
        let mut main = request.clone();
        let most = (self.posed.stand_in == Some(StandIn::Shortlist)).then_some(SHORTLIST_TIME);
        main.settings.budget = self
            .clock
            .spare(&stages)
            .map(|spare| spare / parts)
            .into_iter()
            .chain(most)
            .min()
            .into_iter()
            .fold(main.settings.budget, Budget::with_time_limit);
        main.settings.start =
            main.settings.start.or(self.posed.start.clone().filter(|own| self.problem().evaluate(own).is_ok()));
        main.notes.extend(self.notes.iter().filter(|note| !request.notes.contains(note)).cloned());
        self.clock.tell(Stage::Solve);
        let mut found = Found::new(search(self.problem(), &main)?, request.settings.gap);
        if self.posed.subject.is_none() {
            found.outcome = found.outcome.explained(self.problem(), &request.settings)?;
        } else if found.outcome.best.choice().is_none() {
            stages.retain(|(stage, _)| *stage == Stage::Compare);
            stages
                .extend((self.posed.stand_in != Some(StandIn::Shortlist)).then_some((Stage::Conflict, Duration::MAX)));
        }
        for (index, &(stage, wanted)) in stages.iter().enumerate() {
            self.clock.tell(stage);
            let (mut settings, time) = (
                request.settings.clone(),
                self.clock.spare(&stages[index + 1..]).map_or(wanted, |own| own.min(wanted)),
            );
            let limit = Some(time).filter(|&time| time < Duration::MAX);
            (settings.start, settings.budget) =
                (None, limit.into_iter().fold(settings.budget.auxiliary(), Budget::with_time_limit));
            // A failure here must not cost the user the main result.
            if let Err(error) = self.run(stage, &settings, &mut found) {
                found.outcome.notes.push(format!("there are no {stage}: {error}"));
            }
        }
        Ok(found)
    }

    /// The stages that follow a decision, in order, each with the most time that it wants.
    fn stages(&self) -> Vec<(Stage, Duration)> {
        let (posed, request) = (&self.posed, &self.clock.request);
        let goal = posed.measures.as_ref().map(|own| own.goal());
        let has_frontier = goal.is_some_and(|own| own.other().is_some());
        let has_ties =
            goal.is_some_and(|own| own.measure().is_expense()) && request.listing == Listing::Best && !has_frontier;
        let what_if =
            request.extras.what_if.map(|seconds| Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX));
        let what_if = what_if.or((posed.wants_what_if && !has_frontier).then_some(MOST_TIME));
        let fit = posed.fit.as_ref().filter(|_| posed.stand_in.is_none());
        let all = [
            (Stage::Tie, has_ties.then_some(MOST_TIME)),
            (Stage::Frontier, has_frontier.then_some(Duration::MAX)),
            (Stage::Compare, posed.compared.as_ref().map(|_| MOST_TIME)),
            (Stage::Scenarios, (goal.is_some() && !posed.problem.scenarios().is_empty()).then_some(MOST_TIME)),
            (Stage::MarketShares, fit.and_then(|(fit, _)| fit.market_share()).map(|_| MOST_TIME)),
            (Stage::Stability, fit.map(|_| MOST_TIME)),
            (Stage::WhatIf, what_if.filter(|time| !time.is_zero() && goal.is_some())),
        ];
        all.into_iter().filter_map(|(stage, time)| Some((stage, time?))).collect()
    }

    fn run(&self, stage: Stage, settings: &Settings, found: &mut Found) -> Result<(), hyp::Error> {
        let (problem, request, best) = (self.problem(), &self.clock.request, found.outcome.best.clone());
        let chosen = best.selected().unwrap_or_default();
        match (stage, &self.posed.measures, &self.posed.fit) {
            (Stage::Conflict, ..) => self.find_conflict(settings, found)?,
            (Stage::Compare, ..) => found.compared = self.compare(settings)?,
            (Stage::Tie, Some(measures), _) => {
                let other = (Measure::Yield.sense(), &measures.objective(&Measure::Yield));
                found.outcome.best = hyp::break_tie(problem, best, other, settings)?;
            }
            (Stage::Frontier, Some(measures), _) => {
                let Some(other) = measures.goal().other() else { return Ok(()) };
                let points = request.extras.points.unwrap_or(FRONTIER_POINTS);
                let frontier = hyp::frontier(problem, (other.sense(), &measures.objective(other)), points, settings)?;
                if let Some(first) = frontier.points().first().filter(|_| request.listing == Listing::Best) {
                    found.outcome.best = best.reselected(problem, &first.selected);
                }
                found.frontier = Some(frontier);
            }
            (Stage::Scenarios, ..) => found.best_by_scenario = hyp::best_by_scenario(problem, chosen, settings)?,
            (Stage::MarketShares, _, Some((fit, varied))) => {
                let given = fit.market_share().unwrap_or_default();
                let mut shares = Vec::from_iter(
                    (1..SHARE_STEPS).map(|step| f64::from(step) / f64::from(SHARE_STEPS)).filter(|&own| own != given),
                );
                shares.sort_by(|one, other| (one - given).abs().total_cmp(&(other - given).abs()));
                found.market_shares =
                    trials(chosen, &shares, |share, budget| varied(Variation::MarketShare(share), budget), settings)?;
            }
            (Stage::Stability, _, Some((_, varied))) => {
                let draws = trials(
                    chosen,
                    &Vec::from_iter(0..DRAWS),
                    |draw, budget| varied(Variation::Draw(draw), budget),
                    settings,
                )?;
                found.draws = Some(draws.into_iter().map(|(_, trial)| trial).collect());
            }
            (Stage::WhatIf, ..) => found.what_if = hyp::what_if(problem, chosen, settings)?,
            _ => {}
        }
        Ok(())
    }

    fn compare(&self, settings: &Settings) -> Result<Option<Compared>, hyp::Error> {
        match (&self.posed.completion, self.posed.compared.as_ref().zip(self.posed.measures.as_ref())) {
            (Some(problem), _) => {
                let solution = hyp::solve(problem, settings)?;
                let fault = || {
                    hyp::Error::Setting("no way to stock the stores from it was found that keeps their limits".into())
                };
                let choice = solution.choice().ok_or_else(fault)?;
                Ok(Some(Compared { selected: choice.selected().to_vec(), value: choice.objective() }))
            }
            (None, own) => Ok(own.map(|(own, measures)| Compared {
                selected: own.clone(),
                value: measures.value(measures.goal().measure(), own),
            })),
        }
    }

    fn find_conflict(&self, given: &Settings, found: &mut Found) -> Result<(), hyp::Error> {
        let (problem, limits, deadline) = (self.problem(), &self.posed.limits, Deadline::start(&given.budget));
        // Only proofs narrow a conflict, so the method is not the user's to choose.
        let within = |budget: Budget| {
            let mut settings = Settings::default();
            settings.budget = budget;
            settings
        };
        let status = match found.outcome.best.status() {
            // A heuristic cannot tell why it found nothing. Any selection reaches this target.
            Status::Unknown if !deadline.has_passed() => {
                hyp::solve(problem, &within(deadline.share(1).with_target(problem.sense().sign() * f64::MIN)))?.status()
            }
            status => status,
        };
        if status != Status::Infeasible {
            return Ok(());
        }
        let links = self.posed.subject.iter().flat_map(|subject| subject.links());
        let base = Problem::builder(problem.sense(), problem.variables()).constraints(links).build()?;
        let conflict = hyp::conflict(&base, limits, &within(deadline.share(1)))?;
        found.reachable = hyp::reachable_shares(&base, limits, &conflict, &within(deadline.share(1)))?;
        found.conflict = Some(conflict);
        Ok(())
    }
}

/// Refuses what would speak of a stand-in as if it were the whole question.
fn check_request(posed: &Posed, request: &Request) -> Result<(), hyp_io::Error> {
    let what_if = ("what_if", request.extras.what_if.is_some_and(|seconds| seconds > 0.0));
    let lists = [("top", matches!(request.listing, Listing::Top(_))), what_if];
    match posed.stand_in {
        Some(StandIn::Condensed) => {
            let cause = format!("it needs the whole market, and this one is condensed; raise {}", option("max_pulls"));
            refuse_given(&cause, &[&lists[..], &[("target", request.settings.budget.target().is_some())]].concat())
        }
        Some(StandIn::Shortlist) => {
            let has_frontier = posed.measures.as_ref().is_some_and(|own| own.goal().other().is_some());
            let others = [("sweep", request.listing == Listing::Sweep), ("frontier", has_frontier)];
            refuse_given("it needs every combination, and there are too many to list", &[lists, others].concat())
        }
        None if posed.subject.is_some() && posed.measures.is_none() => {
            refuse_given("it does not go with several stores", &[what_if])
        }
        None => Ok(()),
    }
}
