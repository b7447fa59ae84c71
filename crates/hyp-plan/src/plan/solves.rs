//! A plan's main solve, and the solves that explain it within the same time limit.

use std::time::Duration;

use hyp::{Budget, Problem, Settings, Solution, Status};
use hyp_core::internal::Deadline;
use hyp_models::{Location, Measure};

use super::Plan;
use crate::model::Kind;
use crate::{Error, Listing, Model, Outcome, Request, Stage, search};

/// The most time for a stage that only explains.
const MOST_TIME: Duration = Duration::from_secs(10);

/// The main solve leaves each such stage one part in so many of the time limit.
const PARTS: u32 = 10;

/// The main solve of a frontier is only its first point, and gets one part in so many.
const FRONTIER_PARTS: u32 = 5;

/// The problems that are drawn from a fit.
const DRAWS: usize = 20;

const CONDENSED: &str = "The search ran on a condensed market that overestimates demand a little, and --save-problem saves that one. \
    The objective and the bound are the whole market's. A larger --max-pulls narrows the gap.";

/// Solves a model, and explains the decision or why there is none.
pub fn plan(model: impl Into<Model>, request: &Request) -> Result<Plan, Error> {
    let model = model.into();
    if model.condensed().is_some()
        && (matches!(request.listing, Listing::Top(_)) || request.settings.budget.target().is_some())
    {
        let cause = "--top and --target need the whole market, and this one is condensed; raise --max-pulls";
        return Err(Error::Setting(cause.into()));
    }
    let mut clock =
        Clock { request, deadline: Deadline::start(&request.settings.budget), stages: stages(&model, request) };
    let mut outcome = search(model.problem(), &clock.main_request())?;
    outcome.notes.extend(model.notices(request).into_iter().filter(|notice| !request.notes.contains(notice)));
    match &model.kind {
        Kind::Problem(problem) => outcome = outcome.explained(problem, &request.settings)?,
        Kind::Stores(own) if request.listing == Listing::Best => {
            let trimmed = outcome.best.selected().map(|selected| own.chain.trimmed(selected));
            outcome.best =
                trimmed.iter().fold(outcome.best, |best, selected| best.reselected(model.problem(), selected));
        }
        _ => {}
    }
    let (reachable, best_by_scenario, what_if) = Default::default();
    let mut plan =
        Plan { model, outcome, conflict: None, reachable, frontier: None, best_by_scenario, stability: None, what_if };
    if plan.solution().choice().is_none() {
        clock.stages =
            Vec::from_iter((!matches!(plan.model.kind, Kind::Problem(_))).then_some((Stage::Conflict, Duration::MAX)));
    }
    while let Some((stage, budget)) = clock.next_stage() {
        // A failure here must not cost the user the main result.
        if let Err(error) = plan.run(stage, &budget, request) {
            plan.outcome.notes.push(format!("there are no {stage}: {error}"));
        }
    }
    if let Some(model) = plan.model.condensed() {
        plan.outcome = restate(plan.outcome, model, request.settings.gap)?;
    }
    let keys = plan.keys()?;
    plan.outcome.extra.extend(keys);
    Ok(plan)
}

/// The stages that follow a decision, in order, each with the most time that it wants.
fn stages(model: &Model, request: &Request) -> Vec<(Stage, Duration)> {
    let goal = model.measures().map(|own| own.goal());
    let has_frontier = goal.is_some_and(|own| own.other().is_some());
    let has_ties =
        goal.is_some_and(|own| own.measure().is_expense()) && request.listing == Listing::Best && !has_frontier;
    let what_if = match &model.kind {
        Kind::Products(own) => request.what_if.or((!has_frontier && !own.is_line).then_some(MOST_TIME)),
        _ => None,
    };
    let all = [
        (Stage::Tie, has_ties.then_some(MOST_TIME)),
        (Stage::Frontier, has_frontier.then_some(Duration::MAX)),
        (Stage::Scenarios, (goal.is_some() && !model.problem().scenarios().is_empty()).then_some(MOST_TIME)),
        (Stage::Stability, (model.fitted.is_some() && model.condensed().is_none()).then_some(MOST_TIME)),
        (Stage::WhatIf, what_if.filter(|time| !time.is_zero())),
    ];
    all.into_iter().filter_map(|(stage, time)| Some((stage, time?))).collect()
}

/// Shares the time limit among the solves.
struct Clock<'a> {
    request: &'a Request,
    deadline: Deadline,
    /// Those still to come.
    stages: Vec<(Stage, Duration)>,
}

