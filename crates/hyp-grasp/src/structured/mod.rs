//! Moves that follow the constraints' structure, where single flips and swaps would only break rows.

mod annealing;
mod balance;
mod compound;
mod leaders;

use hyp_core::Problem;
use hyp_eval::{Model, Selection};
use hyp_structure::Structure;
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::elite::Elite;
use crate::outcome::Outcome;
use crate::restart::Restart;
pub(crate) use balance::Balance;
use compound::Rules;
use leaders::{Effort, Hierarchy};

/// Past this many variables, tabu search over all of them gets nowhere under links.
const FEW_VARIABLES: usize = 128;

/// The share of restarts that begin at an elite selection.
const ELITE_SHARE: f64 = 0.7;

#[derive(Debug)]
pub(crate) enum Moves {
    /// Search over the leaders, while the blocks follow.
    Leaders(Box<Hierarchy>),
    /// Anneal with flips that take their consequences along.
    Compound(Rules),
}

impl Moves {
    /// `None` if the constraints have no structure to follow.
    pub fn of(problem: &Problem, structure: &Structure) -> Option<Self> {
        let leaders = Hierarchy::of(problem, structure).map(|hierarchy| Self::Leaders(Box::new(hierarchy)));
        leaders.or_else(|| Rules::of(problem.variables(), structure).map(Self::Compound))
    }

    /// One greedy descent, for the structures in which the plain one fails.
    pub fn descend(&self, model: &Model, restart: &mut Restart) -> Option<Outcome> {
        let Self::Leaders(hierarchy) = self else { return None };
        finish(model, &hierarchy.search(None, false, Effort::DESCENT, restart), restart)
    }

    /// Whether this restart is theirs, and not plain tabu search's.
    pub fn take_turn(&self, model: &Model, balance: &Balance, restart: &mut Restart) -> bool {
        let is_alone = matches!(self, Self::Leaders(_)) && model.variables() > FEW_VARIABLES;
        is_alone || restart.number > 0 && restart.rng.random_bool(balance.chance())
    }

    /// One restart. `None` if it found nothing feasible.
    pub fn iterate(
        &self,
        model: &Model,
        elite: &Elite,
        start: Option<&[usize]>,
        restart: &mut Restart,
    ) -> Option<Outcome> {
        let member = elite.members().choose(&mut restart.rng).filter(|_| restart.rng.random_bool(ELITE_SHARE));
        let origin = start.or(member.map(|member| &member.selected[..]));
        let selected = match self {
            Self::Leaders(hierarchy) => hierarchy.search(origin, start.is_none(), Effort::FULL, restart),
            Self::Compound(rules) => annealing::anneal(model, rules, origin, restart)?,
        };
        finish(model, &selected, restart)
    }
}

/// Offers a selection even if time is up, since a search that was cut short may hold the only one.
fn finish(model: &Model, selected: &[usize], restart: &mut Restart) -> Option<Outcome> {
    let mut selection = Selection::new(model);
    selected.iter().for_each(|&variable| selection.flip(variable));
    restart.offer(&selection);
    Outcome::of(&selection)
}
