//! Repair of a start that breaks a rule, as last time's answer may after the problem was edited.
//!
//! It makes the moves that remove most violation for the value that they lose, and stops at the first feasible selection. Where no move
//! helps, the broken rules weigh more until one does: Morris's breakout method. So a leader is dropped although that breaks its
//! followers' links, and they go next.

use hyp_eval::{Score, Scores, Selection};
use rand::Rng;

use crate::moves::{Move, can_add, can_drop};
use crate::restart::{Restart, flip_cost};
use crate::tuned::keep_best;

/// The repair gives up after this many passes, or entries read, that bring it no nearer to a feasible selection.
const FRUITLESS_PASSES: usize = 600;
const FRUITLESS_WORK: u64 = 1 << 28;
/// By how much a broken rule's weight rises, and how often before all weights start again and rounding cannot hide the light ones.
const FACTOR: f64 = 1.5;
const MOST_RISES: usize = 40;
/// A pass that finds no flip scores the swaps of this many selected variables.
const DROPS: usize = 16;
/// A smaller share of the penalty may be rounding.
const LEAST_RELIEF: f64 = 1e-9;

/// Moves `selection` to a feasible one nearby, or gives `None`.
pub(crate) fn repair(selection: &mut Selection, restart: &mut Restart) -> Option<()> {
    let model = selection.model();
    let mut flips = Scores::new(model);
    fit_count(selection, &mut flips, restart)?;

    let mut weights = Weights::new(selection);
    let (mut least, mut work_at_least, mut fruitless) = (selection.violation(), restart.work(), 0);
    let mut moves_made = 0;
    while selection.violation() > 0.0 {
        (fruitless < FRUITLESS_PASSES && restart.work() - work_at_least < FRUITLESS_WORK).then_some(())?;
        restart.spend(model.size()).then(|| selection.score_flips(&mut flips))?;
        let mut helpful = helpful_flips(selection, &flips);
        if helpful.is_empty() {
            helpful = helpful_swaps(selection, &flips, moves_made >= DROPS, restart)?;
        }
        // A long repair makes more moves for each pass over the model.
        keep_best(&mut helpful, 1 + moves_made / 2, |left, right| left.0.total_cmp(&right.0));
        let made = make_while_helpful(selection, &helpful, restart)?;
        if made == 0 {
            weights.raise(selection, restart);
        }
        moves_made = if made == 0 { 0 } else { moves_made + made };
        fruitless += 1;
        if selection.violation() < least * (1.0 - LEAST_RELIEF) {
            (least, work_at_least, fruitless) = (selection.violation(), restart.work(), 0);
        }
    }
    selection.set_weights(1.0, |_| 1.0);
    Some(())
}

/// Adds or drops the variables that do least harm, until their number is within the cardinality range.
fn fit_count(selection: &mut Selection, flips: &mut Scores, restart: &mut Restart) -> Option<()> {
    let model = selection.model();
    let (fewest, most) = model.cardinality().into_inner();
    loop {
        let count = selection.selected().len();
        let distance = count.abs_diff(count.clamp(fewest, most));
        if distance == 0 {
            return Some(());
        }
        restart.spend(model.size()).then(|| selection.score_flips(flips))?;
        let mut candidates: Vec<usize> =
            (0..model.variables()).filter(|&variable| selection.contains(variable) == (count > most)).collect();
        keep_best(&mut candidates, distance.div_ceil(8), |&left, &right| {
            let (left, right) = (flips.get(left), flips.get(right));
            left.penalty.total_cmp(&right.penalty).then(right.value.total_cmp(&left.value))
        });
        restart.flip_all(selection, candidates).then_some(())?;
    }
}

/// The penalty that a move removes, if it removes any.
fn relief(now: Score, after: Score) -> Option<f64> {
    Some(now.penalty - after.penalty).filter(|&relief| relief > LEAST_RELIEF * now.penalty)
}

/// Gives what a move costs for each unit of penalty that it removes.
///
/// A move that leaves the value alone costs 1, which keeps the repair short. Each typical flip's worth that it loses adds 1, and a
/// gain takes the cost toward 0.
fn pricer(selection: &Selection, flips: &Scores) -> impl Fn(Score) -> Option<f64> + use<> {
    let (now, variables) = (selection.score(), selection.model().variables());
    let changes = (0..variables).map(|variable| (flips.get(variable).value - now.value).abs());
    let mean = changes.filter(|change| change.is_finite()).sum::<f64>() / variables as f64;
    let typical = if mean.is_normal() { mean } else { 1.0 };
    move |after| {
        let loss = (now.value - after.value) / typical;
        Some(if loss > 0.0 { 1.0 + loss } else { 1.0 / (1.0 - loss) } / relief(now, after)?)
    }
}

