//! A descent for large problems, which makes many moves for each pass over the model.

use hyp_eval::{Scores, Selection};

use super::margins::Margins;
use crate::moves::{Move, can_add, can_drop, improves};
use crate::outcome::Standing;
use crate::restart::{Restart, flip_cost};

/// The passes that one descent may take. The last ones would gain little, and windows follow.
const MOST_PASSES: usize = 30;
/// A pass gives up on its ranking once this many more swaps have failed than succeeded.
const SPARE_FAILURES: usize = 16;

pub(super) fn descend(selection: &mut Selection, restart: &mut Restart) {
    let mut flips = Scores::new(selection.model());
    for _ in 0..MOST_PASSES {
        let before = Standing::of(selection);
        let count = selection.selected().len() + SPARE_FAILURES;
        let Some(margins) = Margins::of(selection, &mut flips, count, restart) else { break };
        flip_singly(selection, &margins, restart);
        swap_in_order(selection, &margins, restart);
        if !Standing::of(selection).beats(before) {
            break;
        }
    }
    restart.offer(selection);
}

fn flip_singly(selection: &mut Selection, margins: &Margins, restart: &mut Restart) {
    for (side, is_allowed) in [(&margins.drops, can_drop as fn(&Selection) -> bool), (&margins.adds, can_add)] {
        for &(_, variable) in side.iter().take_while(|&&(gain, _)| gain > 0.0) {
            if !is_allowed(selection) || restart.is_stopped() {
                break;
            }
            try_move(selection, Move::Flip(variable), restart);
        }
    }
}

/// Pairs the cheapest drops with the best adds. After a failure, each side in turn moves on.
fn swap_in_order(selection: &mut Selection, margins: &Margins, restart: &mut Restart) {
    let (mut drop, mut add, mut credit) = (0, 0, SPARE_FAILURES);
    while let Some((&(_, dropped), &(_, added))) = margins.drops.get(drop).zip(margins.adds.get(add)) {
        if !selection.contains(dropped) {
            drop += 1;
        } else if selection.contains(added) {
            add += 1;
        } else if try_move(selection, Move::Swap { dropped, added }, restart) {
            credit += 2;
        } else if credit == 0 || restart.is_stopped() {
            return;
        } else {
            credit -= 1;
            *if credit.is_multiple_of(2) { &mut drop } else { &mut add } += 1;
        }
    }
}

fn try_move(selection: &mut Selection, step: Move, restart: &mut Restart) -> bool {
    if !restart.spend(flip_cost(selection)) || !improves(step.score(selection), selection.score()) {
        return false;
    }
    let before = Standing::of(selection);
    step.make(selection);
    // A score can be wrong where a denominator cancels to nearly zero. The sums after the move are not.
    let is_better = Standing::of(selection).beats(before);
    if !is_better {
        step.make(selection);
    }
    is_better
}
