//! Tabu search over adds, drops and swaps.

use hyp_eval::{Mask, Scores, Selection};
use rand::Rng;

use super::effort::Effort;
use super::penalties::{Gains, Penalties};
use crate::moves::{Move, can_add, can_drop};
use crate::outcome::{Standing, above};
use crate::restart::Restart;

/// Random bonuses of this share of a typical gain break ties.
const TIE_BREAK: f64 = 1e-9;
/// The entries scored between two looks at the clock: some tens of milliseconds at most.
const LONGEST_PASS: usize = 1 << 26;

/// Leaves `selection` at the best point visited. `on_peak` sees each best point before the search moves off it.
pub(super) fn search<'a>(
    selection: &mut Selection,
    effort: Effort,
    restart: &mut Restart<'a>,
    mut on_peak: impl FnMut(&mut Restart<'a>, &Selection),
) {
    let mut tabu = Tabu::new(selection, effort, restart);
    let mut penalties = Penalties::new(selection, tabu.gains, effort.stiff);
    let mut best = Standing::of(selection);
    let mut since_best: Vec<Move> = Vec::new();
    while since_best.len() < effort.patience {
        let Some((step, is_record)) = tabu.choose(selection, best, restart) else { break };
        if since_best.is_empty() && !is_record {
            on_peak(restart, selection);
        }
        step.make(selection);
        tabu.forbid_reversal(step, selection, restart);
        penalties.adapt(selection);
        since_best.push(step);
        if Standing::of(selection).beats(best) {
            best = Standing::of(selection);
            since_best.clear();
        }
    }
    undo(selection, &since_best);
    selection.set_weights(1.0, |_| 1.0);
    on_peak(restart, selection);
}

/// Flips back the variables that the moves flipped an odd number of times.
fn undo(selection: &mut Selection, moves: &[Move]) {
    let mut flipped: Vec<usize> = moves.iter().flat_map(|step| step.variables()).collect();
    flipped.sort_unstable();
    flipped.chunk_by(usize::eq).filter(|flips| flips.len() % 2 == 1).for_each(|flips| selection.flip(flips[0]));
}

struct Tabu {
    effort: Effort,
    gains: Gains,
    flips: Scores,
    swaps: Vec<Scores>,
    unselected: Mask,
    /// The unselected variables that are not tabu.
    addable: Mask,
    /// The steps for which each variable is still tabu, and those for which that is not zero.
    remaining: Vec<usize>,
    waiting: Vec<usize>,
    /// The selected variables that are not tabu, with the merit of dropping them.
    droppable: Vec<(f64, usize)>,
}

/// The best move so far and what another must beat.
struct Leader {
    step: Option<Move>,
    floor: f64,
}

impl Leader {
    fn challenge(&mut self, found: Option<(usize, f64)>, step: impl Fn(usize) -> Move) {
        if let Some((variable, merit)) = found.filter(|&(_, merit)| merit > self.floor) {
            *self = Self { step: Some(step(variable)), floor: merit };
        }
    }
}

impl Tabu {
    fn new(selection: &Selection, effort: Effort, restart: &mut Restart) -> Self {
        let model = selection.model();
        let mut flips = Scores::new(model);
        selection.score_flips(&mut flips);
        let mut tabu = Self {
            effort,
            gains: Gains::of(selection, &flips),
            flips,
            swaps: vec![Scores::new(model); effort.drops.min(*model.cardinality().end())],
            unselected: Mask::new(model),
            addable: Mask::new(model),
            remaining: vec![0; model.variables()],
            waiting: Vec::new(),
            droppable: Vec::new(),
        };
        for variable in (0..model.variables()).filter(|&variable| !selection.contains(variable)) {
            tabu.unselected.allow(variable, 0.0);
            tabu.release(variable, restart);
        }
        tabu
    }

