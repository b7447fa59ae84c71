//! What the threads of a search share: the best selections, the cutoff that they set, and the work done.

use std::cmp::Ordering;
use std::sync::atomic::{self, AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use hyp_core::{Choice, Monitor, Sense};

use crate::model::{Steps, clearance};
#[cfg(test)]
use crate::proof::Audit;

/// Floats cannot certify a smaller gap, so rationals take over.
pub(crate) const SMALLEST_FLOAT_GAP: f64 = 1e-11;

/// Keeps the cutoff below a bound that has overflowed.
const HIGHEST_CUTOFF: f64 = 1e305;

/// The cutoff stays below the objective's next step by this share.
const STEP_MARGIN: f64 = 1e-12;

/// The level of ties sits this far from the floor towards the cutoff, so that ties fall clearly below it.
const LEVEL_SHARE: f64 = 0.05;

/// The work of setting up any search.
const SETUP_WORK: u64 = 20_000;

/// The `capacity` best selections so far. Its floats are in the model's terms: larger is better.
pub(crate) struct Pool<'a> {
    monitor: &'a Monitor,
    capacity: usize,
    /// Zero when close calls are decided exactly.
    gap: f64,
    /// The model's value of an objective of 1.
    unit: f64,
    entries: Mutex<Vec<Choice>>,
    floor: AtomicFloat,
    cutoff: AtomicFloat,
    highest_discarded: AtomicFloat,
    /// How far the optimum may be above the best selection that presolve has left.
    conceded: AtomicFloat,
    /// No selection is worth more than zero and less than this. Known once it is needed.
    clearance: OnceLock<f64>,
    /// The values that a linear objective can take. Known once they are needed.
    steps: OnceLock<Option<Steps>>,
    has_open_call: AtomicBool,
    work: AtomicU64,
    #[cfg(test)]
    pub audit: Option<Audit>,
}

impl<'a> Pool<'a> {
    pub fn new(monitor: &'a Monitor, capacity: usize, gap: f64, unit: f64) -> Self {
        let nothing = || AtomicFloat::new(f64::NEG_INFINITY);
        Self {
            monitor,
            capacity,
            gap: if gap >= SMALLEST_FLOAT_GAP { gap } else { 0.0 },
            unit,
            entries: Mutex::default(),
            floor: nothing(),
            cutoff: nothing(),
            highest_discarded: nothing(),
            conceded: AtomicFloat::new(0.0),
            clearance: OnceLock::new(),
            steps: OnceLock::new(),
            has_open_call: AtomicBool::new(false),
            work: AtomicU64::new(SETUP_WORK),
            #[cfg(test)]
            audit: None,
        }
    }