fn helpful_flips(selection: &Selection, flips: &Scores) -> Vec<(f64, Move)> {
    let price = pricer(selection, flips);
    let allowed = (0..selection.model().variables()).filter(|&variable| can_flip(selection, variable));
    allowed.filter_map(|variable| Some((price(flips.get(variable))?, Move::Flip(variable)))).collect()
}

/// The cheapest helpful swap of each of a few selected variables. Half of those do least harm when dropped, and half are random.
/// If several will be made, each adds another variable.
fn helpful_swaps(
    selection: &Selection,
    flips: &Scores,
    are_several: bool,
    restart: &mut Restart,
) -> Option<Vec<(f64, Move)>> {
    let (model, price) = (selection.model(), pricer(selection, flips));
    let mut drops = selection.selected().to_vec();
    if drops.len() > DROPS {
        drops.select_nth_unstable_by(DROPS / 2, |&left, &right| {
            flips.get(left).penalty.total_cmp(&flips.get(right).penalty)
        });
        for place in DROPS / 2..DROPS {
            let other = restart.rng.random_range(place..drops.len());
            drops.swap(place, other);
        }
        drops.truncate(DROPS);
    }
    let (mut swaps, mut helpful) = ([Scores::new(model)], Vec::new());
    let mut is_taken: Vec<bool> = (0..model.variables()).map(|variable| selection.contains(variable)).collect();
    for dropped in drops {
        restart.spend(model.size()).then(|| selection.score_swaps(&[dropped], flips, &mut swaps))?;
        let unselected = (0..model.variables()).filter(|&variable| !is_taken[variable]);
        let priced = unselected.filter_map(|added| Some((price(swaps[0].get(added))?, added)));
        let cheapest = priced.min_by(|left, right| left.0.total_cmp(&right.0));
        if let Some((price, added)) = cheapest {
            helpful.push((price, Move::Swap { dropped, added }));
            is_taken[added] = are_several;
        }
    }
    Some(helpful)
}

/// Makes each move that still helps after those before it, and counts them.
fn make_while_helpful(selection: &mut Selection, moves: &[(f64, Move)], restart: &mut Restart) -> Option<usize> {
    let mut made = 0;
    for &(_, step) in moves {
        restart.spend(2 * flip_cost(selection)).then_some(())?;
        let is_allowed = match step {
            Move::Flip(variable) => can_flip(selection, variable),
            Move::Swap { added, .. } => !selection.contains(added),
        };
        if is_allowed && relief(selection.score(), step.score(selection)).is_some() {
            step.make(selection);
            made += 1;
        }
    }
    Some(made)
}

fn can_flip(selection: &Selection, variable: usize) -> bool {
    if selection.contains(variable) { can_drop(selection) } else { can_add(selection) }
}

/// What a unit of each violation costs.
struct Weights {
    denominators: f64,
    constraints: Vec<f64>,
    rises: usize,
}

impl Weights {
    fn new(selection: &Selection) -> Self {
        let model = selection.model();
        Self { denominators: 1.0, constraints: vec![1.0; model.constraints() + model.ratio_constraints()], rises: 0 }
    }

    fn raise(&mut self, selection: &mut Selection, restart: &mut Restart) {
        self.rises += 1;
        if self.rises > MOST_RISES {
            // No weight leads out of this corner, so the repair goes on from a little way off.
            *self = Self::new(selection);
            for _ in 0..restart.rng.random_range(1..=4) {
                Move::random(selection, restart).into_iter().for_each(|step| step.make(selection));
            }
        }
        if selection.denominator_violation() > 0.0 {
            self.denominators *= FACTOR;
        }
        for (constraint, weight) in self.constraints.iter_mut().enumerate() {
            if selection.constraint_violation(constraint) > 0.0 {
                *weight *= FACTOR;
            }
        }
        selection.set_weights(self.denominators, |constraint| self.constraints[constraint]);
    }
}
