//! Neighbourhoods of a model with sides: each part is scored by itself, and the scores are then combined.

use std::slice::from_mut;

use crate::sides::Extra;
use crate::{Scores, Selection};

impl Selection<'_> {
    /// `score` scores the flips of one part, without its sides.
    pub(super) fn score_mixed_flips(&self, flips: &mut Scores, score: fn(&Self, &mut Scores)) {
        let mut parts = std::mem::take(&mut flips.parts);
        let selections = std::iter::once(self).chain(self.sides.iter().map(|(own, _)| own));
        selections.zip(&mut parts).for_each(|(selection, scores)| score(selection, scores));
        let bases = self.sides.iter().map(|(own, _)| own.terms.total());
        self.combine(flips, &parts[0], parts[1..].iter().zip(bases));
        flips.parts = parts;
    }

    pub(super) fn score_mixed_swaps(&self, dropped: usize, flips: &Scores, swaps: &mut Scores) {
        let mut parts = std::mem::take(&mut swaps.parts);
        let (own, rest) = parts.split_at_mut(1);
        self.score_own_swaps(&[dropped], &flips.parts[0], own);
        let sides = self.each_side().zip(&flips.parts[1..]).zip(rest).map(|(((side, selection, _), flips), swaps)| {
            let Some(place) = side.place(dropped) else { return (flips, selection.terms.total()) };
            selection.score_own_swaps(&[place], flips, from_mut(swaps));
            (&*swaps, [flips.values[place], flips.violations[place]])
        });
        self.combine(swaps, &own[0], sides);
        swaps.parts = parts;
    }

    /// Each side comes with its scores, and with its `[value, violation]` under a move of a variable that it lacks.
    fn combine<'a>(&self, scores: &mut Scores, own: &Scores, sides: impl Iterator<Item = (&'a Scores, [f64; 2])>) {
        let mut extras = vec![Extra::NONE; self.model.variables];
        for ((side, _, weight), (part, base)) in self.each_side().zip(sides) {
            let mut held = side.variables.iter().enumerate().peekable();
            for (variable, extra) in extras.iter_mut().enumerate() {
                let place = held.next_if(|&(_, &own)| own == variable).map(|(place, _)| place);
                extra.include(side, weight, place.map_or(base, |place| [part.values[place], part.violations[place]]));
            }
        }
        for (variable, extra) in extras.into_iter().enumerate() {
            scores.values[variable] = own.values[variable] + extra.value();
            scores.violations[variable] = own.violations[variable] + extra.violation;
            scores.penalties[variable] = own.penalties[variable] + extra.penalty;
        }
        (scores.denominator_weight, scores.noise_scale) = (own.denominator_weight, own.noise_scale);
    }
}
