//! One budget shared by many solves.

use std::time::{Duration, Instant};

use hyp_core::Budget;

pub(crate) struct Deadline {
    budget: Budget,
    started: Instant,
}

impl Deadline {
    pub fn start(budget: &Budget) -> Self {
        Self { budget: budget.auxiliary(), started: Instant::now() }
    }

    fn remaining(&self) -> Option<Duration> {
        self.budget.time_limit().map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn has_passed(&self) -> bool {
        self.budget.cancel_handle().is_cancelled() || self.remaining() == Some(Duration::ZERO)
    }

    /// The budget of one among `solves` that are still to come.
    pub fn share(&self, solves: usize) -> Budget {
        let solves = u32::try_from(solves.max(1)).unwrap_or(u32::MAX);
        let budget = self.budget.clone();
        match self.remaining() {
            Some(remaining) => budget.with_time_limit(remaining / solves),
            None => budget,
        }
    }
}
