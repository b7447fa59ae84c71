//! Ratios with proportional positive denominators add up to one ratio.

use std::collections::HashMap;

use super::hash::mix;
use crate::model::{Entries, Entry, Model, Term};
use crate::rounding::precision;

/// Products of numbers in this range, and their rounding errors, neither overflow nor underflow.
const COMPARABLE: std::ops::Range<f64> = 1e-140..1e140;

pub(super) fn merge_proportional(model: &mut Model) {
    let mut groups: Vec<Vec<Term>> = Vec::new();
    let mut by_shape = HashMap::with_capacity(model.terms.len());
    for term in std::mem::take(&mut model.terms) {
        let index = *by_shape.entry(shape(&term)).or_insert(groups.len());
        match groups.get_mut(index).filter(|group| is_proportional(&group[0], &term)) {
            Some(group) => group.push(term),
            None => groups.push(vec![term]),
        }
    }
    for group in groups {
        if group.len() == 1 {
            model.terms.extend(group);
        } else {
            let merged = merged(&group);
            model.slack += group.iter().map(|term| term.entries.len() + 1).sum::<usize>() as f64 * f64::MIN_POSITIVE
                / merged.least;
            model.terms.push(merged);
        }
    }
}

/// The denominator's nonzero coefficients, with the constant under an index of its own.
fn denominators(term: &Term) -> impl Iterator<Item = (usize, f64)> {
    let coefficients = term.entries.iter().map(|entry| (entry.variable, entry.denominator));
    [(usize::MAX, term.denominator)].into_iter().chain(coefficients).filter(|&(_, value)| value != 0.0)
}

fn leading(term: &Term) -> f64 {
    denominators(term).next().map_or(1.0, |(_, value)| value.abs())
}

/// Equal for proportional denominators, since division rounds equal quotients alike.
fn shape(term: &Term) -> u64 {
    let leading = leading(term);
    denominators(term).fold(0, |hash, (variable, value)| mix(hash, (value / leading).to_bits() ^ variable as u64))
}

/// Decided exactly, by comparing cross products together with their rounding errors.
fn is_proportional(first: &Term, second: &Term) -> bool {
    let product = |left: f64, right: f64| (left * right, left.mul_add(right, -(left * right)));
    let (first_leading, second_leading) = (leading(first), leading(second));
    let matches = |((one, own), (other, theirs)): ((usize, f64), (usize, f64))| {
        let is_same = own == theirs && first_leading == second_leading;
        let is_comparable =
            [own, theirs, first_leading, second_leading].iter().all(|value| COMPARABLE.contains(&value.abs()));
        one == other && (is_same || is_comparable && product(own, second_leading) == product(theirs, first_leading))
    };
    first.is_positive
        && second.is_positive
        && denominators(first).count() == denominators(second).count()
        && denominators(first).zip(denominators(second)).all(matches)
}

/// The numerators are rounded up, which a positive denominator turns into an upper bound.
fn merged(group: &[Term]) -> Term {
    let mut sum = Term { numerator: 0.0, ..group[0].clone() };
    let mut entries: Vec<Entry> = sum.entries.iter().map(|entry| Entry { numerator: 0.0, ..entry }).collect();
    for term in group {
        // Over the first denominator, each numerator is scaled by the quotient of the two.
        let factor = leading(&group[0]) / leading(term);
        let raised = |value: f64| factor * value + precision(group.len()) * (factor * value).abs();
        sum.numerator += raised(term.numerator);
        entries.extend(term.entries.iter().map(|entry| Entry {
            numerator: raised(entry.numerator),
            denominator: 0.0,
            ..entry
        }));
    }
    entries.sort_by_key(|entry| entry.variable);
    entries.dedup_by(|later, earlier| {
        let is_same = later.variable == earlier.variable;
        if is_same {
            earlier.numerator += later.numerator;
        }
        is_same
    });
    entries.shrink_to_fit();
    Term { entries: Entries::Listed(entries), ..sum }
}
