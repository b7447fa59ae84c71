//! Brings a problem to one form, whatever way it was written.
//!
//! The result is a *relaxation*: each feasible selection that is worth keeping has a feasible image, whose objective is
//! within a known error of its own. So a bound on the image, plus that error, holds for the original. The converse is not
//! relied on. Each selection is mapped back, and the original problem alone says whether it is feasible and what it is worth.

mod centring;
mod image;
mod penalties;
mod probing;
mod redundancy;
mod signs;
mod span;
mod substitution;

use std::ops::ControlFlow;
use std::sync::Arc;

use hyp_core::{Budget, Choice, Monitor, Problem};

use crate::followers::{self, Columns};
use image::Images;
pub use penalties::Penalties;

/// Past this many coefficients, a copy costs more memory than leaving out fixed variables is worth.
const LARGE_PROBLEM: usize = 1 << 22;

/// With more factors than this, the rows that tie products to them take gigabytes.
const MOST_TIED_FACTORS: usize = 400_000;

/// How the variables have changed.
#[derive(Debug)]
enum Map {
    Same,
    Images(Images),
    Leaders(Columns),
    /// Each product of this problem has become a variable.
    Linearised(Problem),
}

/// A problem in its plain form, and the way back.
#[derive(Debug)]
pub struct Presolved {
    pub problem: Problem,
    /// No selection's objective differs from its image's by more.
    pub error: f64,
    map: Map,
    is_changed: bool,
    may_round: bool,
}

impl Presolved {
    /// The plain form of the selections that keep the `fixings`, for a problem without products. Unless it `may_round`, its error is zero.
    /// It takes time in step with the coefficients, and leaves out what there is no time for.
    pub fn of(monitor: &Monitor, fixings: &[(usize, bool)], may_round: bool) -> Self {
        let problem = monitor.problem().clone();
        let mut own = Self { problem, error: 0.0, map: Map::Same, is_changed: false, may_round };
        let has_time = || monitor.should_stop().is_none();

        if let Some(images) = has_time().then(|| probing::images(&own.problem, fixings)).flatten()
            && (!fixings.is_empty() || images.merges_any() || own.problem.nonzeros() < LARGE_PROBLEM)
        {
            own.substitute(images);
        }
        if has_time() {
            own.drop_redundancy();
        }
        if let Some(images) = has_time().then(|| signs::images(&own.problem)).flatten() {
            own.substitute(images);
            own.drop_redundancy();
        }
        if let Some((problem, error)) = has_time().then(|| centring::centred(&own.problem)).flatten() {
            own.adopt(problem, error);
        }
        own
    }

    /// The problem with its followers written as products of its leaders, if that is easier. Unless it `may_choose` among a
    /// follower's values, no selection is lost.
    pub fn over_leaders(monitor: &Monitor, may_choose: bool) -> Option<Self> {
        let (problem, columns) =
            followers::eliminated(monitor.problem(), may_choose, &|| monitor.should_stop().is_none())?;
        Some(Self::exactly(problem, Map::Leaders(columns)))
    }

    /// The problem with a variable and rows for each product, unless that is too large.
    pub fn linearised(problem: &Problem) -> Option<Self> {
        (problem.products().total_factors() <= MOST_TIED_FACTORS).then_some(())?;
        Some(Self::exactly(problem.linearised().ok()?, Map::Linearised(problem.clone())))
    }

    fn exactly(problem: Problem, map: Map) -> Self {
        Self { problem, error: 0.0, map, is_changed: true, may_round: false }
    }

    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    /// The original selection that an image stands for, ascending.
    pub fn restore(&self, selected: &[usize]) -> Vec<usize> {
        match &self.map {
            Map::Same => selected.to_vec(),
            Map::Images(images) => images.restore(selected),
            Map::Leaders(columns) => columns.restore(&self.problem, selected),
            Map::Linearised(source) => selected.iter().copied().filter(|&own| own < source.variables()).collect(),
        }
    }

    /// The image of an ascending original selection.
    pub fn project(&self, selected: &[usize]) -> Vec<usize> {
        match &self.map {
            Map::Same => selected.to_vec(),
            Map::Images(images) => images.project(selected),
            Map::Leaders(columns) => columns.project(selected),
            Map::Linearised(source) => source.columns_of(selected).unwrap_or_default(),
        }
    }

    /// Offers the incumbent of `whole` to the `monitor` of this problem.
    pub fn pass_down(&self, whole: &Monitor, monitor: &Monitor) {
        let Some(start) = whole.incumbent().filter(|start| Some(start.objective()) != monitor.objective()) else {
            return;
        };
        // A start that the fixings exclude is merely of no use.
        let _ = monitor.offer(&self.project(start.selected()));
    }

    /// A bound on the original problem, from one on this problem that may share an objective's rounding.
    pub fn restore_bound(&self, bound: f64) -> f64 {
        let margin = self.error + Choice::ERROR * bound.abs();
        if bound.is_finite() { bound + self.problem.sense().sign() * margin } else { bound }
    }

    /// A monitor for this problem that starts from the incumbent of `whole`, and passes on to it each selection and bound.
    /// It stops at the end of the `budget`, at a selection that `whole` finds infeasible, and when `whole` stops.
    pub fn monitor(self: &Arc<Self>, whole: &Arc<Monitor>, budget: Budget) -> Arc<Monitor> {
        let flow = |goes_on: bool| if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        let (own, outer) = (Arc::clone(self), Arc::clone(whole));
        let budget = budget.with_best_observer(move |best, _| {
            flow(outer.offer(&own.restore(best.selected())).is_ok() && outer.should_stop().is_none())
        });
        let (own, outer) = (Arc::clone(self), Arc::clone(whole));
        let budget = budget.with_observer(move |progress| {
            progress.bound.into_iter().for_each(|bound| outer.tighten_bound(own.restore_bound(bound)));
            flow(outer.should_stop().is_none())
        });
        let monitor = Monitor::new(&self.problem, &budget);
        self.pass_down(whole, &monitor);
        Arc::new(monitor)
    }

    fn substitute(&mut self, images: Images) {
        if substitution::substituted(&self.problem, &images).is_some_and(|(problem, error)| self.adopt(problem, error))
        {
            self.map = Map::Images(match std::mem::replace(&mut self.map, Map::Same) {
                Map::Images(earlier) => earlier.then(&images),
                _ => images,
            });
        }
    }

    fn drop_redundancy(&mut self) {
        if let Some(problem) = redundancy::without(&self.problem) {
            self.adopt(problem, 0.0);
        }
    }

    /// Says whether the step's error is acceptable.
    fn adopt(&mut self, problem: Problem, error: f64) -> bool {
        let is_acceptable = error == 0.0 || self.may_round && error.is_finite();
        if is_acceptable {
            (self.problem, self.is_changed) = (problem, true);
            self.error += error;
        }
        is_acceptable
    }
}