    #[cfg(test)]
    pub fn audited(self, is_audited: bool) -> Self {
        Self { audit: is_audited.then(|| Audit::new(self.monitor.problem(), self.unit)), ..self }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn gap(&self) -> f64 {
        self.gap
    }

    pub fn unit(&self) -> f64 {
        self.unit
    }

    pub fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    /// The work of all threads so far.
    pub fn work(&self) -> f64 {
        self.work.load(atomic::Ordering::Relaxed) as f64
    }

    pub fn add_work(&self, work: f64) {
        self.work.fetch_add(work.min(1e12) as u64, atomic::Ordering::Relaxed);
    }

    /// The monitor's bound on all selections, which may come from an earlier search.
    pub fn published_bound(&self) -> f64 {
        self.monitor.bound().map_or(f64::INFINITY, |bound| raised(bound * self.unit) + self.underflow())
    }

    /// The value that a selection must beat to enter the pool.
    pub fn floor(&self) -> f64 {
        self.floor.get()
    }

    /// Selections with a bound up to this may be discarded.
    pub fn cutoff(&self) -> f64 {
        self.cutoff.get() - self.conceded.get()
    }

    /// A value up to `cutoff` and just above the selections that tie with the floor. It is not finite while there is
    /// nothing to beat.
    pub fn level_of_ties(&self, cutoff: f64) -> f64 {
        let floor = self.floor().min(cutoff);
        floor + LEVEL_SHARE * (cutoff - floor)
    }

    /// Selections worth up to this may be discarded, at little cost to the final bound.
    pub fn level(&self) -> f64 {
        let cutoff = self.cutoff();
        if self.known_steps().is_some() { cutoff } else { self.level_of_ties(cutoff) }
    }

    /// Notes that every feasible selection is worth zero, so that a bound below zero shows that there is none.
    pub fn expect_zero(&self) {
        self.floor.raise(-f64::MIN_POSITIVE);
        self.cutoff.raise(-f64::MIN_POSITIVE);
    }

    /// Notes that presolve has dropped selections whose objective may beat the rest by `regret`.
    pub fn concede(&self, regret: f64) {
        if regret > 0.0 {
            self.conceded.raise((self.conceded.get() + (regret * self.unit.abs()).next_up()).next_up());
        }
    }

    /// Whether presolve has used up more than the gap, less the room that rounding needs.
    pub fn has_conceded_too_much(&self) -> bool {
        let (floor, conceded) = (self.floor(), self.conceded.get());
        conceded > 0.0 && floor.is_finite() && conceded + 4.0 * Choice::ERROR * floor.abs() > self.gap * floor.abs()
    }

    /// Whether a stop has cut an exact comparison short, so that the ranking is not proved.
    pub fn has_open_call(&self) -> bool {
        self.has_open_call.load(atomic::Ordering::Relaxed)
    }

    /// Notes that selections worth up to `bound` were discarded, which the final bound must cover.
    pub fn note_discarded(&self, bound: f64) {
        self.highest_discarded.raise(bound);
    }

    /// A bound on the objective of every selection outside the pool, given one on those not searched yet.
    pub fn objective_bound(&self, unsearched: f64) -> f64 {
        let mut bound = unsearched.max(self.highest_discarded.get());
        if self.clearance.get().is_some_and(|&clearance| bound < clearance) {
            bound = bound.min(0.0);
        }
        if self.conceded.get() > 0.0 {
            let best = self.entries().first().map_or(bound, |best| raised(best.objective() * self.unit));
            bound = bound.max(best) + self.conceded.get();
            bound = if bound.is_finite() { bound.next_up() } else { bound };
        }
        if let Some((below, above)) = self.known_steps().map(|steps| steps.gap_at(bound)) {
            bound = if bound < above { bound.min(below) } else { bound };
        }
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
        #[cfg(test)]
        self.audit.iter().for_each(|audit| audit.note_offer(selected));
        let problem = self.monitor.problem();
        let Ok(choice) = problem.evaluate(selected) else { return };
        if self.monitor.objective().is_none_or(|best| problem.sense().prefers(choice.objective(), best)) {
            // Feasibility was checked above.
            let _ = self.monitor.offer(selected);
        }
        self.insert(choice);
    }

    pub fn into_choices(self) -> Vec<Choice> {
        std::mem::take(&mut self.entries())
    }

    fn insert(&self, choice: Choice) {
        if choice.objective() * self.unit < lowered(self.floor()) {
            return;
        }
        let mut entries = self.entries();
        let Err(position) = entries.binary_search_by(|other| self.rank(other, &choice)) else { return };
        if position < self.capacity {
            entries.insert(position, choice);
            entries.truncate(self.capacity);
            entries.get(self.capacity - 1).into_iter().for_each(|last| self.set_cutoff(last));
        }
    }

    /// Better entries come first.
    fn rank(&self, first: &Choice, second: &Choice) -> Ordering {
        let (one, other) = (first.objective(), second.objective());
        let mut ascending = one.total_cmp(&other);
        // A float that has underflowed says too little to rank by.
        if self.gap == 0.0 || !(one.is_normal() && other.is_normal()) {
            match self.monitor.compare_exactly(first, second) {
                Some(order) => ascending = order,
                None => {
                    self.has_open_call.store(true, atomic::Ordering::Relaxed);
                    self.note_discarded(raised((one * self.unit).max(other * self.unit)) + self.underflow());
                }
            }
        }
        let by_value = if self.monitor.problem().sense() == Sense::Minimize { ascending } else { ascending.reverse() };
        by_value.then_with(|| first.selected().cmp(second.selected()))
    }

    fn set_cutoff(&self, last: &Choice) {
        if self.monitor.is_exactly_zero(last) {
            // A relative gap leaves no room for rounding here, but the data may.
            let clearance = self.clearance.get_or_init(|| clearance(self.monitor.problem(), self.unit));
            self.floor.raise(0.0);
            return self.cutoff.raise(0.5 * clearance);
        }
        let value = (last.objective() * self.unit).min(HIGHEST_CUTOFF);
        let floor = lowered(value) - self.underflow();
        self.floor.raise(floor);
        let cutoff = floor + self.gap * value.abs();
        self.cutoff.raise(cutoff);
        // If the objective moves in steps, as a count does, nothing short of the next step is better.
        if let Some(steps) = self.steps.get_or_init(|| Steps::of_objective(self.monitor.problem(), self.unit)) {
            let allowed = if steps.is_exact() { cutoff.max(value) } else { cutoff };
            let (below, above) = steps.gap_at(allowed);
            if below <= allowed {
                self.cutoff.raise(above - STEP_MARGIN * (above - below + above.abs()));
            }
        }
    }

    fn known_steps(&self) -> Option<&Steps> {
        self.steps.get()?.as_ref()
    }

    /// What an objective, and its product with the unit, can lose below the smallest float.
    fn underflow(&self) -> f64 {
        f64::from_bits(2) * self.unit.abs().max(1.0)
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Choice>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// At most the exact value that `value` was rounded from.
fn lowered(value: f64) -> f64 {
    value - Choice::ERROR * value.abs()
}

fn raised(value: f64) -> f64 {
    -lowered(-value)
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
