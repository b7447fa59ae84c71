//! Shares one time limit among all that a plan does.

use std::time::{Duration, Instant};

use hyp::Budget;
use hyp_core::internal::Deadline;

use crate::{Request, Stage};

/// However short the limit, a model may take this long to make, so that there is a result to report.
const GRACE: Duration = Duration::from_secs(1);

/// The main solve leaves each later stage one part in so many of the time limit.
const PARTS: u32 = 10;

pub(crate) struct Clock {
    pub request: Request,
    deadline: Deadline,
    grace: Deadline,
    /// What the evaluation is expected to take.
    reserve: Duration,
}

impl Clock {
    pub fn start(request: &Request) -> Self {
        let budget = &request.settings.budget;
        let patient =
            budget.time_limit().into_iter().fold(budget.clone(), |own, limit| own.with_time_limit(limit.max(GRACE)));
        Self {
            request: request.clone(),
            deadline: Deadline::start(budget),
            grace: Deadline::start(&patient),
            reserve: Duration::ZERO,
        }
    }

    pub fn tell(&self, stage: Stage) {
        self.request.on_stage.iter().for_each(|tell| tell(stage));
    }

    /// Runs a stage that comes before the main solve, with all the time that is left.
    pub fn run<T>(&mut self, stage: Stage, work: impl FnOnce(&Budget) -> T) -> T {
        self.tell(stage);
        let (started, value) = (Instant::now(), work(&self.grace.share(1)));
        if stage == Stage::Build {
            // Evaluating a decision passes over no more of the model than building it did.
            self.reserve = started.elapsed().min(self.limit() / 5);
        }
        value
    }

    fn limit(&self) -> Duration {
        self.request.settings.budget.time_limit().unwrap_or(Duration::MAX)
    }

    /// What is left of the time limit, less a part for each of the `later` stages, which want so much at most.
    pub fn spare(&self, later: &[(Stage, Duration)]) -> Option<Duration> {
        let remaining = self.deadline.remaining()?;
        let reserved: Duration = later.iter().map(|&(_, wanted)| wanted.min(self.limit() / PARTS)).sum();
        Some(remaining.saturating_sub(reserved + self.reserve))
    }
}
