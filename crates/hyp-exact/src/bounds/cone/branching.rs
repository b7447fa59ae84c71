//! When the count or a shortfall is better to branch on than a variable.

use super::Cuts;
use crate::bounds::Split;
use crate::domain::Slab;
use crate::probe::Probe;

/// With fewer variables in doubt, deciding them is the quicker way to an exact relaxation.
const FEWEST_FRACTIONAL: usize = if cfg!(test) { 3 } else { 10 };
const FRACTIONAL_PER_RATIO: usize = if cfg!(test) { 1 } else { 3 };

/// The count is split if centring would divide the loss by this.
const CENTRING_GAIN: f64 = 2.0;

/// Shortfalls are split while the square roots lose this share of the node's gap.
const LOSS_SHARE: f64 = 0.4;

const MAX_SPLIT_RATIOS: usize = 10;
const MAX_SLABS_PER_RATIO: usize = 20;

impl Cuts {
    pub(super) fn split(&mut self, probe: &Probe<'_>, point: &[f64]) -> Option<Split> {
        let fractional = point.iter().filter(|&&x| x > 0.0 && x < 1.0).count();
        // In long dominance chains, one variable decides many.
        let has_long_chains =
            2 * probe.model.dominance.chains.iter().map(|chain| chain.len() - 1).sum::<usize>() > probe.model.variables;
        if has_long_chains
            || !probe.proof.cutoff().is_finite()
            || fractional < FEWEST_FRACTIONAL && probe.domain.slabs.is_empty()
        {
            return None;
        }
        self.split_count(probe, point).or_else(|| self.split_shortfall(probe, fractional))
    }

    /// Fixing the count allows centring, which pays if the shortfalls' coefficients are alike.
    fn split_count(&self, probe: &Probe<'_>, point: &[f64]) -> Option<Split> {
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

    /// A chord's loss falls with the square of its range, but every ratio must be split for the bound to close.
    fn split_shortfall(&mut self, probe: &Probe<'_>, fractional: usize) -> Option<Split> {
        let ratios = self.columns.ratios;
        let is_few = ratios <= MAX_SPLIT_RATIOS && fractional >= FRACTIONAL_PER_RATIO * ratios;
        // Past this depth, deciding every variable would be quicker.
        let most_slabs = probe.domain.free().len().min(MAX_SLABS_PER_RATIO * ratios);
        let has_begun = !probe.domain.slabs.is_empty();
        if !(is_few || has_begun) || probe.domain.slabs.len() >= most_slabs {
            return None;
        }
        // A chord loses at most `(√S⁺ − √S⁻)²/4D`. No split would remove a loss beyond that.
        let loss = |ratio: usize| {
            let (least, greatest) = self.shortfalls.ranges[ratio];
            let most = 0.25 * (greatest.sqrt() - least.sqrt()).powi(2) / self.shortfalls.reference.denominators[ratio];
            self.chain.losses[ratio].min(most)
        };
        let ratio = (0..ratios).max_by(|&one, &other| loss(one).total_cmp(&loss(other)))?;
        let is_worthwhile =
            (0..ratios).map(loss).sum::<f64>() > LOSS_SHARE * (probe.proof.bound() - probe.proof.cutoff());
        let (least, greatest) = self.shortfalls.ranges[ratio];
        let greatest = greatest.min(self.shortfalls.greatest(&self.columns, probe, ratio));
        let middle = (0.5 * (least.sqrt() + greatest.sqrt())).powi(2);
        if !(is_worthwhile && least < middle && middle < greatest) {
            return None;
        }
        let slab = |lower, upper| Slab::Shortfall {
            term: ratio,
            ceiling: self.shortfalls.ceilings[ratio],
            range: (lower, upper),
        };
        let mut halves = [slab(least, middle), slab(middle, f64::MAX)];
        if self.shortfalls.at_reference(ratio) > middle {
            halves.reverse();
        }
        Some(Split::Slabs(halves))
    }
}
