//! Moves that follow a problem's structure, where single flips and swaps would only break rows or be slow.

mod annealing;
mod balance;
mod compound;
mod leaders;
mod sites;

use std::sync::Arc;

use hyp_core::Monitor;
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
use sites::Market;

/// Past this many variables, tabu search over all of them gets nowhere under links.
const FEW_VARIABLES: usize = 128;

/// Below this many sites, or cells in their matrix, tabu search is as quick as annealing the sites.
const FEW_SITES: usize = 64;
const SMALL_MARKET: usize = 1 << 14;

/// The share of restarts that begin at an elite selection.
const ELITE_SHARE: f64 = 0.7;

#[derive(Debug)]
pub(crate) enum Moves {
    /// Search over the leaders, while the blocks follow.
    Leaders(Box<Hierarchy>),
    /// Anneal with flips that take their consequences along.
    Compound(Rules),
    /// Anneal the open sites of a market, region by region.
    Sites(Market),
}

impl Moves {
    /// `None` if the problem has no structure to follow.
    pub fn of(monitor: &Monitor, structure: &Arc<Structure>) -> Option<Self> {
        let problem = monitor.problem();
        let leaders = Hierarchy::of(problem, structure).map(|hierarchy| Self::Leaders(Box::new(hierarchy)));
        let is_large = problem.variables() >= FEW_SITES
            && problem.ratios().is_ok_and(|ratios| problem.variables() * ratios.len() >= SMALL_MARKET);
        leaders
            .or_else(|| Rules::of(problem.variables(), structure).map(Self::Compound))
            .or_else(|| is_large.then(|| Market::of(monitor)).flatten().map(Self::Sites))
    }

    /// Whether they need no model: they are the only moves, and keep their own sums.
    pub fn stand_alone(&self, variables: usize) -> bool {
        matches!(self, Self::Leaders(_)) && variables > FEW_VARIABLES
    }

    /// One greedy descent, for the structures in which the plain one fails or is slow.
    pub fn descend(&self, model: Option<&Model>, restart: &mut Restart) -> Option<Outcome> {
        let selected = match self {
            Self::Leaders(hierarchy) => hierarchy.search(None, false, Effort::DESCENT, restart),
            Self::Sites(market) if model?.constraints() == 0 => {
                sites::search(market, model?.cardinality(), None, true, restart)
            }
            _ => return None,
        };
        finish(model, &selected, restart)
    }

    /// Whether this restart is theirs, and not plain tabu search's.
    pub fn take_turn(&self, model: &Model, balance: &Balance, restart: &mut Restart) -> bool {
        let is_alone = match self {
            Self::Leaders(_) => self.stand_alone(model.variables()),
            Self::Compound(_) => false,
            Self::Sites(_) => model.constraints() == 0,
        };
        is_alone || restart.number > 0 && restart.rng.random_bool(balance.chance())
    }

    /// One restart. `None` if it found nothing feasible.
    pub fn iterate(
        &self,
        model: Option<&Model>,
        elite: &Elite,
        start: Option<&[usize]>,
        restart: &mut Restart,
    ) -> Option<Outcome> {
        let member = elite.members().choose(&mut restart.rng).filter(|_| restart.rng.random_bool(ELITE_SHARE));
        let origin = start.or(member.map(|member| &member.selected[..]));
        let selected = match self {
            Self::Leaders(hierarchy) => hierarchy.search(origin, start.is_none(), Effort::FULL, restart),
            Self::Compound(rules) => annealing::anneal(model?, rules, origin, restart)?,
            Self::Sites(market) => sites::search(market, model?.cardinality(), origin, false, restart),
        };
        finish(model, &selected, restart)
    }
}

/// Offers a selection even if time is up, since a search that was cut short may hold the only one.
fn finish(model: Option<&Model>, selected: &[usize], restart: &mut Restart) -> Option<Outcome> {
    let Some(model) = model else { return restart.offer_evaluated(selected) };
    let mut selection = Selection::new(model);
    selected.iter().for_each(|&variable| selection.flip(variable));
    restart.offer(&selection);
    Outcome::of(&selection)
}
