//! The paper's Algorithm 3: the improvement phase.

use hyp_eval::Selection;
use rand::Rng;

use crate::outcome::above;
use crate::restart::{Restart, flip_cost};

/// The paper's N: the phase ends after this many random swaps in a row that do not improve.
const FRUITLESS_SWAPS: usize = 1000;

/// Keeps random swaps that are feasible and better, and pass the caller's test.
pub(super) fn improve(selection: &mut Selection, restart: &mut Restart) {
    let variables = 0..selection.model().variables();
    let (mut ones, mut zeros): (Vec<usize>, Vec<usize>) = variables.partition(|&variable| selection.contains(variable));
    if ones.is_empty() || zeros.is_empty() {
        return;
    }
    let (cost, mut fruitless) = (2 * flip_cost(selection), 0);
    while fruitless < FRUITLESS_SWAPS && restart.spend(cost) {
        let (i, j) = (restart.rng.random_range(0..ones.len()), restart.rng.random_range(0..zeros.len()));
        if try_swap(selection, ones[i], zeros[j], restart) {
            std::mem::swap(&mut ones[i], &mut zeros[j]);
            fruitless = 0;
        }
        fruitless += 1;
    }
}

fn try_swap(selection: &mut Selection, dropped: usize, added: usize, restart: &mut Restart) -> bool {
    let (needed, score) = (above(selection.score().value), selection.score_swap(dropped, added));
    if score.penalty > 0.0 || score.value <= needed {
        return false;
    }
    selection.flip(dropped);
    selection.flip(added);
    // A score can be wrong where a denominator cancels to nearly zero. The sums after the move are not.
    let is_better =
        selection.violation() == 0.0 && selection.score().value > needed && restart.passes(selection.selected());
    if !is_better {
        selection.flip(added);
        selection.flip(dropped);
    }
    is_better
}