    /// The feasible move that sets the highest record, tabu or not, or else the best move that is not tabu.
    fn choose(&mut self, selection: &Selection, best: Standing, restart: &mut Restart) -> Option<(Move, bool)> {
        let cost = selection.model().size();
        restart.spend(cost).then(|| selection.score_flips(&mut self.flips))?;
        let mut record = Leader { step: None, floor: if best.is_feasible() { above(best.value) } else { f64::MIN } };
        let mut allowed = Leader { step: None, floor: f64::MIN };
        if can_add(selection) {
            record.challenge(self.flips.best_feasible(&self.unselected, record.floor), Move::Flip);
            allowed.challenge(self.flips.best(&self.addable, allowed.floor), Move::Flip);
        }
        self.rank_drops(selection, restart);
        if can_drop(selection) {
            allowed.challenge(self.droppable.first().map(|&(merit, variable)| (variable, merit)), Move::Flip);
            for &variable in selection.selected() {
                let score = self.flips.get(variable);
                record.challenge((score.penalty <= 0.0).then_some((variable, score.value)), Move::Flip);
            }
        }
        let drops: Vec<usize> = self.droppable.iter().map(|&(_, variable)| variable).collect();
        for drops in drops.chunks((LONGEST_PASS / cost.max(1)).max(1)) {
            restart.spend(drops.len() * cost).then(|| selection.score_swaps(drops, &self.flips, &mut self.swaps))?;
            for (&dropped, swaps) in drops.iter().zip(&self.swaps) {
                let swap = |added| Move::Swap { dropped, added };
                record.challenge(swaps.best_feasible(&self.unselected, record.floor), swap);
                allowed.challenge(swaps.best(&self.addable, allowed.floor), swap);
            }
        }
        record.step.or(allowed.step).map(|step| (step, record.step.is_some()))
    }

    /// Keeps the drops whose swaps are worth scoring, the cheapest first.
    ///
    /// A quarter are random, since a drop that costs much alone may have a close substitute. If every drop
    /// breaks something, as under equations, their order says nothing, and all are random.
    fn rank_drops(&mut self, selection: &Selection, restart: &mut Restart) {
        let drops = &mut self.droppable;
        let free = selection.selected().iter().filter(|&&variable| self.remaining[variable] == 0);
        drops.clear();
        drops.extend(free.map(|&variable| (self.flips.get(variable).merit(), variable)));
        let order = |left: &(f64, usize), right: &(f64, usize)| right.0.total_cmp(&left.0);
        let now = selection.score().penalty;
        let is_informed = drops.iter().any(|&(_, variable)| self.flips.get(variable).penalty <= now);
        let count = self.effort.drops;
        if drops.len() > count {
            let ranked = if is_informed { count - count / 4 } else { 0 };
            drops.select_nth_unstable_by(ranked, order);
            for place in ranked..count {
                let other = restart.rng.random_range(place..drops.len());
                drops.swap(place, other);
            }
            drops.truncate(count);
        }
        drops.sort_unstable_by(order);
    }

    fn forbid_reversal(&mut self, step: Move, selection: &Selection, restart: &mut Restart) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.retain(|&variable| {
            self.remaining[variable] -= 1;
            if self.remaining[variable] == 0 && !selection.contains(variable) {
                self.release(variable, restart);
            }
            self.remaining[variable] > 0
        });
        let selected = selection.selected().len();
        for variable in step.variables() {
            // Part of each side must stay free, or there would be no move left.
            let side = if selection.contains(variable) { selected } else { self.remaining.len() - selected };
            let tenure = restart.rng.random_range(1..=self.effort.tenure.min(side / 2).max(1));
            if std::mem::replace(&mut self.remaining[variable], tenure) == 0 {
                waiting.push(variable);
            }
            self.addable.forbid(variable);
            if selection.contains(variable) {
                self.unselected.forbid(variable);
            } else {
                self.unselected.allow(variable, 0.0);
            }
        }
        self.waiting = waiting;
    }

    fn release(&mut self, variable: usize, restart: &mut Restart) {
        self.addable.allow(variable, TIE_BREAK * self.gains.mean * restart.rng.random::<f64>());
    }
}
