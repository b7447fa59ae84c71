//! When the count, or a turn to the chords, is better than branching on a variable.

use super::Cuts;
use crate::bounds::Split;
use crate::probe::Probe;

/// With fewer fractional variables, deciding them is the quicker way to an exact relaxation.
const FEWEST_FRACTIONAL: usize = if cfg!(test) { 3 } else { 10 };
const FRACTIONAL_PER_RATIO: usize = if cfg!(test) { 1 } else { 3 };

/// The count is split if centring would divide the loss by this.
const CENTRING_GAIN: f64 = 2.0;

/// Whether deciding one variable at a time would be slow.
pub(super) fn is_diffuse(probe: &Probe<'_>, point: &[f64], ratios: usize) -> bool {
    let fractional = point.iter().filter(|&&x| x > 0.0 && x < 1.0).count();
    // In long dominance chains, one variable decides many.
    let chained = probe.model.dominance.chains.iter().map(|chain| chain.len() - 1).sum::<usize>();
    2 * chained <= probe.model.variables
        && probe.proof.cutoff().is_finite()
        && fractional >= FEWEST_FRACTIONAL.max(FRACTIONAL_PER_RATIO * ratios)
}

impl Cuts {
    /// Fixing the count allows centring, which pays if the shortfalls' coefficients are alike.
    pub(super) fn split_count(&self, probe: &Probe<'_>, point: &[f64]) -> Option<Split> {
        let (fewest, most) = (probe.polytope.fewest, probe.polytope.most);
        if fewest == most {
            return None;
        }
        let (mut plain, mut centred) = (0.0, 0.0);
        for (ratio, weight) in self.curvatures.weights[..self.columns.ratios].iter().enumerate() {
            let coefficients = self.shortfalls.coefficients[ratio..].iter().step_by(self.columns.width);
            let in_doubt = coefficients.zip(&self.shortfalls.reference.doubts);
            let mean: f64 = in_doubt.clone().map(|(value, doubt)| doubt * value).sum();
            let spread =
                |centre: f64| in_doubt.clone().map(|(value, doubt)| doubt * (value - centre).abs()).sum::<f64>();
            plain += weight * spread(0.0).powi(2);
            centred += weight * spread(mean).powi(2);
        }
        let margin = (most - fewest) / 3;
        let count = (point.iter().sum::<f64>() as usize).clamp(fewest + margin, most - 1 - margin);
        (plain > CENTRING_GAIN * centred).then_some(Split::Count(probe.domain.ones().len() + count))
    }
}
