//! Simulated annealing over compound moves, with a price on violations that keeps the walk near the feasible set.

use hyp_eval::{Model, Selection};
use rand::Rng;

use super::compound::{Rules, Trial};
use crate::outcome::above;
use crate::restart::{Restart, flip_cost};

/// The course of one run.
struct Schedule {
    stages: usize,
    /// Moves per stage and deciding variable, and the most entries that a stage may read.
    moves_per_variable: usize,
    most_work: usize,
    /// The temperature is steered so that this share of the moves worsens the selection: in the first stage from nothing
    /// or from a start, and in the last stage.
    first_acceptance: (f64, f64),
    last_acceptance: f64,
    /// The price of a violation rises or falls by this factor after each stage, but not back to one that was too low.
    price_step: f64,
}

const SCHEDULE: Schedule = Schedule {
    stages: 40,
    moves_per_variable: 6,
    most_work: 1 << 18,
    first_acceptance: (0.01, 0.002),
    last_acceptance: 0.0005,
    price_step: 1.5,
};

/// Moves that are tried and undone, to learn the size of a change.
const SAMPLES: usize = 64;

/// The best feasible selection on the walk.
pub(super) fn anneal(
    model: &Model,
    rules: &Rules,
    start: Option<&[usize]>,
    restart: &mut Restart,
) -> Option<Vec<usize>> {
    let mut trial = Trial { rules, selection: Selection::new(model), flips: Vec::new() };
    match start {
        Some(start) => restart.flip_all(&mut trial.selection, start.iter().copied()).then_some(())?,
        None => trial.fill_groups(&mut restart.rng),
    }
    let cost = flip_cost(&trial.selection).max(1);
    let changes = sample_changes(&mut trial, restart, cost)?;
    let quantile = |share: f64| changes[(share * changes.len() as f64) as usize];
    let mut acceptance = if start.is_some() { SCHEDULE.first_acceptance.1 } else { SCHEDULE.first_acceptance.0 };
    let cooling = (SCHEDULE.last_acceptance / acceptance).powf(1.0 / SCHEDULE.stages as f64);
    let (mut temperature, mut price) = (quantile(acceptance), quantile(0.9));
    let mut least_price = 0.0;
    let moves = (SCHEDULE.moves_per_variable * model.variables()).min(SCHEDULE.most_work / cost).max(SAMPLES);
    let (mut best, mut highest) = (None, f64::NEG_INFINITY);
    let mut present = standing(&trial.selection);
    for _ in 0..SCHEDULE.stages {
        let (mut feasible_moves, mut worsenings) = (0, 0);
        for _ in 0..moves {
            trial.propose(&mut restart.rng);
            if !restart.spend(2 * cost * trial.flips.len() + 1) {
                return best;
            }
            let next = standing(&trial.selection);
            let change = next.0 - present.0 - price * (next.1 - present.1);
            if change >= 0.0 || change > temperature * restart.rng.random::<f64>().ln() {
                worsenings += usize::from(is_change(change, present.0) && change < 0.0);
                present = next;
            } else {
                trial.undo();
            }
            if present.1 == 0.0 && present.0 > above(highest) {
                (best, highest) = (Some(trial.selection.selected().to_vec()), present.0);
            }
            feasible_moves += usize::from(present.1 == 0.0);
        }
        if 4 * feasible_moves < 3 * moves {
            least_price = price * SCHEDULE.price_step;
            price *= SCHEDULE.price_step.powi(2);
        } else {
            price = (price / SCHEDULE.price_step).max(least_price);
        }
        acceptance *= cooling;
        temperature *= ((acceptance * moves as f64 + 1.0) / (worsenings as f64 + 1.0)).sqrt().clamp(0.5, 2.0);
    }
    best
}

/// Whether it is more than the drift of the running sums.
fn is_change(change: f64, value: f64) -> bool {
    change.is_normal() && change.abs() > 1e-9 * value.abs()
}

/// The value and the violation. Any violation counts as one unit at least, so that none is small enough to pay.
fn standing(selection: &Selection) -> (f64, f64) {
    let (count, range) = (selection.selected().len(), selection.model().cardinality());
    let violation =
        selection.violation() + (range.start().saturating_sub(count) + count.saturating_sub(*range.end())) as f64;
    (selection.score().value, if violation > 0.0 { 1.0 + violation } else { 0.0 })
}

/// The sizes of some moves' changes of value, ascending. `None` if no move changes anything.
fn sample_changes(trial: &mut Trial<'_, '_>, restart: &mut Restart, cost: usize) -> Option<Vec<f64>> {
    let (before, mut changes) = (trial.selection.score().value, Vec::new());
    for _ in 0..SAMPLES {
        trial.propose(&mut restart.rng);
        restart.spend(2 * cost * trial.flips.len()).then_some(())?;
        changes
            .extend(Some((trial.selection.score().value - before).abs()).filter(|&change| is_change(change, before)));
        trial.undo();
    }
    changes.sort_by(f64::total_cmp);
    Some(changes).filter(|changes| !changes.is_empty())
}
