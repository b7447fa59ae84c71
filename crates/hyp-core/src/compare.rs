//! Exact comparison of objectives, which a stop can cut short.

use std::cmp::Ordering;

use crate::point::Point;
use crate::{Choice, Monitor, Ratio, Rational};

/// Twice the relative error that a [`Choice`]'s objective may have.
const OBJECTIVE_ERROR: f64 = 2e-12;

/// This many terms are added between two looks at the clock.
const BATCH: usize = 128;

impl Monitor {
    /// How the exact objectives of two feasible selections compare, or `None` if the solve must stop before that is
    /// known. Rationals are used only in a close call, and only for the ratios in which the selections differ.
    pub fn compare_exactly(&self, first: &Choice, second: &Choice) -> Option<Ordering> {
        let (one, other) = (first.objective, second.objective);
        if first.selected == second.selected {
            return Some(Ordering::Equal);
        }
        if (one - other).abs() > OBJECTIVE_ERROR * one.abs().max(other.abs()) + f64::MIN_POSITIVE {
            return one.partial_cmp(&other);
        }
        let (first, second) = (self.point(first)?, self.point(second)?);
        let mut is_changed = vec![false; self.problem().variables()];
        first.selected.iter().chain(&second.selected).for_each(|&variable| is_changed[variable] ^= true);
        let differs = |ratio: &&Ratio| {
            ratio.numerator().terms().chain(ratio.denominator().terms()).any(|(variable, _)| is_changed[variable])
        };
        let ratios = self.problem().ratios().iter().filter(differs);
        self.sign_of_sum(
            ratios.flat_map(|ratio| [first.exact_term(ratio), second.exact_term(ratio).map(|term| -&term)]),
        )
    }

    /// Whether a feasible selection is known to be worth exactly zero. It is not if the solve must stop first.
    pub fn is_exactly_zero(&self, choice: &Choice) -> bool {
        let sign = |point: Point| self.sign_of_sum(self.problem().ratios().iter().map(|ratio| point.exact_term(ratio)));
        choice.objective == 0.0 && self.point(choice).and_then(sign) == Some(Ordering::Equal)
    }

    fn point(&self, choice: &Choice) -> Option<Point> {
        Point::new(&choice.selected, self.problem().variables()).ok()
    }

    /// A sum in fixed point takes linear time, and decides all but ties. Only those need the ever longer exact sum.
    fn sign_of_sum(&self, terms: impl Iterator<Item = Option<Rational>>) -> Option<Ordering> {
        let has_time = |index: usize| index == 0 || self.should_stop().is_none();
        let (mut kept, mut rough) = (Vec::new(), Rational::from(0));
        for (index, term) in terms.flatten().filter(|term| term.sign().is_ne()).enumerate() {
            has_time(index / BATCH).then_some(())?;
            rough = &rough + &term.truncated();
            kept.push(term);
        }
        if let Some(sign) = rough.sign_despite_truncations(kept.len()) {
            return Some(sign);
        }
        let mut sum = Rational::from(0);
        for (index, batch) in kept.chunks(BATCH).enumerate() {
            has_time(index).then_some(())?;
            let part: Rational = batch.iter().cloned().sum();
            sum = if part.sign().is_eq() { sum } else { &sum + &part };
        }
        Some(sum.sign())
    }
}
