//! The thread that builds the model and calls HiGHS until the answer holds on the original problem.

use std::sync::Mutex;
use std::sync::mpsc::Sender;
use std::time::Instant;

use hyp_core::{CancelHandle, Choice, Detail, Monitor, Problem};

use super::highs::{Outcome, Request, Signal, Units};
use super::proof::{Claim, Proof, Verdict};
use super::{highs, precision};
use crate::formulation::Builder;
use crate::linear::Linear;
use crate::model::{Relation, Source};
use crate::{Error, Model, Settings};

/// What the worker tells the caller's thread.
pub(super) enum Event {
    Detail(&'static str, Detail),
    Point(Vec<usize>),
    /// No feasible selection is better than this, which is signed so that more is better.
    Bound(f64),
    Finished(Result<Verdict, Error>),
}

pub(super) struct Worker {
    problem: Problem,
    settings: Settings,
    start: Option<Choice>,
    deadline: Option<Instant>,
    events: Sender<Event>,
    stop: CancelHandle,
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
    pub fn new(monitor: &Monitor, settings: &Settings, events: Sender<Event>, stop: CancelHandle) -> Self {
        // The observer stays behind: a worker that outlives the solve must hold nothing of the caller's.
        let settings = settings.clone().with_budget(settings.budget.auxiliary());
        let deadline = monitor.remaining().and_then(|remaining| Instant::now().checked_add(remaining));
        Self { problem: monitor.problem().clone(), settings, start: monitor.incumbent(), deadline, events, stop }
    }

    pub fn run(self) {
        self.send(Event::Finished(self.solve()));
    }

    fn solve(&self) -> Result<Verdict, Error> {
        let Some(mut model) = self.build()? else { return Ok(Verdict::Stopped) };
        let units = Units::of(&model);
        self.solve_relaxation(&model, units)?;
        let mut proof = Proof::new(&model, units.resolution, self.settings.gap, self.start.clone());
        let seen = Mutex::new(Seen::default());
        while !self.stop.is_cancelled() {
            let request = Request {
                gap: proof.gap_for_highs(),
                cutoff: proof.cutoff(),
                presolve: proof.trusts_presolve(),
                start: proof.start(),
                ..self.request(units)
            };
            let floor = proof.best_excluded();
            let outcome = highs::run(&model, &request, &|signal| self.observe(&model, &seen, floor, signal))?;
            let mut seen = seen.lock().map_err(|_| Error::Highs("its callback failed".to_owned()))?;
            seen.nodes_before = seen.nodes;
            let claim = match outcome {
                Outcome::Optimal { selected, bound } => Claim { selected: Some(selected), bound },
                Outcome::Infeasible => Claim { selected: None, bound: f64::NEG_INFINITY },
                Outcome::Stopped => break,
                Outcome::Failed(status) => {
                    return Ok(Verdict::Undecided(format!("HiGHS gave up with status {status}.")));
                }
            };
            let verdict = proof.judge(&claim, seen.points.drain(..));
            if let Some(best) = proof.best() {
                self.send(Event::Point(best.selected().to_vec()));
            }
            if let Some(verdict) = verdict {
                return Ok(precision::qualified(verdict, &model));
            }
            if let Some(selected) = &claim.selected {
                exclude(&mut model, selected);
            }
        }
        Ok(Verdict::Stopped)
    }

    /// The scaled model, or `None` if the solve was stopped first.
    fn build(&self) -> Result<Option<Model>, Error> {
        let mut builder = Builder::new(&self.problem, &self.settings)?;
        for ratio in 0..self.problem.ratios().len() {
            if self.stop.is_cancelled() {
                return Ok(None);
            }
            builder.add_ratio(ratio)?;
        }
        let model = builder.finish().scaled();
        precision::check(&model)?;
        for (key, count) in
            [("variables", model.variables()), ("rows", model.rows()), ("nonzeros", model.nonzeros()), ("nodes", 0)]
        {
            self.send(Event::Detail(key, Detail::Count(count as u64)));
        }
        self.send_bound(&model, model.best_conceivable);
        Ok(Some(model))
    }

    fn solve_relaxation(&self, model: &Model, units: Units) -> Result<(), Error> {
        let request = Request { is_relaxed: true, ..self.request(units) };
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

    /// Passes on HiGHS's progress, and says whether to stop. Its bounds do not cover the excluded selections, the
    /// best of which is worth `floor`.
    fn observe(&self, model: &Model, seen: &Mutex<Seen>, floor: f64, signal: Signal) -> bool {
        let Ok(mut seen) = seen.lock() else { return true };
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
