//! What an observer sees of a running solve.

/// The state of a solve when its best objective or its bound has just moved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub seconds: f64,
    /// The best objective so far.
    pub objective: Option<f64>,
    /// A value that no feasible selection beats.
    pub bound: Option<f64>,
}

impl Progress {
    /// The distance between bound and objective, relative to the objective.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective?, self.bound?)
    }
}

/// `None` where the gap has no finite value: an objective of zero with a bound that is not.
pub(crate) fn relative_gap(objective: f64, bound: f64) -> Option<f64> {
    let gap = if objective == bound { 0.0 } else { (bound - objective).abs() / objective.abs() };
    gap.is_finite().then_some(gap)
}
