//! Path relinking: a walk from one elite selection towards another.

use hyp_eval::{Scores, Selection};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::moves::{can_add, can_drop};
use crate::outcome::Outcome;
use crate::restart::Restart;

/// The walk ranks its remaining steps about this many times.
const RANKINGS: usize = 8;
const MOST_SHAKES: usize = 3;

/// Moves the empty `selection` to a point on a greedy path between two random members, unless stopped.
pub(super) fn relink(selection: &mut Selection, elite: &[Outcome], restart: &mut Restart) -> Option<()> {
    let mut ends = elite.choose_multiple(&mut restart.rng, 2);
    let (origin, guide) = (ends.next()?, ends.next()?);
    restart.flip_all(selection, origin.selected.iter().copied()).then_some(())?;
    let mut drops: Vec<usize> =
        origin.selected.iter().copied().filter(|v| guide.selected.binary_search(v).is_err()).collect();
    let mut adds: Vec<usize> =
        guide.selected.iter().copied().filter(|&variable| !selection.contains(variable)).collect();
    let share = restart.rng.random_range(0.3..0.7);
    let [to_drop, to_add] = [&drops, &adds].map(|side| (share * side.len() as f64).round() as usize);
    let (steps, mut flips) = (to_drop.max(to_add), Scores::new(selection.model()));
    for step in 0..steps {
        if step % steps.div_ceil(RANKINGS) == 0 {
            restart.spend(selection.model().size()).then(|| selection.score_flips(&mut flips))?;
            for side in [&mut drops, &mut adds] {
                side.sort_by(|&left, &right| flips.get(left).value.total_cmp(&flips.get(right).value));
            }
        }
        // Both sides advance in proportion, so the count stays between those of the two ends.
        let is_due = |total: usize| total * (step + 1) / steps > total * step / steps;
        let moves = [is_due(to_drop).then(|| drops.pop()), is_due(to_add).then(|| adds.pop())];
        restart.flip_all(selection, moves.into_iter().flatten().flatten()).then_some(())?;
    }
    shake(selection, restart)
}

/// A few random moves, since a path between near neighbours leads back to its ends.
fn shake(selection: &mut Selection, restart: &mut Restart) -> Option<()> {
    for _ in 0..restart.rng.random_range(0..=MOST_SHAKES) {
        let dropped = selection.selected().choose(&mut restart.rng).copied();
        let added =
            Some(restart.rng.random_range(0..selection.model().variables())).filter(|&v| !selection.contains(v));
        let moves = match (dropped, added) {
            (Some(_), Some(_)) => [dropped, added],
            _ => [dropped.filter(|_| can_drop(selection)), added.filter(|_| can_add(selection))],
        };
        restart.flip_all(selection, moves.into_iter().flatten()).then_some(())?;
    }
    Some(())
}
