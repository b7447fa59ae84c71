//! The tuned heuristic: a greedy construction or path relinking, then tabu search.
//!
//! Tabu search looks at every variable in every step, so a large problem is searched through windows: small problems
//! in which all other variables are fixed.

mod construction;
mod effort;
mod margins;
mod penalties;
mod priced;
mod relinking;
mod sweep;
mod tabu;
mod windows;

use hyp_eval::{Model, Selection};
use rand::Rng;

use crate::elite::Elite;
use crate::outcome::Outcome;
use crate::restart::Restart;
use construction::Greed;
use effort::Effort;
pub(crate) use margins::keep_best;
pub(crate) use priced::is_priced;

/// The most variables for which a search of the whole model may follow the windows.
const MIDDLE_SIZE: usize = 1024;
const WHOLE_SHARE: f64 = 0.25;
/// The share of restarts that begin between two elite selections.
const RELINKING_SHARE: f64 = 0.6;

/// Under limits on ratios, all but the last of so many restarts price them.
const PRICED_PERIOD: u64 = 6;

/// One restart: it improves `start` if there is one, or else a point between two elite ones or a new construction.
pub(crate) fn iterate(model: &Model, elite: &Elite, start: Option<&[usize]>, restart: &mut Restart) -> Option<Outcome> {
    let mut selection = Selection::new(model);
    if let Some(start) = start {
        restart.flip_all(&mut selection, start.iter().copied()).then_some(())?;
    } else if elite.members().len() >= 2 && restart.rng.random_bool(RELINKING_SHARE) {
        relinking::relink(&mut selection, elite.members(), restart)?;
    } else {
        let greed = if restart.number == 0 { Greed::PURE } else { Greed::draw(model, elite, restart) };
        construction::construct(&mut selection, greed, restart)?;
    }
    restart.offer(&selection);
    if is_priced(model) && restart.number % PRICED_PERIOD != PRICED_PERIOD - 1 {
        return priced::search(&mut selection, elite.members(), false, restart);
    }
    if windows::are_needed(model) {
        sweep::descend(&mut selection, restart);
        windows::search(&mut selection, restart);
    }
    // Windows can overlook a variable whose single flip looks bad, so a model of middle size is also searched whole.
    if !windows::are_needed(model) || (model.variables() <= MIDDLE_SIZE && restart.rng.random_bool(WHOLE_SHARE)) {
        tabu::search(&mut selection, Effort::draw(model, restart), restart, Restart::offer);
    }
    Outcome::of(&selection)
}

/// The greedy construction and a descent.
pub(crate) fn descend(model: &Model, restart: &mut Restart) -> Option<Outcome> {
    let mut selection = Selection::new(model);
    if is_priced(model) {
        return priced::search(&mut selection, &[], true, restart);
    }
    construction::construct(&mut selection, Greed::PURE, restart)?;
    if windows::are_needed(model) {
        restart.offer(&selection);
        sweep::descend(&mut selection, restart);
    } else {
        tabu::search(&mut selection, Effort::DESCENT, restart, |_, _| ());
    }
    restart.offer(&selection);
    Outcome::of(&selection)
}
