//! How well a fit meets its data.

/// The most pairs of an observed and a fitted count that a fit keeps.
const MOST_PAIRS: usize = 1500;

/// How well a fit meets its data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quality {
    /// Without the multinomial coefficient.
    pub log_likelihood: f64,
    /// The sum of the absolute errors on held-out data, as a share of its counts. `None` with too little data or time.
    pub held_out_error: Option<f64>,
    /// The same for a simpler model: an even split of visits, or sales with no substitution or with no prices and promotions.
    pub baseline_error: Option<f64>,
    /// Observed and fitted counts: all, or an even sample of 1,500 at most.
    pub pairs: Vec<[f64; 2]>,
    /// What was done where the data could not tell.
    pub notes: Vec<String>,
}

/// The absolute errors of a model and of its baseline on held-out counts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errors {
    model: f64,
    baseline: f64,
    total: f64,
}

impl Errors {
    pub fn add(&mut self, count: f64, model: f64, baseline: f64) {
        self.model += (count - model).abs();
        self.baseline += (count - baseline).abs();
        self.total += count;
    }

    /// The model's and the baseline's, as shares of the counts.
    pub fn shares(&self) -> Option<(f64, f64)> {
        (self.total > 0.0).then(|| (self.model / self.total, self.baseline / self.total))
    }
}

/// Thins `count` pairs by the golden ratio, which falls in with no period of the data.
pub(super) fn thinned(pairs: impl Iterator<Item = [f64; 2]>, count: usize) -> Vec<[f64; 2]> {
    let share = MOST_PAIRS as f64 / count as f64;
    let is_kept = |(index, _): &(usize, [f64; 2])| (*index as f64 * 0.618_033_988_749_895).fract() < share;
    pairs.enumerate().filter(is_kept).map(|(_, pair)| pair).take(MOST_PAIRS).collect()
}
