//! Randomised greedy construction on the true objective.

use hyp_eval::{Model, Score, Scores, Selection};
use rand::Rng;

use super::margins::keep_best;
use crate::elite::Elite;
use crate::moves::improves;
use crate::restart::{Restart, flip_cost};

/// Gains change slowly once many variables are in, so a pass adds one in `GROWTH` more, and at least one in
/// `FIRST_SHARE` of the most that may be selected.
const GROWTH: usize = 3;
const FIRST_SHARE: usize = 64;
const HANDFUL: usize = 6;

/// How far a construction strays from the greedy choice.
#[derive(Clone, Copy)]
pub(super) struct Greed {
    /// The first variables are drawn at random.
    blind: usize,
    /// The chance of passing over each candidate.
    skip: f64,
}

impl Greed {
    pub const PURE: Self = Self { blind: 0, skip: 0.0 };

    pub fn draw(model: &Model, elite: &Elite, restart: &mut Restart) -> Self {
        let typical = elite.members().first().map_or(model.variables(), |member| 2 * member.selected.len() + 2);
        let most = typical.min(*model.cardinality().end());
        let share = restart.rng.random::<f64>().powi(2);
        Self { blind: (share * (most + 1) as f64) as usize, skip: restart.rng.random_range(0.0..0.7) }
    }
}

/// Adds variables to the empty `selection` while the cardinality range or the score asks for it.
///
/// If time runs out, it offers what it has, filled up to the least count, and gives `None`.
pub(super) fn construct(selection: &mut Selection, greed: Greed, restart: &mut Restart) -> Option<()> {
    add_blindly(selection, greed.blind, restart);
    let finished = add_greedily(selection, greed.skip, restart);
    if finished.is_none() {
        restart.offer_completed(selection);
    }
    finished
}

fn add_greedily(selection: &mut Selection, skip: f64, restart: &mut Restart) -> Option<()> {
    let model = selection.model();
    let range = model.cardinality();
    let (loads, mut scores) = (loads(model), Scores::new(model));
    let mut candidates = Vec::new();
    while selection.selected().len() < *range.end() {
        let count = selection.selected().len();
        restart.spend(model.size()).then(|| selection.score_additions(&mut scores))?;
        let now = selection.score();
        let wanted = |&variable: &usize| count < *range.start() || improves(scores.get(variable), now);
        let unselected = (0..model.variables()).filter(|&variable| !selection.contains(variable));
        candidates.clear();
        candidates.extend(unselected.filter(wanted).map(|v| (rank(scores.get(v), now, loads[v]), v)));
        // Without a cap on the count, a handful of variables may be all that is needed, and each then matters.
        let is_capped = *range.end() < model.variables();
        let more = if is_capped {
            (count / GROWTH).max(range.end() / FIRST_SHARE)
        } else {
            count.saturating_sub(HANDFUL) / GROWTH
        };
        let goal = (count + 1 + more).min(*range.end());
        keep_best(&mut candidates, 4 * (goal - count), |(left, _), (right, _)| {
            left[0].total_cmp(&right[0]).then(left[1].total_cmp(&right[1]))
        });
        add_some(selection, &candidates, goal, skip, restart)?;
        if selection.selected().len() == count {
            break;
        }
    }
    Some(())
}

fn add_blindly(selection: &mut Selection, count: usize, restart: &mut Restart) {
    let (model, cost) = (selection.model(), flip_cost(selection));
    for variable in rand::seq::index::sample(&mut restart.rng, model.variables(), count) {
        if !restart.spend(cost) {
            return;
        }
        if model.constraints() == 0 || selection.score_flip(variable).penalty <= selection.score().penalty {
            selection.flip(variable);
        }
    }
}

/// The share of all upper limits that each variable uses up, the cardinality's included.
fn loads(model: &Model) -> Vec<f64> {
    let mut loads = vec![1.0 / *model.cardinality().end() as f64; model.variables()];
    for constraint in 0..model.constraints() {
        let limit = model.upper_limit(constraint);
        for (variable, coefficient) in model.constraint(constraint).filter(|&(_, c)| c > 0.0 && limit > 0.0) {
            loads[variable] += coefficient / limit;
        }
    }
    loads
}

/// Sorts by penalty, then by gain per load.
fn rank(score: Score, now: Score, load: f64) -> [f64; 2] {
    let gain = score.value - now.value;
    [score.penalty, if gain > 0.0 { -gain / load } else { -gain }]
}

/// Adds candidates in order until `goal` variables are selected. The last is never skipped, so one is always added.
fn add_some(
    selection: &mut Selection,
    candidates: &[([f64; 2], usize)],
    goal: usize,
    skip: f64,
    restart: &mut Restart,
) -> Option<()> {
    let (count, cost) = (selection.selected().len(), flip_cost(selection));
    for (place, &(_, variable)) in candidates.iter().enumerate() {
        if selection.selected().len() == goal {
            break;
        }
        if place + 1 < candidates.len() && restart.rng.random_bool(skip) {
            continue;
        }
        restart.spend(cost).then_some(())?;
        if selection.selected().len() == count || is_still_wanted(selection, variable) {
            selection.flip(variable);
        }
    }
    Some(())
}

fn is_still_wanted(selection: &Selection, variable: usize) -> bool {
    let (now, after) = (selection.score(), selection.score_flip(variable));
    let is_short = selection.selected().len() < *selection.model().cardinality().start();
    improves(after, now) || (is_short && (after.penalty <= now.penalty || now.penalty > 0.0))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use hyp_core::{Budget, Monitor, Problem, Sense};

    use super::*;

    #[test]
    fn a_construction_that_is_cut_short_still_offers_a_full_selection() {
        let problem = Problem::builder(Sense::Maximize, 9).exactly(4).build().unwrap();
        let (monitor, model) = (Monitor::new(&problem, &Budget::default()), Model::new(&problem));
        let mut restart = Restart::new(&monitor, Some(Instant::now()), 0, 0, f64::NEG_INFINITY);
        assert!(construct(&mut Selection::new(&model), Greed::PURE, &mut restart).is_none());
        assert_eq!(monitor.incumbent().unwrap().selected().len(), 4);
    }
}
