//! Restarts under the caller's own test, which says yes or no and gives no direction.
//!
//! A restart first searches as if there were no test. If the result fails it, a random walk leads from there to a selection that
//! passes, and a tabu search goes on through such selections alone. That tries the best moves first, so most are never tested.

use hyp_eval::{Model, Scores, Selection};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::elite::Elite;
use crate::moves::{Move, can_add, can_drop};
use crate::outcome::{Outcome, above, is_feasible};
use crate::repair::repair;
use crate::restart::{Restart, flip_cost};
use crate::tuned::keep_best;

/// The share of restarts that begin at a selection that passes, and the most random moves that they make from an elite one.
const DIRECT_SHARE: f64 = 0.6;
const MOST_SHAKES: usize = 6;
/// A walk tries this many moves, and `WALK_PER_VARIABLE` more for each variable.
const SHORTEST_WALK: usize = 256;
const WALK_PER_VARIABLE: usize = 4;
/// Each step of the search scores the swaps of this many selected variables, and tests at most `MOST_TESTS` moves.
const DROPS: usize = 12;
const MOST_TESTS: usize = 96;
/// The search ends after this many steps without a new best.
const PATIENCE: usize = 24;
/// The most steps for which a flipped variable stays as it is.
const TENURE: usize = 7;

/// One restart. `untested` is the restart as it would be without the test.
pub(crate) fn iterate(
    model: &Model,
    elite: &Elite,
    start: Option<&[usize]>,
    restart: &mut Restart,
    untested: impl FnOnce(&mut Restart) -> Option<Outcome>,
) -> Option<Outcome> {
    let mut selection = Selection::new(model);
    let member = elite.members().choose(&mut restart.rng).map(|member| &member.selected[..]);
    // Under a short time limit or slice, a search without the test may never end. So some restarts do without it.
    if restart.number > 0 && restart.rng.random_bool(DIRECT_SHARE) {
        restart.flip_all(&mut selection, start.or(member).unwrap_or_default().iter().copied()).then_some(())?;
        match (start, member) {
            (Some(_), _) => {}
            (None, Some(_)) => shake(&mut selection, restart),
            (None, None) => {
                repair(&mut selection, restart)?;
                walk_until_passing(&mut selection, restart)?;
            }
        }
    } else {
        let found = untested(restart);
        if found.as_ref().is_some_and(|found| restart.passes(&found.selected)) {
            return found;
        }
        let origin = start.or(found.as_ref().map(|found| &found.selected[..]))?;
        restart.flip_all(&mut selection, origin.iter().copied()).then_some(())?;
        walk_until_passing(&mut selection, restart)?;
    }
    search(&mut selection, restart)
}

/// Makes random moves that keep `selection` feasible, until it passes the test.
///
/// Most rules forbid too much of something, or too little. So the walk first only drops variables, or only adds them, as far as it can.
pub(crate) fn walk_until_passing(selection: &mut Selection, restart: &mut Restart) -> Option<()> {
    if restart.passes(selection.selected()) {
        return Some(());
    }
    let (variables, is_shrinking) = (selection.model().variables(), restart.rng.random_bool(0.7));
    let shuffled = rand::seq::index::sample(&mut restart.rng, variables, variables);
    for variable in shuffled {
        let is_allowed = if is_shrinking { can_drop(selection) } else { can_add(selection) };
        if is_allowed
            && selection.contains(variable) == is_shrinking
            && make_if_feasible(selection, Move::Flip(variable), restart)
            && restart.passes(selection.selected())
        {
            return Some(());
        }
    }
    for _ in 0..SHORTEST_WALK + WALK_PER_VARIABLE * variables {
        (!restart.is_stopped()).then_some(())?;
        let Some(step) = Move::random(selection, restart) else { continue };
        if make_if_feasible(selection, step, restart) && restart.passes(selection.selected()) {
            return Some(());
        }
    }
    None
}

fn shake(selection: &mut Selection, restart: &mut Restart) {
    let mut wanted = restart.rng.random_range(1..=MOST_SHAKES);
    for _ in 0..SHORTEST_WALK {
        let Some(step) = Move::random(selection, restart) else { continue };
        wanted -= usize::from(make_if_passing(selection, step, restart));
        if wanted == 0 {
            return;
        }
    }
}

