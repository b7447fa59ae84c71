//! A search under limits on ratios, which weighs what they lack against the objective.
//!
//! Putting feasibility first spends the variables on whichever limit is nearest, and ends in a corner that no swap leads out of.
//! So the limits start with low prices. After each sweep of swaps, those that are still broken get dearer, and once all hold they
//! get cheaper again.

use std::ops::RangeInclusive;

use hyp_eval::{Mask, Model, Scores, Selection};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::penalties::Gains;
use crate::moves::{Move, can_add, can_drop};
use crate::outcome::{Outcome, above, is_feasible};
use crate::restart::Restart;

struct Tuning {
    /// A sweep reads the model once for each selected variable. With more entries than this, windows do better.
    longest_sweep: usize,
    /// The first price, where 1 makes a typical flip change the penalty about as much as the value, and the factor by which that
    /// of a broken limit rises after a sweep. Gentle ones find better selections, and the last of each a first one sooner.
    first_price: RangeInclusive<f64>,
    rise: RangeInclusive<f64>,
    /// Once all hold, the prices fall by a factor from this range.
    fall: RangeInclusive<f64>,
    /// A search ends after so many sweeps without a new best, or so many entries once it has one.
    patience: (usize, u64),
    /// Up to so many random moves lead away from a selection that the prices do not.
    shakes: usize,
    /// The share of the searches that start from an elite selection's prices.
    inheriting: f64,
}

const TUNING: Tuning = Tuning {
    longest_sweep: 1 << 28,
    first_price: 1.2..=5.0,
    rise: 1.25..=2.0,
    fall: 0.2..=0.7,
    patience: (200, 1 << 30),
    shakes: 3,
    inheriting: 0.8,
};

/// Whether the model has such limits, and is small enough for sweeps.
pub(crate) fn is_priced(model: &Model) -> bool {
    model.ratio_constraints() > 0 && model.size().saturating_mul(*model.cardinality().end()) <= TUNING.longest_sweep
}

/// The best feasible selection on the way from `selection`. With `is_quick` it ends with the first sweep that leaves one.
pub(super) fn search(
    selection: &mut Selection,
    elite: &[Outcome],
    is_quick: bool,
    restart: &mut Restart,
) -> Option<Outcome> {
    let model = selection.model();
    let mut sweep = Sweep::new(selection);
    let gains = Gains::of(selection, &sweep.flips);
    // Squaring a draw favours the gentle end.
    let haste = if is_quick { 1.0 } else { restart.rng.random::<f64>().powi(2) };
    let [first, rise] = [TUNING.first_price, TUNING.rise].map(|own| own.start() + haste * (own.end() - own.start()));
    let first = first * gains.mean / model.limits_per_variable().max(1.0);
    let limits = model.constraints()..model.constraints() + model.ratio_constraints();
    let mut prices: Vec<f64> =
        (0..limits.end).map(|own| if limits.contains(&own) { first } else { gains.mean }).collect();

    // Learning which limits are dear takes most of a search, so most go on from what another has learnt.
    let learnt = elite.choose(&mut restart.rng).filter(|member| !member.prices.is_empty());
    if let Some(member) = learnt.filter(|_| restart.rng.random_bool(TUNING.inheriting)) {
        let fall = restart.rng.random_range(TUNING.fall);
        prices = member.prices.iter().map(|price| fall * price).collect();
    }

    let (mut best, mut fruitless, mut denominators) = (None::<Outcome>, 0, gains.largest);
    let mut work_at_best = restart.work();
    while fruitless < TUNING.patience.0
        && (best.is_none() && !is_quick || restart.work() - work_at_best < TUNING.patience.1)
    {
        selection.set_weights(denominators, |constraint| prices[constraint]);
        let Some(has_moved) = sweep.run(selection, &mut best, restart) else { break };
        fruitless = if std::mem::take(&mut sweep.has_record) { 0 } else { fruitless + 1 };
        if let Some(best) = best.as_mut().filter(|_| fruitless == 0) {
            (best.prices, work_at_best) = (prices.clone(), restart.work());
        }
        if !is_feasible(selection) {
            let rise = if has_moved { rise } else { rise * rise };
            let broken = prices.iter_mut().enumerate().filter(|&(own, _)| selection.constraint_violation(own) > 0.0);
            broken.for_each(|(_, price)| *price = (*price * rise).min(1e300));
            denominators = (denominators * if selection.denominator_violation() > 0.0 { rise } else { 1.0 }).min(1e300);
        } else if is_quick {
            break;
        } else {
            let fall = restart.rng.random_range(TUNING.fall);
            prices.iter_mut().for_each(|price| *price *= fall);
            for _ in 0..if has_moved { 0 } else { restart.rng.random_range(1..=TUNING.shakes) } {
                Move::random(selection, restart).into_iter().for_each(|step| step.make(selection));
            }
        }
    }
    selection.set_weights(1.0, |_| 1.0);
    best
}

struct Sweep {
    flips: Scores,
    swaps: [Scores; 1],
    unselected: Mask,
    has_record: bool,
}

impl Sweep {
    fn new(selection: &Selection) -> Self {
        let (model, mut flips) = (selection.model(), Scores::new(selection.model()));
        selection.score_flips(&mut flips);
        Self { flips, swaps: [Scores::new(model)], unselected: Mask::new(model), has_record: false }
    }

    /// Adds variables while that pays, and then drops or swaps each selected one if that does. Says whether it made a move.
    fn run(&mut self, selection: &mut Selection, best: &mut Option<Outcome>, restart: &mut Restart) -> Option<bool> {
        let (model, mut has_moved) = (selection.model(), false);
        self.note(selection, best, restart)?;
        while can_add(selection) {
            let is_short = selection.selected().len() < *model.cardinality().start();
            let floor = if is_short { f64::MIN } else { above(selection.score().merit()) };
            let Some((added, _)) = self.flips.best(&self.unselected, floor) else { break };
            selection.flip(added);
            has_moved = true;
            self.note(selection, best, restart)?;
        }
        let mut order = selection.selected().to_vec();
        order.sort_by(|&one, &other| self.flips.get(other).merit().total_cmp(&self.flips.get(one).merit()));
        for dropped in order {
            restart.spend(model.size()).then(|| selection.score_swaps(&[dropped], &self.flips, &mut self.swaps))?;
            let (now, without) = (above(selection.score().merit()), self.flips.get(dropped).merit());
            let drop = (can_drop(selection) && without > now).then_some(Move::Flip(dropped));
            let swap = self.swaps[0].best(&self.unselected, if drop.is_some() { without } else { now });
            if let Some(step) = swap.map(|(added, _)| Move::Swap { dropped, added }).or(drop) {
                step.make(selection);
                has_moved = true;
                self.note(selection, best, restart)?;
            }
        }
        Some(has_moved)
    }

    /// Takes note of a new selection, and scores its flips.
    fn note(&mut self, selection: &Selection, best: &mut Option<Outcome>, restart: &mut Restart) -> Option<()> {
        if is_feasible(selection) && best.as_ref().is_none_or(|best| selection.score().value > above(best.value)) {
            restart.offer(selection);
            (*best, self.has_record) = (Outcome::of(selection), true);
        }
        for variable in 0..selection.model().variables() {
            if selection.contains(variable) {
                self.unselected.forbid(variable)
            } else {
                self.unselected.allow(variable, 0.0)
            }
        }
        restart.spend(selection.model().size()).then(|| selection.score_flips(&mut self.flips))
    }
}
