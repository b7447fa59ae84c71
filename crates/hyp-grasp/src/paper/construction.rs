//! The paper's Algorithm 2: the construction phase.

use hyp_eval::{Model, Scores, Selection};
use rand::Rng;

use crate::outcome::is_feasible;
use crate::restart::{Restart, flip_cost};

/// Fills the empty `selection` with p variables, or fails. The paper fixes p; a range draws it uniformly.
pub(super) fn construct(selection: &mut Selection, partial: &Model, restart: &mut Restart) -> Option<()> {
    let count = restart.rng.random_range(partial.cardinality());
    let mut partial_selection = Selection::new(partial);
    let mut scores = Scores::new(partial);
    let mut candidates: Vec<usize> = (0..partial.variables()).collect();
    let mut is_scored = false;
    while selection.selected().len() < count {
        if candidates.is_empty() || !restart.spend(partial.size() + flip_cost(selection)) {
            return None;
        }
        if !std::mem::replace(&mut is_scored, true) {
            partial_selection.score_additions(&mut scores);
        }
        let variable = draw(&mut candidates, &scores, restart);
        selection.flip(variable);
        if selection.denominator_violation() > 0.0 {
            selection.flip(variable);
        } else {
            partial_selection.flip(variable);
            is_scored = false;
        }
    }
    (is_feasible(selection) && restart.passes(selection.selected())).then_some(())
}

/// Takes a random one of the α best candidates by (34), with α uniform between 1 and their number.
///
/// The second term of (34) is the same for all. Those that leave zero partial denominators rank last.
fn draw(candidates: &mut Vec<usize>, scores: &Scores, restart: &mut Restart) -> usize {
    let alpha = restart.rng.random_range(1..=candidates.len());
    let rank = restart.rng.random_range(0..alpha);
    candidates.select_nth_unstable_by(rank, |&left, &right| {
        let (left, right) = (scores.get(left), scores.get(right));
        left.penalty.total_cmp(&right.penalty).then(right.value.total_cmp(&left.value))
    });
    candidates.swap_remove(rank)
}