fn make_if_feasible(selection: &mut Selection, step: Move, restart: &mut Restart) -> bool {
    if !restart.spend(2 * flip_cost(selection)) {
        return false;
    }
    step.make(selection);
    let is_kept = is_feasible(selection);
    if !is_kept {
        step.make(selection);
    }
    is_kept
}

fn make_if_passing(selection: &mut Selection, step: Move, restart: &mut Restart) -> bool {
    if !make_if_feasible(selection, step, restart) {
        return false;
    }
    let is_kept = restart.passes(selection.selected());
    if !is_kept {
        step.make(selection);
    }
    is_kept
}

/// Tabu search from a selection that passes. It gives the best one visited.
fn search(selection: &mut Selection, restart: &mut Restart) -> Option<Outcome> {
    let model = selection.model();
    let mut best = Outcome::of(selection)?;
    let mut scores = [Scores::new(model), Scores::new(model)];
    // For each variable, the step from which it may move again, and how often in a row the test has turned it down.
    let (mut free_from, mut refusals) = (vec![0; model.variables()], vec![0; model.variables()]);
    let (mut now, mut last_gain) = (0, 0);
    restart.offer_passing(selection);
    while now < last_gain + PATIENCE {
        now += 1;
        let Some(moves) = best_moves(selection, &mut scores, |variable| free_from[variable] <= now, restart) else {
            break;
        };
        let made = moves.iter().position(|&(_, step)| make_if_passing(selection, step, restart));
        // A variable that keeps failing rests ever longer, so that the tests go to others.
        let mut refused: Vec<usize> =
            moves[..made.unwrap_or(moves.len())].iter().map(|(_, step)| step.last_variable()).collect();
        refused.sort_unstable();
        refused.dedup();
        for variable in refused {
            refusals[variable] = (refusals[variable] + 1).min(12);
            free_from[variable] = now + restart.rng.random_range(1..=2 << refusals[variable]);
        }
        let Some(made) = made else { continue };
        for variable in moves[made].1.variables() {
            (free_from[variable], refusals[variable]) = (now + 1 + restart.rng.random_range(1..=TENURE), 0);
        }
        if selection.score().value > above(best.value) {
            // While there is room, one pass over the model serves for many additions.
            for &(_, step) in &moves[made + 1..] {
                let is_addition = matches!(step, Move::Flip(variable) if !selection.contains(variable));
                if is_addition && can_add(selection) && step.score(selection).value > above(selection.score().value) {
                    make_if_passing(selection, step, restart);
                }
            }
            (best, last_gain) = (Outcome::of(selection)?, now);
            restart.offer_passing(selection);
        }
    }
    Some(best)
}

/// The best feasible moves of free variables, best first: every flip, and the swaps of a few random selected variables.
fn best_moves(
    selection: &Selection,
    [flips, swaps]: &mut [Scores; 2],
    is_free: impl Fn(usize) -> bool,
    restart: &mut Restart,
) -> Option<Vec<(f64, Move)>> {
    let model = selection.model();
    restart.spend(model.size()).then(|| selection.score_flips(flips))?;
    let (selected, unselected): (Vec<usize>, Vec<usize>) = (0..model.variables())
        .filter(|&variable| is_free(variable))
        .partition(|&variable| selection.contains(variable));
    let mut moves = Vec::new();
    let mut include = |scores: &Scores, variables: &[usize], step: &dyn Fn(usize) -> Move| {
        let feasible = variables.iter().filter(|&&variable| scores.is_feasible(variable));
        moves.extend(feasible.map(|&variable| (scores.get(variable).value, step(variable))));
        keep_best(&mut moves, MOST_TESTS, |left, right| right.0.total_cmp(&left.0));
    };
    if can_add(selection) {
        include(flips, &unselected, &Move::Flip);
    }
    if can_drop(selection) {
        include(flips, &selected, &Move::Flip);
    }
    for &dropped in selected.choose_multiple(&mut restart.rng, DROPS) {
        restart.spend(model.size() + 8 * model.variables()).then_some(())?;
        selection.score_swaps(&[dropped], flips, std::slice::from_mut(swaps));
        include(swaps, &unselected, &|added| Move::Swap { dropped, added });
    }
    Some(moves)
}
