//! The thread that builds the model and calls HiGHS until the answer holds on the original problem.

use std::mem;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::mpsc::Sender;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use hyp_core::{CancelHandle, Choice, Detail, Monitor, Problem};

use super::highs::{Outcome, Request, Signal, Units};
use super::proof::{Claim, Proof, Verdict};
use super::{highs, narrowing, precision};
use crate::formulation;
use crate::linear::Linear;
use crate::model::{Relation, Source};
use crate::{Error, Formulation, Model, Settings};

/// The search solves the LP relaxation again, so solving it alone gets a tenth of the time, or this if it is more.
const RELAXATION_TIME: Duration = Duration::from_secs(1);

/// What the worker tells the caller's thread.
pub(super) enum Event {
    Detail(&'static str, Detail),
    Point(Vec<usize>),
    /// No feasible selection is better than this, which is signed so that more is better.
    Bound(f64),
    Finished(Result<Verdict, Error>),
}

type Run = ControlFlow<Verdict, (Claim, Vec<Vec<usize>>)>;

pub(super) struct Worker {
    problem: Problem,
    settings: Settings,
    start: Option<Choice>,
    deadline: Option<Instant>,
    events: Sender<Event>,
    stop: CancelHandle,
    seen: Mutex<Seen>,
}

/// What HiGHS has reported in the course of its runs.
#[derive(Default)]
struct Seen {
    points: Vec<Vec<usize>>,
    bound: Option<f64>,
    nodes_before: u64,
    nodes: u64,
}

impl Worker {
    pub fn new(
        monitor: &Monitor,
        settings: &Settings,
        events: Sender<Event>,
        stop: CancelHandle,
    ) -> Result<Self, Error> {
        // The observer stays behind: a worker that outlives the solve must hold nothing of the caller's.
        let settings = settings.clone().with_budget(settings.budget.auxiliary());
        let deadline = monitor.remaining().and_then(|remaining| Instant::now().checked_add(remaining));
        let problem = monitor.problem().linearised().map_err(Error::Products)?;
        let start = monitor
            .incumbent()
            .and_then(|own| problem.evaluate(&monitor.problem().columns_of(own.selected()).ok()?).ok());
        Ok(Self { problem, settings, start, deadline, events, stop, seen: Mutex::default() })
    }

    pub fn run(self) {
        self.send(Event::Finished(self.solve()));
    }

    fn solve(&self) -> Result<Verdict, Error> {
        let Some(mut model) = self.build()? else { return Ok(Verdict::Stopped) };
        let units = Units::of(&model);
        self.solve_relaxation(&model, units)?;
        let mut proof = Proof::new(&model, units, self.settings.gap, self.start.clone());
        // Presolve is where HiGHS goes wrong most often on such models.
        let is_delicate = model.is_delicate();
        let verdict = loop {
            let (claim, points) = match self.search(&model, units, &proof, !is_delicate, proof.best_excluded())? {
                Continue(found) => found,
                Break(verdict) => return Ok(verdict),
            };
            match (proof.judge(&claim, points), &claim.selected) {
                (Some(verdict), _) => break verdict,
                (None, Some(selected)) => exclude(&mut model, selected),
                (None, None) => break Verdict::Undecided("HiGHS's answer is too coarse to prove anything.".to_owned()),
            }
            self.send_best(&proof);
        };
        self.send_best(&proof);
        // A second run with presolve the other way round serves only to look for a counterexample.
        if matches!(&verdict, Verdict::Proved(optimum) if optimum.is_none() || is_delicate) {
            match self.search(&model, units, &proof, is_delicate, f64::INFINITY)? {
                Continue((_, points)) => {
                    return Ok(proof.challenge(points).unwrap_or(precision::qualified(verdict, &model)));
                }
                Break(Verdict::Stopped) => return Ok(Verdict::Stopped),
                Break(_) => {}
            }
        }
        Ok(precision::qualified(verdict, &model))
    }

    /// One run of HiGHS, giving its claim and every point that it met. Its bounds are passed on raised to `floor`.
    fn search(&self, model: &Model, units: Units, proof: &Proof, presolve: bool, floor: f64) -> Result<Run, Error> {
        if self.stop.is_cancelled() {
            return Ok(Break(Verdict::Stopped));
        }
        let (gap, cutoff, start) = (proof.gap_for_highs(), proof.cutoff(), proof.start());
        let request = Request { gap, cutoff, presolve, start, ..self.request(units) };
        let outcome = highs::run(model, &request, &|signal| self.observe(model, floor, signal))?;
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.nodes_before = seen.nodes;
        let mut points = mem::take(&mut seen.points);
        Ok(match outcome {
            Outcome::Optimal { selected, bound } => {
                points.push(selected.clone());
                self.send(Event::Point(selected.clone()));
                Continue((Claim { selected: Some(selected), bound }, points))
            }
            Outcome::Infeasible => Continue((Claim { selected: None, bound: f64::NEG_INFINITY }, points)),
            Outcome::Stopped => Break(Verdict::Stopped),
            Outcome::Failed(status) => Break(Verdict::Undecided(format!("HiGHS gave up with status {status}."))),
        })
    }

