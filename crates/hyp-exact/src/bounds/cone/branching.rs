//! When the count, a shortfall or a turn to the chords is better than branching on a variable.

use super::estimator::Estimator;
use crate::bounder::Bounder;
use crate::bounds::{Chords, Split};
use crate::domain::Slab;
use crate::model::Model;
use crate::parameters::Technique;

struct Tuning {
    /// The count is split if centring would divide the loss by this.
    centring_gain: f64,
    /// Shortfalls are split while the square roots lose this share of the node's gap.
    loss_share: f64,
    most_split_ratios: usize,
    slabs_per_ratio: usize,
    /// The chords need steady denominators: on average, the heaviest free variable adds at most this share to one.
    most_leverage: f64,
}

const TUNING: Tuning =
    Tuning { centring_gain: 2.0, loss_share: 0.4, most_split_ratios: 10, slabs_per_ratio: 20, most_leverage: 1.0 };

/// Whether the ratios are so few that their shortfalls may be split.
pub(crate) fn may_split_shortfalls(model: &Model) -> bool {
    model.terms.len() <= TUNING.most_split_ratios && model.parameters.uses(Technique::ShortfallSplits)
}

fn count_fractional(point: &[f64]) -> usize {
    point.iter().filter(|&&x| x > 0.0 && x < 1.0).count()
}

/// Whether deciding one variable at a time would be slow.
fn is_diffuse(bounder: &Bounder<'_>, point: &[f64]) -> bool {
    // In long dominance chains, one variable decides many.
    let chained: usize = bounder.model.dominance.chains.iter().map(|chain| chain.len() - 1).sum();
    2 * chained <= bounder.model.variables
        && bounder.proof.cutoff().is_finite()
        && (count_fractional(point) >= bounder.model.parameters.fewest_fractional.0 || !bounder.domain.slabs.is_empty())
}

impl Estimator {
    pub(super) fn split(&mut self, bounder: &Bounder<'_>, point: &[f64]) -> Option<Split> {
        is_diffuse(bounder, point).then_some(())?;
        let count = bounder.model.parameters.uses(Technique::CountSplits).then(|| self.split_count(bounder, point));
        count.flatten().or_else(|| self.split_shortfall(bounder, count_fractional(point)))
    }

    /// The chords bound all counts at once, where the cone would have to search each.
    pub(super) fn spans_counts(&self, bounder: &Bounder<'_>, point: &[f64]) -> bool {
        let (columns, ratios) = (&self.columns, self.columns.ratios);
        let leverage = |ratio: usize| {
            let weights = bounder.domain.free().iter().map(|&variable| columns.pair(variable, ratio).1.abs());
            weights.fold(0.0, f64::max) / self.shortfalls.reference.denominators[ratio]
        };
        bounder.domain.slabs.is_empty()
            && is_diffuse(bounder, point)
            && Chords::suits(bounder.model)
            && count_fractional(point) >= bounder.model.parameters.fewest_fractional.1 * ratios
            && self.split_count(bounder, point).is_some()
            && (0..ratios).map(leverage).sum::<f64>() <= TUNING.most_leverage * ratios as f64
    }

    /// Fixing the count allows centring, which pays if the shortfalls' coefficients are alike.
    fn split_count(&self, bounder: &Bounder<'_>, point: &[f64]) -> Option<Split> {
        let (fewest, most) = (bounder.polytope.fewest, bounder.polytope.most);
        if fewest == most {
            return None;
        }
        let (mut plain, mut centred) = (0.0, 0.0);
        for (ratio, weight) in self.curvatures.weights[..self.columns.ratios].iter().enumerate() {
            let coefficients = self.shortfalls.coefficients[ratio..].iter().step_by(self.columns.width);
            let undecided = coefficients.zip(&self.shortfalls.reference.indecisions);
            let mean: f64 = undecided.clone().map(|(value, indecision)| indecision * value).sum();
            let spread = |centre: f64| {
                undecided.clone().map(|(value, indecision)| indecision * (value - centre).abs()).sum::<f64>()
            };
            plain += weight * spread(0.0).powi(2);
            centred += weight * spread(mean).powi(2);
        }
        let margin = (most - fewest) / 3;
        let count = (point.iter().sum::<f64>() as usize).clamp(fewest + margin, most - 1 - margin);
        (plain > TUNING.centring_gain * centred).then_some(Split::Count(bounder.domain.ones().len() + count))
    }

    /// A chord's loss falls with the square of its range, but every ratio must be split for the bound to close.
    fn split_shortfall(&mut self, bounder: &Bounder<'_>, fractional: usize) -> Option<Split> {
        let ratios = self.columns.ratios;
        let is_few =
            may_split_shortfalls(bounder.model) && fractional >= bounder.model.parameters.fewest_fractional.1 * ratios;
        // Past this depth, deciding every variable would be quicker.
        let most_slabs = bounder.domain.free().len().min(TUNING.slabs_per_ratio * ratios);
        let has_begun = !bounder.domain.slabs.is_empty();
        if !(is_few || has_begun) || bounder.domain.slabs.len() >= most_slabs {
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
            (0..ratios).map(loss).sum::<f64>() > TUNING.loss_share * (bounder.proof.bound() - bounder.proof.cutoff());
        let (least, greatest) = self.shortfalls.ranges[ratio];
        let greatest = greatest.min(self.shortfalls.greatest(&self.columns, bounder, ratio));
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
