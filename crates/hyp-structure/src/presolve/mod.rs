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

use hyp_core::{Choice, Monitor, Problem};

use image::Images;
pub use penalties::Penalties;

/// Past this many coefficients, a copy costs more memory than leaving out fixed variables is worth.
const LARGE_PROBLEM: usize = 1 << 22;

/// A problem in its plain form, and the way back.
#[derive(Debug)]
pub struct Presolved {
    pub problem: Problem,
    /// No selection's objective differs from its image's by more.
    pub error: f64,
    /// `None` while the variables are the original ones.
    images: Option<Images>,
    is_changed: bool,
    may_round: bool,
}

impl Presolved {
    /// The plain form of the selections that keep the `fixings`. Unless it `may_round`, its error is zero.
    /// It takes time in step with the coefficients, and leaves out what there is no time for.
    pub fn of(monitor: &Monitor, fixings: &[(usize, bool)], may_round: bool) -> Self {
        let problem = monitor.problem().clone();
        let mut own = Self { problem, error: 0.0, images: None, is_changed: false, may_round };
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

    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    /// The original selection that an image stands for, ascending.
    pub fn restore(&self, selected: &[usize]) -> Vec<usize> {
        self.images.as_ref().map_or_else(|| selected.to_vec(), |images| images.restore(selected))
    }

    /// A bound on the original problem, from one on this problem that may share an objective's rounding.
    pub fn restore_bound(&self, bound: f64) -> f64 {
        let margin = self.error + Choice::ERROR * bound.abs();
        if bound.is_finite() { bound + self.problem.sense().sign() * margin } else { bound }
    }

    /// A monitor for this problem that starts from the incumbent of `whole`, and passes on to it each selection and bound.
    /// It stops when `whole` does, at the `target`, and at a selection that `whole` finds infeasible.
    pub fn monitor(self: &Arc<Self>, whole: &Arc<Monitor>, target: Option<f64>) -> Arc<Monitor> {
        let flow = |goes_on: bool| if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        let (own, outer) = (Arc::clone(self), Arc::clone(whole));
        let budget = whole.auxiliary_budget().with_best_observer(move |best, _| {
            flow(outer.offer(&own.restore(best.selected())).is_ok() && outer.should_stop().is_none())
        });
        let (own, outer) = (Arc::clone(self), Arc::clone(whole));
        let budget = budget.with_observer(move |progress| {
            progress.bound.into_iter().for_each(|bound| outer.tighten_bound(own.restore_bound(bound)));
            flow(outer.should_stop().is_none())
        });
        let monitor = Monitor::new(&self.problem, &target.into_iter().fold(budget, |own, at| own.with_target(at)));
        if let Some(start) = whole.incumbent() {
            let start = start.selected();
            // A start that the fixings exclude is merely of no use.
            let _ = monitor.offer(&self.images.as_ref().map_or_else(|| start.to_vec(), |own| own.project(start)));
        }
        Arc::new(monitor)
    }

    fn substitute(&mut self, images: Images) {
        if substitution::substituted(&self.problem, &images).is_some_and(|(problem, error)| self.adopt(problem, error))
        {
            self.images = Some(match self.images.take() {
                Some(earlier) => earlier.then(&images),
                None => images,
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