    /// The scaled model, or `None` if the solve was stopped first.
    fn build(&self) -> Result<Option<Model>, Error> {
        let start = self.start.as_ref().filter(|_| self.settings.formulation == Formulation::Strong);
        let narrowed = start.and_then(|start| narrowing::narrowed(&self.problem, start));
        // A refusal must speak of the user's own rows.
        let built = narrowed.and_then(|problem| self.linearise(&problem).ok());
        let Some(mut model) = built.map_or_else(|| self.linearise(&self.problem), Ok)? else { return Ok(None) };
        model.problem = self.problem.clone();
        for (key, count) in
            [("variables", model.variables()), ("rows", model.rows()), ("nonzeros", model.nonzeros()), ("nodes", 0)]
        {
            self.send(Event::Detail(key, Detail::Count(count as u64)));
        }
        self.send_bound(&model, model.best_conceivable);
        Ok(Some(model))
    }

    fn linearise(&self, problem: &Problem) -> Result<Option<Model>, Error> {
        let goes_on = || !self.stop.is_cancelled();
        let Some(model) = formulation::build(problem, &self.settings, &goes_on)?.map(Model::scaled) else {
            return Ok(None);
        };
        precision::check(&model)?;
        Ok(Some(model))
    }

    fn solve_relaxation(&self, model: &Model, units: Units) -> Result<(), Error> {
        let now = Instant::now();
        let deadline = self.deadline.map(|end| end.min(now + RELAXATION_TIME.max(end.duration_since(now) / 10)));
        let presolve = !model.is_delicate();
        let request = Request { is_relaxed: true, presolve, deadline, ..self.request(units) };
        if let Outcome::Optimal { bound, .. } = highs::run(model, &request, &|_| self.stop.is_cancelled())? {
            self.send(Event::Detail("lp_bound", Detail::Number(self.problem.sense().sign() * bound + 0.0)));
            self.send_bound(model, bound + units.resolution);
        }
        Ok(())
    }

    fn request(&self, units: Units) -> Request<'static> {
        let (threads, seed) = (self.settings.threads, self.settings.seed);
        Request {
            units,
            deadline: self.deadline,
            threads,
            seed,
            is_relaxed: false,
            gap: 0.0,
            cutoff: None,
            presolve: true,
            start: None,
        }
    }

    /// Passes on HiGHS's progress, and says whether to stop.
    fn observe(&self, model: &Model, floor: f64, signal: Signal) -> bool {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        match signal {
            Signal::Point(selected) => {
                seen.points.push(selected.clone());
                self.send(Event::Point(selected));
            }
            Signal::Search { bound, nodes } => {
                if bound.is_finite() && seen.bound.replace(bound) != Some(bound) {
                    self.send_bound(model, bound.max(floor));
                }
                if seen.nodes_before + nodes > seen.nodes {
                    seen.nodes = seen.nodes_before + nodes;
                    self.send(Event::Detail("nodes", Detail::Count(seen.nodes)));
                }
            }
            Signal::Iteration => {}
        }
        self.stop.is_cancelled()
    }

    fn send_best(&self, proof: &Proof) {
        if let Some(best) = proof.best() {
            self.send(Event::Point(best.selected().to_vec()));
        }
    }

    fn send_bound(&self, model: &Model, bound: f64) {
        if model.read_as_decimal.is_none() {
            self.send(Event::Bound(bound));
        }
    }

    fn send(&self, event: Event) {
        // Nobody listens once the solve has returned.
        let _ = self.events.send(event);
    }
}

/// Adds the row that asks for at least one variable to differ from `selected`, which is ascending.
fn exclude(model: &mut Model, selected: &[usize]) {
    let change = |variable| (variable, if selected.binary_search(&variable).is_ok() { -1.0 } else { 1.0 });
    let changes = Linear::new(selected.len() as f64 - 1.0, (0..model.problem.variables()).map(change));
    model.add_row(Source::Selection, changes, Relation::AtLeast);
}
