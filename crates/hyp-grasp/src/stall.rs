//! When a search without a number of restarts gives up.

use hyp_core::Monitor;

use crate::Variant;

/// The paper's rule, a fixed number of restarts without improvement. It does not say how many.
const PAPER_RESTARTS: u64 = 100_000;
/// The tuned search waits for this many times the restarts that the last improvement took, and at least these.
const FACTOR: u64 = 4;
const LEAST_RESTARTS: u64 = 400;
/// Where restarts are cheap, it goes on for about a second's worth of entries or this many restarts.
const LEAST_WORK: u64 = 1 << 31;
const CHEAP_RESTARTS: u64 = 20_000;
/// It waits this many times as long for a first feasible selection.
const UNTIL_FEASIBLE: u64 = 10;

/// Counts restarts and their work, those that failed or were cut short included.
#[derive(Debug, Default)]
pub(crate) struct Stall {
    restarts: u64,
    restarts_to_record: u64,
    work_since_record: u64,
}

impl Stall {
    pub fn restarts(&self) -> u64 {
        self.restarts
    }

    pub fn count_restart(&mut self, work: u64) {
        self.restarts += 1;
        self.work_since_record += work;
    }

    pub fn note_record(&mut self) {
        (self.restarts_to_record, self.work_since_record) = (self.restarts, 0);
    }

    pub fn is_reached(&self, variant: Variant, monitor: &Monitor) -> bool {
        let waited = self.restarts - self.restarts_to_record;
        if variant == Variant::Paper {
            return waited >= PAPER_RESTARTS;
        }
        let scale = if monitor.objective().is_some() { 1 } else { UNTIL_FEASIBLE };
        let selections = 1 << monitor.problem().variables().min(32);
        waited >= (scale * LEAST_RESTARTS).max(FACTOR * self.restarts_to_record)
            && (waited >= (scale * CHEAP_RESTARTS).min(selections) || self.work_since_record >= scale * LEAST_WORK)
    }
}