impl Clock<'_> {
    /// What is left of the time limit, less the part of the stages to come.
    fn spare(&self) -> Option<Duration> {
        let limit = self.request.settings.budget.time_limit()?;
        let reserved: Duration = self.stages.iter().map(|&(_, wanted)| wanted.min(limit / PARTS)).sum();
        Some(self.deadline.remaining()?.saturating_sub(reserved))
    }

    fn main_request(&self) -> Request {
        let parts = if self.stages.iter().any(|(stage, _)| *stage == Stage::Frontier) { FRONTIER_PARTS } else { 1 };
        let mut request = self.request.clone();
        let limit = self.spare().map(|spare| spare / parts);
        request.settings.budget = limit.into_iter().fold(request.settings.budget, Budget::with_time_limit);
        request
    }

    fn next_stage(&mut self) -> Option<(Stage, Budget)> {
        let (stage, wanted) = (!self.stages.is_empty()).then(|| self.stages.remove(0))?;
        self.request.on_stage.iter().for_each(|tell| tell(stage));
        let time = self.spare().map_or(wanted, |spare| spare.min(wanted));
        let budget = self.request.settings.budget.auxiliary();
        Some((stage, if time == Duration::MAX { budget } else { budget.with_time_limit(time) }))
    }
}

impl Plan {
    fn run(&mut self, stage: Stage, budget: &Budget, request: &Request) -> Result<(), Error> {
        let (problem, chosen) = (self.model.problem(), self.selected().to_vec());
        let solve =
            |problem: &Problem, start: Option<&[usize]>, budget| solve_with(&request.settings, problem, start, budget);
        match (stage, self.model.measures(), &self.model.fitted) {
            (Stage::Conflict, ..) => self.find_conflict(budget, request)?,
            (Stage::Tie, Some(measures), _) => {
                let other = (Measure::Yield.sense(), &measures.objective(&Measure::Yield));
                let solve = |problem: &Problem, start: Option<&[usize]>| solve(problem, start, budget.clone());
                self.outcome.best = hyp_models::break_tie(problem, self.outcome.best.clone(), other, solve)?;
            }
            (Stage::Frontier, Some(measures), _) => {
                let Some(other) = measures.goal().other() else { return Ok(()) };
                let other = (other.sense(), &measures.objective(other));
                let frontier = hyp_models::frontier(problem, other, request.frontier_points, budget, solve)?;
                if let Some(first) = frontier.points().first().filter(|_| request.listing == Listing::Best) {
                    self.outcome.best = self.outcome.best.clone().reselected(problem, &first.selected);
                }
                self.frontier = Some(frontier);
            }
            (Stage::Scenarios, ..) => {
                self.best_by_scenario = hyp_models::best_by_scenario(problem, &chosen, budget, solve)?
            }
            (Stage::Stability, _, Some(fitted)) => {
                self.stability =
                    Some(hyp_models::stability(&chosen, DRAWS, |seed| fitted.redraw(seed), budget, solve)?);
            }
            (Stage::WhatIf, ..) => self.what_if = hyp_models::what_if(problem, &chosen, budget, solve)?,
            _ => {}
        }
        Ok(())
    }

    fn find_conflict(&mut self, budget: &Budget, request: &Request) -> Result<(), Error> {
        let (problem, limits, deadline) = (self.model.problem(), self.model.limits(), Deadline::start(budget));
        let left = || deadline.share(1);
        // Only proofs narrow a conflict, so the method is not the user's to choose.
        let mut settings = Settings::default();
        settings.threads = request.settings.threads;
        let status = match self.solution().status() {
            // A heuristic cannot tell why it found nothing. Any selection reaches this target.
            Status::Unknown => {
                solve_with(&settings, problem, None, left().with_target(problem.sense().sign() * f64::MIN))?.status()
            }
            status => status,
        };
        if status != Status::Infeasible {
            return Ok(());
        }
        let solve = |part: &Problem, budget| match &self.model.kind {
            Kind::Stores(own) => {
                solve_with(&settings, &part.to_builder().constraints(own.chain.links()).build()?, None, budget)
            }
            _ => solve_with(&settings, part, None, budget),
        };
        let conflict = hyp_models::find_conflict(problem.variables(), limits, &left(), solve)?;
        self.reachable = hyp_models::reachable_shares(problem.variables(), limits, &conflict, &left(), solve)?;
        self.outcome.set_conflict(
            Vec::from_iter(conflict.limits().iter().map(|&index| limits[index].name())),
            conflict.is_minimal(),
        );
        self.conflict = Some(conflict);
        Ok(())
    }
}

fn solve_with(
    settings: &Settings,
    problem: &Problem,
    start: Option<&[usize]>,
    budget: Budget,
) -> Result<Solution, Error> {
    let mut settings = settings.clone();
    (settings.start, settings.budget) = (start.map(<[usize]>::to_vec), budget);
    hyp::solve(problem, &settings)
}

/// The outcome in the whole market. The history is left out, since its values are the condensed problem's.
fn restate(outcome: Outcome, model: &Location, gap: f64) -> Result<Outcome, Error> {
    let points = |sweep: Vec<_>| sweep.into_iter().map(|(count, own)| Ok((count, model.restate(own, gap)?))).collect();
    let sweep: Result<_, Error> = outcome.sweep.map(points).transpose();
    let best = model.restate(outcome.best, gap)?.with_note(CONDENSED);
    Ok(Outcome { best, sweep: sweep?, history: Vec::new(), ..outcome })
}
