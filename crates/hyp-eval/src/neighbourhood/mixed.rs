//! Neighbourhoods of a model with sides: each part is scored by itself, and the scores are then combined.

use std::slice::from_mut;

use crate::scores::Parts;
use crate::tree::{add, less};
use crate::{Scores, Selection};

impl Selection<'_> {
    /// `score` scores the flips of one part, without its sides.
    pub(super) fn score_mixed_flips(&self, flips: &mut Scores, score: fn(&Self, &mut Scores)) {
        let mut parts = self.take_parts(flips);
        score(self, &mut parts.own);
        parts.changes.fill([0.0; 2]);
        for (index, (side, (own, _))) in self.model.sides.list.iter().zip(&self.sides).enumerate() {
            let scores = parts.sides[index].get_or_insert_with(|| Scores::new(&side.model));
            score(own, scores);
            let now = self.cost(index, own.terms.total());
            for (place, &variable) in side.variables.iter().enumerate() {
                parts.changes[variable] =
                    add(parts.changes[variable], less(self.cost(index, terms(scores, place)), now));
            }
        }
        self.combine(flips, &parts, |index| (&parts.sides[index], self.sides[index].0.terms.total()[0]), [0.0; 2]);
        flips.parts = Some(parts);
    }

    /// A swap changes the sides as its two flips do, except in those that hold both variables.
    pub(super) fn score_mixed_swaps(&self, dropped: usize, flips: &Scores, swaps: &mut Scores) {
        let (mut parts, known) = (self.take_parts(swaps), flips.parts.as_deref().expect("the flips are scored"));
        self.score_own_swaps(&[dropped], &known.own, from_mut(&mut parts.own));
        parts.changes.copy_from_slice(&known.changes);
        // For each scenario that holds the dropped variable, its value without that.
        let (sides, mut scenarios) = (&self.model.sides, vec![None; self.sides.len() - self.model.sides.limited]);
        for (index, place) in sides.holding(dropped) {
            let (side, own) = (&sides.list[index], &self.sides[index].0);
            let before = known.sides[index].as_ref().expect("the flips are scored");
            let after = parts.sides[index].get_or_insert_with(|| Scores::new(&side.model));
            own.score_own_swaps(&[place], before, from_mut(after));
            let drop = less(self.cost(index, terms(before, place)), self.cost(index, own.terms.total()));
            for (other, &variable) in side.variables.iter().enumerate() {
                let interplay =
                    less(less(self.cost(index, terms(after, other)), self.cost(index, terms(before, other))), drop);
                parts.changes[variable] = add(parts.changes[variable], interplay);
            }
            index.checked_sub(sides.limited).into_iter().for_each(|own| scenarios[own] = Some(before.values[place]));
        }
        let scenario = |index: usize| match scenarios[index - sides.limited] {
            Some(value) => (&parts.sides[index], value),
            None => (&known.sides[index], self.sides[index].0.terms.total()[0]),
        };
        self.combine(swaps, &parts, scenario, known.changes[dropped]);
        swaps.parts = Some(parts);
    }

    fn take_parts(&self, scores: &mut Scores) -> Box<Parts> {
        scores.parts.take().unwrap_or_else(|| {
            let (sides, changes) = (vec![None; self.sides.len()], vec![[0.0; 2]; self.model.variables]);
            Box::new(Parts { own: Scores::new(self.model), sides, changes })
        })
    }

    /// A side's `[violation, penalty]` at its `[value, violation]`.
    #[inline]
    fn cost(&self, index: usize, [value, violation]: [f64; 2]) -> [f64; 2] {
        [violation, self.sides[index].1 * self.model.sides.list[index].excess(value)]
    }

    /// `scenario` gives a scenario's scores, and its value under a move of a variable that it lacks. All moves share `common`.
    fn combine<'a>(
        &self,
        scores: &mut Scores,
        parts: &Parts,
        scenario: impl Fn(usize) -> (&'a Option<Scores>, f64),
        common: [f64; 2],
    ) {
        let (sides, own) = (&self.model.sides, &parts.own);
        let base = add([self.side_violations.total()[0], self.side_excesses.total()[0]], common);
        scores.values[..self.model.variables].fill(if sides.limited < sides.list.len() { f64::INFINITY } else { 0.0 });
        for (index, side) in sides.list.iter().enumerate().skip(sides.limited) {
            let ((Some(part), elsewhere), mut held) = (scenario(index), side.variables.iter().enumerate().peekable())
            else {
                continue;
            };
            for (variable, worst) in scores.values[..self.model.variables].iter_mut().enumerate() {
                let place = held.next_if(|&(_, &own)| own == variable);
                *worst = worst.min(side.offset + place.map_or(elsewhere, |(place, _)| part.values[place]));
            }
        }
        for (variable, &change) in parts.changes.iter().enumerate() {
            let [violation, penalty] = add(base, change);
            scores.values[variable] += own.values[variable];
            scores.violations[variable] = own.violations[variable] + violation;
            scores.penalties[variable] = own.penalties[variable] + penalty;
        }
        scores.denominator_weight = own.denominator_weight;
        scores.noise_scale =
            own.noise_scale + own.denominator_weight * base[0] + base[1] + self.side_excesses.total()[0];
    }
}

#[inline]
fn terms(scores: &Scores, place: usize) -> [f64; 2] {
    [scores.values[place], scores.violations[place]]
}
