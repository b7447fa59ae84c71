//! Step lengths and stopping for subgradient descent on a bound's multipliers.

use crate::bounder::Bounder;

/// Polyak's step is scaled by a factor that shrinks after every few steps without a new best.
const FIRST_FACTOR: f64 = 1.3;
const SHRINKING: f64 = 0.6;
const STALLED_STEPS: usize = 3;

/// The least weight of the newest vertex in the average.
const NEWEST_SHARE: f64 = 0.1;

/// How long a descent goes on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patience {
    /// Progress is judged after every so many steps.
    pub window: usize,
    /// The share of the excess over the cutoff that a window must remove.
    pub progress: f64,
}

pub(super) struct Descent {
    patience: Patience,
    steps: usize,
    bound_at_window: f64,
    best: f64,
    steps_since_best: usize,
    factor: f64,
    /// The recent vertices, averaged.
    pub average: Vec<f64>,
}

impl Descent {
    pub fn new(patience: Patience, bounder: &Bounder<'_>) -> Self {
        let patience = match (bounder.is_root, bounder.proof.cutoff().is_finite()) {
            (true, true) => Patience { window: 2 * patience.window, progress: 0.5 * patience.progress },
            _ => patience,
        };
        Self {
            patience,
            steps: 0,
            bound_at_window: f64::INFINITY,
            best: f64::INFINITY,
            steps_since_best: 0,
            factor: FIRST_FACTOR,
            average: Vec::new(),
        }
    }

    /// Takes note of the bounder's last maximum, and says whether it is the best so far.
    pub fn record(&mut self, bounder: &Bounder<'_>) -> bool {
        self.steps += 1;
        let share = (1.0 / self.steps as f64).max(NEWEST_SHARE);
        self.average.resize(bounder.vertex.len(), 0.0);
        self.average.iter_mut().zip(&bounder.vertex).for_each(|(average, x)| *average += share * (x - *average));
        let is_best = bounder.proof.last() < self.best;
        self.best = self.best.min(bounder.proof.last());
        self.steps_since_best = if is_best { 0 } else { self.steps_since_best + 1 };
        if self.steps_since_best >= STALLED_STEPS {
            self.steps_since_best = 0;
            self.factor *= SHRINKING;
        }
        if self.steps == 1 {
            self.bound_at_window = self.best;
        }
        is_best
    }

    /// Polyak's step towards the cutoff for a direction of this squared length, or `None` when it is time to branch.
    pub fn step(&mut self, bounder: &Bounder<'_>, squared_length: f64) -> Option<f64> {
        if self.steps.is_multiple_of(self.patience.window) {
            let gained = self.bound_at_window - self.best;
            self.bound_at_window = self.best;
            let needed = self.patience.progress * (self.best - bounder.proof.cutoff());
            if gained.is_nan() || gained <= needed {
                return None;
            }
        }
        // Along a linear function, `excess / |g|²` would just reach the cutoff.
        let step = self.factor * bounder.excess() / squared_length;
        (step.is_finite() && step > 0.0).then_some(step)
    }
}
