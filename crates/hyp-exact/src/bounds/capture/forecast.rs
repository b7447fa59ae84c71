//! Foresees how far each branch lowers the bound: by the quadratic model, times what earlier branches on the site showed.

use crate::domain::Domain;

/// An open site no longer counts towards a tangent, so more of the others are lifted. That lowers the bound by about this
/// share of its curvature.
const LIFTING: f64 = 0.05;

/// The weight of the newest observation, once there have been a few.
const NEWEST_WEIGHT: f32 = 0.2;

/// A side that gains nothing counts as this share of the node's gap, so that the other side still decides.
const LEAST_FALL: f64 = 1e-3;

/// What the model says of one site at a node's maximum.
pub(super) struct Candidate {
    pub site: usize,
    pub share: f64,
    pub reduced_gain: f64,
    pub curvature: f64,
    /// The curvature that is left when the other sites make up for its move.
    pub stiffness: f64,
}

/// The branch that a node is about to take, for its children to judge.
#[derive(Clone, Copy)]
pub(super) struct Forecast {
    site: usize,
    /// Closed, and open.
    falls: [f32; 2],
    value: f64,
}

/// The mean logarithm of a fall over the model's, and its weight.
#[derive(Clone, Copy, Default)]
struct Bias {
    mean: f32,
    count: f32,
}

/// One thread's record, by site and side.
#[derive(Default)]
pub(super) struct Forecaster {
    biases: Vec<[Bias; 2]>,
}

impl Candidate {
    fn falls(&self) -> [f64; 2] {
        let Self { share, reduced_gain, curvature, stiffness, .. } = *self;
        let fall = |change: f64| (-reduced_gain * change).max(0.0) + 0.5 * stiffness * change * change;
        [fall(-share), fall(1.0 - share) + LIFTING * share * curvature]
    }

    pub fn forecast(&self, value: f64, unit: f64) -> Forecast {
        Forecast { site: self.site, falls: self.falls().map(|fall| (fall / unit) as f32), value }
    }
}

impl Forecaster {
    /// The product of both falls, as shares of the gap.
    pub fn urgency(&self, candidate: &Candidate, gap: f64) -> f64 {
        let biases = self.biases.get(candidate.site).copied().unwrap_or_default();
        let falls = candidate.falls().into_iter().zip(biases).map(|(fall, bias)| fall * f64::from(bias.mean.exp()));
        falls.map(|fall| (fall / gap).max(LEAST_FALL)).product()
    }

    /// Takes note of a child's value. That of a closed one is only an upper limit.
    pub fn learn(&mut self, forecast: Forecast, domain: &Domain, value: f64, is_closed: bool, unit: f64) {
        let Some(side) = domain.value(forecast.site).map(usize::from) else { return };
        self.biases.resize(self.biases.len().max(forecast.site + 1), Default::default());
        let bias = &mut self.biases[forecast.site][side];
        let seen = (((forecast.value - value) / unit) as f32 / forecast.falls[side]).clamp(0.1, 10.0).ln();
        if seen.is_finite() && (!is_closed || seen > bias.mean) {
            bias.count += 1.0;
            bias.mean += (seen - bias.mean) * (1.0 / bias.count).max(NEWEST_WEIGHT);
        }
    }
}
