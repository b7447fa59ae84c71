//! The best selections found, and the cutoff that they set.

use std::cmp::Ordering;
use std::sync::atomic::{self, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hyp_core::{Choice, Monitor, Rational, Sense};

/// Twice the relative error that a [`Choice`]'s objective may have.
const OBJECTIVE_ERROR: f64 = 2e-12;

/// Floats cannot certify a smaller gap, so rationals take over.
const SMALLEST_FLOAT_GAP: f64 = 1e-11;

/// Keeps the cutoff below a bound that has overflowed.
const HIGHEST_CUTOFF: f64 = 1e305;

/// The `capacity` best selections so far. Its floats are in the model's terms: larger is better.
pub(crate) struct Pool<'a> {
    monitor: &'a Monitor,
    capacity: usize,
    /// `None` when close calls are decided exactly.
    gap: Option<f64>,
    /// The model's value of an objective of 1.
    unit: f64,
    entries: Mutex<Vec<Entry>>,
    floor: AtomicFloat,
    cutoff: AtomicFloat,
    highest_discarded: AtomicFloat,
}

struct Entry {
    choice: Choice,
    exact: Option<Rational>,
}

impl<'a> Pool<'a> {
    pub fn new(monitor: &'a Monitor, capacity: usize, gap: f64, unit: f64) -> Self {
        let nothing = || AtomicFloat::new(f64::NEG_INFINITY);
        Self {
            monitor,
            capacity,
            gap: (gap >= SMALLEST_FLOAT_GAP).then_some(gap),
            unit,
            entries: Mutex::default(),
            floor: nothing(),
            cutoff: nothing(),
            highest_discarded: nothing(),
        }
    }

    pub fn unit(&self) -> f64 {
        self.unit
    }

    pub fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    /// The value that a selection must beat to enter the pool.
    pub fn floor(&self) -> f64 {
        self.floor.get()
    }

    /// Selections with a bound up to this may be discarded.
    pub fn cutoff(&self) -> f64 {
        self.cutoff.get()
    }

    /// Notes that selections worth up to `bound` were discarded, which the final bound must cover.
    pub fn note_discarded(&self, bound: f64) {
        self.highest_discarded.raise(bound);
    }

    /// A bound on the objective of every selection outside the pool, given one on those not searched yet.
    pub fn objective_bound(&self, unsearched: f64) -> f64 {
        let bound = unsearched.max(self.highest_discarded.get());
        let objective = bound / self.unit;
        let has_underflowed = bound != 0.0 && objective.abs() < f64::MIN_POSITIVE;
        if has_underflowed { objective + self.unit.signum() * f64::from_bits(1) } else { objective }
    }

    /// Takes up what a heuristic has given the monitor.
    pub fn adopt_incumbent(&self) {
        if let Some(choice) = self.monitor.incumbent() {
            self.insert(choice);
        }
    }

    /// Keeps a selection if it is feasible and good enough.
    pub fn offer(&self, selected: &[usize]) {
        let problem = self.monitor.problem();
        let Ok(choice) = problem.evaluate(selected) else { return };
        if self.monitor.objective().is_none_or(|best| problem.sense().prefers(choice.objective(), best)) {
            // Feasibility was checked above.
            let _ = self.monitor.offer(selected);
        }
        self.insert(choice);
    }

    pub fn into_choices(self) -> Vec<Choice> {
        self.entries().drain(..).map(|entry| entry.choice).collect()
    }

    fn insert(&self, choice: Choice) {
        if choice.objective() * self.unit < lowered(self.floor()) {
            return;
        }
        // A float that has underflowed says too little to rank by.
        let needs_exact = self.gap.is_none() || !choice.objective().is_normal();
        let exact = if needs_exact { self.monitor.problem().evaluate_exact(choice.selected()).ok() } else { None };
        let entry = Entry { choice, exact };
        let mut entries = self.entries();
        let Err(position) = entries.binary_search_by(|other| self.rank(other, &entry)) else { return };
        entries.insert(position, entry);
        entries.truncate(self.capacity);
        if let Some(last) = entries.get(self.capacity - 1) {
            self.set_cutoff(last);
        }
    }

    /// Better entries come first.
    fn rank(&self, first: &Entry, second: &Entry) -> Ordering {
        let ascending = match (&first.exact, &second.exact) {
            (Some(first), Some(second)) => first.cmp(second),
            _ => first.choice.objective().total_cmp(&second.choice.objective()),
        };
        let by_value = if self.monitor.problem().sense() == Sense::Minimize { ascending } else { ascending.reverse() };
        by_value.then_with(|| first.choice.selected().cmp(second.choice.selected()))
    }

    fn set_cutoff(&self, last: &Entry) {
        let objective = last.choice.objective();
        let value = (objective * self.unit).min(HIGHEST_CUTOFF);
        let is_zero = objective == 0.0 && last.exact.as_ref().is_none_or(|exact| exact.sign().is_eq());
        let underflow = f64::from_bits(2) * self.unit.abs().max(1.0);
        let floor = if is_zero { 0.0 } else { lowered(value) - underflow };
        self.floor.raise(floor);
        self.cutoff.raise(floor + self.gap.unwrap_or(0.0) * value.abs());
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// At most the exact value that `value` was rounded from.
fn lowered(value: f64) -> f64 {
    value - OBJECTIVE_ERROR * value.abs()
}

/// A float that only grows.
struct AtomicFloat(AtomicU64);

impl AtomicFloat {
    fn new(value: f64) -> Self {
        Self(AtomicU64::new(value.to_bits()))
    }

    fn get(&self) -> f64 {
        f64::from_bits(self.0.load(atomic::Ordering::Relaxed))
    }

    fn raise(&self, value: f64) {
        let higher = |bits| (value > f64::from_bits(bits)).then(|| value.to_bits());
        // An error only says that the value was not higher.
        let _ = self.0.fetch_update(atomic::Ordering::Relaxed, atomic::Ordering::Relaxed, higher);
    }
}
