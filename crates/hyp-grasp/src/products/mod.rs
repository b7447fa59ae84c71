//! Restarts on a problem with products. Only the variables move, and each one's gain is kept up to date.

mod polynomials;
mod tabu;
mod walk;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::elite::Elite;
use crate::outcome::Outcome;
use crate::restart::Restart;
pub(crate) use polynomials::Polynomials;
use tabu::Effort;
use walk::Walk;

/// Restarts are random until the elite pool has so many members, and then with this chance.
const FEW_MEMBERS: usize = 4;
const RANDOM_SHARE: f64 = 0.25;

/// The most patience, for each variable that is selected.
const PATIENCE_PER_VARIABLE: u64 = 40;

/// The longest tenure is so many steps, and one more for so many variables.
const TENURE: (u64, u64) = (12, 12);

const MOST_SWAPS: usize = 8;

/// A descent to the first feasible local optimum, from the `start` or from as few variables as can be.
pub(crate) fn descend(polynomials: &Polynomials, start: Option<&[usize]>, restart: &mut Restart) -> Option<Outcome> {
    let walk = near(polynomials, start.unwrap_or_default().to_vec(), restart)?;
    tabu::search(walk, Effort { patience: 1, tenure: TENURE.0, swaps: 2 }, restart)
}

/// One restart: from the `start`, a random selection, a shaken member of the elite, or a cross of two.
pub(crate) fn iterate(
    polynomials: &Polynomials,
    elite: &Elite,
    start: Option<&[usize]>,
    restart: &mut Restart,
) -> Option<Outcome> {
    let (variables, rng) = (polynomials.variables(), &mut restart.rng);
    let is_random = elite.members().len() < FEW_MEMBERS || rng.random_bool(RANDOM_SHARE);
    let parents = [(); 2].map(|()| elite.members().choose(rng).filter(|_| !is_random).map(|own| &own.selected[..]));
    let wanted = match (start, parents) {
        (Some(start), _) => start.to_vec(),
        (None, [Some(one), Some(other)]) if rng.random_bool(0.5) => {
            let is_shared = |own: &usize| one.binary_search(own).is_ok() && other.binary_search(own).is_ok();
            let apart = one.iter().chain(other).copied().filter(|own| !is_shared(own) && rng.random_bool(0.5));
            one.iter().copied().filter(is_shared).chain(apart).collect()
        }
        (None, [Some(parent), _]) => {
            let changes = rng.random_range(1..=2 + parent.len() / 3).min(variables);
            let kept = Vec::from_iter(parent.choose_multiple(rng, parent.len().saturating_sub(changes)).copied());
            kept.into_iter().chain(rand::seq::index::sample(rng, variables, changes)).collect()
        }
        (None, _) => {
            let count = (!polynomials.counts.is_empty()).then(|| rng.random_range(polynomials.counts.clone()))?;
            rand::seq::index::sample(rng, variables, count).into_vec()
        }
    };
    let walk = near(polynomials, wanted, restart)?;

    let size = elite.members().first().map_or(walk.count, |member| member.selected.len());
    let most_patience = PATIENCE_PER_VARIABLE * (size.min(variables - size) as u64 + 2);
    let effort = Effort {
        patience: restart.rng.random_range(most_patience / 8..=most_patience),
        tenure: restart.rng.random_range(TENURE.0 / 2..=TENURE.0 + variables as u64 / TENURE.1),
        swaps: restart.rng.random_range(1..=MOST_SWAPS),
    };
    tabu::search(walk, effort, restart)
}

/// A selection with as many of the `wanted` variables as the groups and the count allow, and random ones where they need more.
fn near<'a>(polynomials: &'a Polynomials, mut wanted: Vec<usize>, restart: &mut Restart) -> Option<Walk<'a>> {
    let mut walk = Walk::new(polynomials);
    let mut others: Vec<usize> = (0..polynomials.variables()).collect();
    wanted.shuffle(&mut restart.rng);
    others.shuffle(&mut restart.rng);
    let is_required =
        |variable: &&usize| polynomials.group_of[**variable].is_some_and(|own| polynomials.is_required[own]);

    // Each variable comes with the count below which it is added.
    let required = wanted.iter().chain(&others).filter(is_required).map(|&variable| (variable, usize::MAX));
    let optional = wanted.iter().map(|&variable| (variable, *polynomials.counts.end()));
    let filling = others.iter().map(|&variable| (variable, *polynomials.counts.start()));
    for (variable, most) in required.chain(optional).chain(filling) {
        let fits = polynomials.group_of[variable].is_none_or(|group| walk.chosen[group].is_none());
        if walk.count < most && fits && !walk.contains(variable) {
            walk.flip(variable);
            restart.spend(std::mem::take(&mut walk.work)).then_some(())?;
        }
    }
    Some(walk)
}
