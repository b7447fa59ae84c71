//! One budget shared by many solves.

use std::time::{Duration, Instant};

use crate::Budget;

pub struct Deadline {
    budget: Budget,
    started: Instant,
    /// Before that.
    spent: Duration,
}

impl Deadline {
    pub fn start(budget: &Budget) -> Self {
        Self::resume(budget, 0.0)
    }

    /// After a solve that took so many seconds.
    pub fn resume(budget: &Budget, seconds: f64) -> Self {
        let spent = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        Self { budget: budget.auxiliary(), started: Instant::now(), spent }
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.budget.time_limit().map(|limit| limit.saturating_sub(self.spent).saturating_sub(self.started.elapsed()))
    }

    pub fn has_passed(&self) -> bool {
        self.budget.cancel_handle().is_cancelled() || self.remaining() == Some(Duration::ZERO)
    }

    /// The budget of one among `solves` that are still to come.
    pub fn share(&self, solves: usize) -> Budget {
        self.turn(solves, Duration::ZERO)
    }

    /// The same, but no less than `shortest` while there is that much.
    pub fn turn(&self, solves: usize, shortest: Duration) -> Budget {
        let solves = u32::try_from(solves.max(1)).unwrap_or(u32::MAX);
        let time = self.remaining().map(|remaining| (remaining / solves).max(shortest).min(remaining));
        time.into_iter().fold(self.budget.clone(), Budget::with_time_limit)
    }
}
