//! Tabu search by flips, swaps and exchanges within a group. The count and the groups always hold, and other limits have prices.

use rand::Rng;

use super::walk::{Standing, Walk};
use crate::outcome::{Outcome, above};
use crate::restart::Restart;

/// A broken limit gets this much dearer with each step, and all get this much cheaper while none is broken.
const RISE: f64 = 1.15;
const FALL: f64 = 1.05;

/// Prices stay within this factor of their first value.
const PRICE_RANGE: f64 = 1e12;

/// While nothing feasible is known, the search goes on for at least so many steps.
const STEPS_TO_FEASIBLE: u64 = 300;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The steps without a record after which the search ends.
    pub patience: u64,
    /// A variable stays as it is for up to so many steps after its flip.
    pub tenure: u64,
    /// The selected variables whose swaps are scored in one step.
    pub swaps: usize,
}

#[derive(Clone, Copy)]
struct Move {
    gain: f64,
    /// The drop comes first.
    flips: [Option<usize>; 2],
}

struct Tabu<'a> {
    walk: Walk<'a>,
    effort: Effort,
    prices: Vec<f64>,
    gains: Vec<f64>,
    step: u64,
    /// The step from which each variable may flip again.
    released: Vec<u64>,
}

/// The best feasible selection on the way from the walk's, which it also offers.
pub(super) fn search(walk: Walk<'_>, effort: Effort, restart: &mut Restart) -> Option<Outcome> {
    let polynomials = walk.polynomials;
    let (price, released) = (polynomials.totals[0].scale, vec![0; polynomials.variables()]);
    let mut tabu =
        Tabu { walk, effort, prices: vec![price; polynomials.totals.len()], gains: Vec::new(), step: 0, released };
    let (mut best, mut last_record, mut is_at_best) = (None::<Outcome>, 0, false);
    loop {
        let Standing { value, penalty, broken } = tabu.walk.standing(&tabu.prices);
        let record = best.as_ref().map_or(f64::NEG_INFINITY, |best| above(best.value));
        if broken.is_empty() && value > record && polynomials.counts.contains(&tabu.walk.count) {
            let selected = tabu.walk.selected();
            if !restart.has_test() || restart.passes(&selected) {
                (best, last_record, is_at_best) =
                    (Some(Outcome { selected, value, prices: Vec::new() }), tabu.step, true);
            }
        }
        let patience = if best.is_some() { effort.patience } else { effort.patience.max(STEPS_TO_FEASIBLE) };
        if tabu.step - last_record > patience || !restart.spend(std::mem::take(&mut tabu.walk.work)) {
            break;
        }
        let record = if std::mem::take(&mut is_at_best) { above(value) } else { record };
        if let Some(Move { flips, .. }) = tabu.best_move(record - (value - penalty), restart) {
            flips.into_iter().flatten().for_each(|variable| tabu.flip(variable, restart));
        }
        tabu.step += 1;
        for (index, own) in tabu.prices.iter_mut().enumerate() {
            let factor = if broken.is_empty() {
                1.0 / FALL
            } else if broken.binary_search(&index).is_ok() {
                RISE
            } else {
                1.0
            };
            // Crossing a zero denominator leads nowhere, so its price never falls.
            *own = (*own * if index == 0 { factor.max(1.0) } else { factor })
                .clamp(price / PRICE_RANGE, price * PRICE_RANGE);
        }
    }
    best.inspect(|best| restart.offer_valued(&best.selected, best.value))
}

impl Tabu<'_> {
    fn flip(&mut self, variable: usize, restart: &mut Restart) {
        // A ban on one of few must be short, or nothing could move.
        let alike =
            if self.walk.contains(variable) { self.released.len() - self.walk.count + 1 } else { self.walk.count + 1 };
        let longest = self.effort.tenure.min(alike as u64 / 2).max(1);
        self.released[variable] = self.step + 1 + restart.rng.random_range(longest.div_ceil(4)..=longest);
        self.walk.flip(variable);
    }

    fn is_free(&self, variable: usize) -> bool {
        self.released[variable] <= self.step
    }

    /// A move that gains more than `aspiration` may be tabu.
    fn best_move(&mut self, aspiration: f64, restart: &mut Restart) -> Option<Move> {
        let polynomials = self.walk.polynomials;
        self.walk.scan(&self.prices, &mut self.gains);
        let (may_add, may_drop) =
            (self.walk.count < *polynomials.counts.end(), self.walk.count > *polynomials.counts.start());
        let mut best = Move { gain: f64::NEG_INFINITY, flips: [None; 2] };
        let mut drops = Vec::new();

        // A random first variable breaks ties, which graphs are full of.
        let first = restart.rng.random_range(0..self.gains.len().max(1));
        let has_flips_alone = may_add && may_drop && polynomials.is_required.is_empty();
        let (before, after) = self.gains.split_at(first);
        let (mut after, mut before) = (after.iter().zip(first..), before.iter().zip(0..));
        loop {
            // Most variables are passed over, so that is a tight loop of its own.
            let matters = |&(&gain, _): &(&f64, usize)| !has_flips_alone || gain > best.gain;
            let Some((&(mut gain), variable)) = after.find(matters).or_else(|| before.find(matters)) else { break };
            let group =
                polynomials.group_of[variable].map(|group| (polynomials.is_required[group], self.walk.chosen[group]));
            let flips = match (self.walk.contains(variable), group) {
                (true, Some((true, _))) => continue,
                (true, _) => {
                    drops.extend((!(may_add && may_drop) && self.is_free(variable)).then_some((gain, variable)));
                    if !may_drop {
                        continue;
                    }
                    [Some(variable), None]
                }
                // The sum of the two gains is exact if the options share no ratio or limit.
                (false, Some((_, Some(rival)))) => {
                    gain += self.gains[rival];
                    [Some(rival), Some(variable)]
                }
                (false, _) if may_add => [None, Some(variable)],
                (false, _) => continue,
            };
            if gain > best.gain && (self.is_free(variable) || gain > aspiration) {
                best = Move { gain, flips };
            }
        }

        // At an end of the count's range, the cheapest drops are each tried with every add.
        drops.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (first_gain, dropped) in drops.into_iter().take(self.effort.swaps) {
            self.walk.flip(dropped);
            self.walk.scan(&self.prices, &mut self.gains);
            for variable in (first..self.gains.len()).chain(0..first) {
                let gain = first_gain + self.gains[variable];
                let fits = || polynomials.group_of[variable].is_none_or(|group| self.walk.chosen[group].is_none());
                let is_new = variable != dropped && !self.walk.contains(variable);
                if gain > best.gain && is_new && fits() && (self.is_free(variable) || gain > aspiration) {
                    best = Move { gain, flips: [Some(dropped), Some(variable)] };
                }
            }
            self.walk.flip(dropped);
        }
        (best.gain > f64::NEG_INFINITY).then_some(best)
    }
}
