//! What one restart carries along: its random stream, its clock and its line to the incumbent.

use std::time::Instant;

use hyp_core::Monitor;
use hyp_eval::Selection;
use rand::{RngCore, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use crate::outcome::{Outcome, above, is_feasible};
use crate::settings::Test;

/// Entries read between two looks at the clock: some tens of microseconds.
const WORK_BETWEEN_CHECKS: usize = 1 << 15;
/// The entries that a call of the caller's test counts for.
const TEST_WORK: usize = 1 << 11;

pub(crate) struct Restart<'a> {
    pub number: u64,
    pub rng: Xoshiro256PlusPlus,
    monitor: &'a Monitor,
    test: Option<&'a Test>,
    deadline: Option<Instant>,
    /// The best value known to this restart. Other threads never change it, which keeps results reproducible.
    record: f64,
    work: u64,
    next_check: u64,
    is_stopped: bool,
}

impl<'a> Restart<'a> {
    pub fn new(monitor: &'a Monitor, deadline: Option<Instant>, seed: u64, number: u64, record: f64) -> Self {
        let stream = SplitMix64::seed_from_u64(seed).next_u64().wrapping_add(number);
        let rng = Xoshiro256PlusPlus::seed_from_u64(stream);
        Self { number, rng, monitor, test: None, deadline, record, work: 0, next_check: 0, is_stopped: false }
    }

    pub fn with_test(self, test: Option<&'a Test>) -> Self {
        Self { test, ..self }
    }

    pub fn has_test(&self) -> bool {
        self.test.is_some()
    }

    /// Lets it read this many entries before it first looks at the clock.
    pub fn with_grace(self, entries: u64) -> Self {
        Self { next_check: entries, ..self }
    }

    /// Whether a feasible selection passes the caller's test. Once stopped it calls the test no more, and says no.
    pub fn passes(&mut self, selected: &[usize]) -> bool {
        let Some(test) = self.test else { return true };
        // A test may take any time, so the clock is read before each.
        self.next_check = 0;
        self.spend(TEST_WORK + selected.len()) && test.passes(selected)
    }

    /// Counts entries that are about to be read, and says whether to go on.
    pub fn spend(&mut self, entries: usize) -> bool {
        self.work += entries as u64;
        if self.work >= self.next_check {
            self.next_check = self.work + WORK_BETWEEN_CHECKS as u64;
            self.is_stopped = self.monitor.should_stop().is_some() || is_past(self.deadline);
        }
        !self.is_stopped
    }

    /// The entries read so far: a measure of time that is the same in every run.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Passes a selection of the whole problem to the monitor if it sets a record, is feasible and passes the test.
    pub fn offer(&mut self, selection: &Selection) {
        if selection.score().value > above(self.record) && is_feasible(selection) && self.passes(selection.selected()) {
            self.offer_passing(selection);
        }
    }

    /// Like [`offer`](Self::offer), for a selection that is known to pass the test. It is offered even if time is up.
    pub fn offer_passing(&mut self, selection: &Selection) {
        self.offer_valued(selection.selected(), selection.score().value);
    }

    /// The same for any list of variables, with its value.
    pub fn offer_valued(&mut self, selected: &[usize], value: f64) {
        if value > above(self.record) && self.monitor.offer(selected).is_ok() {
            self.record = value;
            self.next_check = 0;
        }
    }

    /// Evaluates a selection on the problem itself, and offers it if it is feasible.
    pub fn offer_evaluated(&mut self, selected: &[usize]) -> Option<Outcome> {
        let choice = self.monitor.problem().evaluate(selected).ok()?;
        let value = self.monitor.problem().sense().sign() * choice.objective();
        self.offer_valued(selected, value);
        Some(Outcome { selected: choice.selected().to_vec(), value, prices: Vec::new() })
    }

    /// Like [`offer`](Self::offer) for a construction that was cut short. While nothing feasible is known, one with too
    /// few variables is filled up with any others.
    pub fn offer_completed(&mut self, selection: &Selection) {
        let model = selection.model();
        let missing = model.cardinality().start().saturating_sub(selection.selected().len());
        if missing == 0 {
            self.offer(selection);
        } else if self.monitor.objective().is_none() && self.test.is_none() {
            let others = (0..model.variables()).filter(|&variable| !selection.contains(variable)).take(missing);
            let completed: Vec<usize> = selection.selected().iter().copied().chain(others).collect();
            // If that is infeasible, there is no time left to mend it.
            self.monitor.offer(&completed).ok();
        }
    }

    /// Flips variables until time runs out, and says whether all were flipped.
    pub fn flip_all(&mut self, selection: &mut Selection, variables: impl IntoIterator<Item = usize>) -> bool {
        let cost = flip_cost(selection);
        variables.into_iter().all(|variable| self.spend(cost).then(|| selection.flip(variable)).is_some())
    }
}

/// The mean work of one flip. Reading a column costs several times as much per entry as a vector pass.
pub(crate) fn flip_cost(selection: &Selection) -> usize {
    8 * selection.model().size().div_ceil(selection.model().variables().max(1))
}

pub(crate) fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}
