//! Preferences from what customers did, by maximum likelihood: a decay from [`Visits`], and weights from a [`Till`].

mod connection;
mod information;
mod likelihood;
mod sales;
mod till;
mod visits;

pub use sales::{SalesFit, Scale, SegmentFit};
pub use till::{Sale, Till};
pub use visits::{DecayShape, Trip, VisitFit, Visits};

/// Every so many customers or periods are held out together.
const FOLDS: usize = 5;

/// The most pairs of an observed and a fitted count that a fit keeps.
const MOST_PAIRS: usize = 1500;

/// Either fit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Fit {
    /// Of a decay.
    Visits(VisitFit),
    /// Of preference weights.
    Sales(SalesFit),
}

impl Fit {
    /// How well it meets the data.
    pub fn quality(&self) -> &Quality {
        match self {
            Self::Visits(fit) => &fit.quality,
            Self::Sales(fit) => &fit.quality,
        }
    }
}

/// How well a fit meets its data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quality {
    /// Without the multinomial coefficient.
    pub log_likelihood: f64,
    /// The sum of the absolute errors on held-out data, as a share of its counts. `None` with too little data to hold any out.
    pub held_out_error: Option<f64>,
    /// The same for a simpler model: an even split of visits, or sales with no substitution.
    pub baseline_error: Option<f64>,
    /// Observed and fitted counts: all, or an even sample of 1,500 at most.
    pub pairs: Vec<[f64; 2]>,
    /// What the data could not tell.
    pub notices: Vec<String>,
}

/// The absolute errors of a model and of its baseline on held-out counts.
#[derive(Default)]
struct Errors {
    model: f64,
    baseline: f64,
    total: f64,
}

impl Errors {
    fn add(&mut self, count: f64, model: f64, baseline: f64) {
        self.model += (count - model).abs();
        self.baseline += (count - baseline).abs();
        self.total += count;
    }

    fn report(&self, quality: &mut Quality) {
        let share = |error: f64| (self.total > 0.0).then(|| error / self.total);
        (quality.held_out_error, quality.baseline_error) = (share(self.model), share(self.baseline));
    }
}

/// Thins `pairs` by the golden ratio, which falls in with no period of the data.
fn thinned(pairs: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let share = MOST_PAIRS as f64 / pairs.len() as f64;
    let is_kept = |(index, _): &(usize, [f64; 2])| (*index as f64 * 0.618_033_988_749_895).fract() < share;
    pairs.into_iter().enumerate().filter(is_kept).map(|(_, pair)| pair).take(MOST_PAIRS).collect()
}

/// A standard normal number, by the Box–Muller transform.
fn normal(random: &mut impl rand::Rng) -> f64 {
    let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
    radius * libm::cos(std::f64::consts::TAU * random.random::<f64>())
}
