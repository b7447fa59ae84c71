//! Parts that only the cardinality range ties together.
//!
//! Each part is solved for each count. The objective is a constant plus the parts' values, so dynamic programming over the
//! counts gives both the best combination of their selections and, from their bounds, a bound on all combinations.

use hyp_core::{Choice, Monitor, Problem, Stop};
use rayon::prelude::*;

use super::split::{GAP_SHARE, is_counted, split};
use crate::domain::Domain;
use crate::model::Model;
use crate::outcome::{Outcome, Subsolver};
use crate::pool::Pool;
use crate::rounding::precision;

/// If one part holds more than this share of the free variables, solving it for each count is no gain.
const LARGEST_SHARE: f64 = 0.75;

/// The most free variables. Each takes a search, and the dynamic program has up to their square in cells.
const MOST_VARIABLES: usize = 4096;

/// A search may do this work at first, and twice as much each time that it is not enough.
const FIRST_ALLOWANCE: f64 = 1e7;

/// So many searches run side by side.
const BATCH: usize = 8;

pub(crate) struct CountedParts {
    parts: Vec<Counted>,
    /// The parts and counts that are not solved yet, the next one last, each with its allowance.
    waiting: Vec<(usize, usize, f64)>,
    /// What their searches have done.
    pub work: f64,
}

struct Counted {
    problem: Problem,
    variables: Vec<usize>,
    /// How many of those are fixed as selected.
    ones: usize,
    /// By the number of free variables that are selected.
    optima: Vec<Option<Outcome>>,
}

impl CountedParts {
    /// `None` unless the problem falls into such parts.
    pub fn find(problem: &Problem, root: &Domain) -> Option<Self> {
        let (most, free) = (root.count_range().1, root.free().len());
        (is_counted(problem, root) && free <= MOST_VARIABLES).then_some(())?;
        let (mut parts, mut waiting) = (Vec::new(), Vec::new());
        for part in split(problem, root, true) {
            let ones = part.variables.iter().filter(|&&variable| root.value(variable).is_some()).count();
            let own = part.variables.len() - ones;
            (own as f64 <= LARGEST_SHARE * free as f64).then_some(())?;
            waiting.extend((0..=own.min(most)).map(|count| (parts.len(), count, FIRST_ALLOWANCE)));
            let optima = (0..=own.min(most)).map(|_| None).collect();
            parts.push(Counted { problem: part.problem(problem, root)?, variables: part.variables, ones, optima });
        }
        (!parts.is_empty()).then_some(Self { parts, waiting, work: 0.0 })
    }

    /// Solves a few more, and says whether any are left.
    pub fn advance(&mut self, model: &Model, pool: &Pool<'_>, subsolve: Subsolver) -> bool {
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(BATCH));
        let solve = |&(index, count, most_work): &(usize, usize, f64)| {
            let (part, mut parameters) = (&self.parts[index], model.parameters.nested());
            parameters.most_work = most_work;
            let monitor =
                Monitor::new(&part.problem.with_cardinality(part.ones + count), &pool.monitor().auxiliary_budget());
            subsolve(&monitor, GAP_SHARE * pool.gap(), parameters)
        };
        let outcomes: Vec<Outcome> = batch.par_iter().map(solve).collect();
        for ((index, count, allowance), outcome) in batch.into_iter().zip(outcomes) {
            self.work += outcome.statistics.work;
            if outcome.stop == Stop::Proved {
                self.parts[index].optima[count] = Some(outcome);
            } else {
                self.waiting.push((index, count, 2.0 * allowance));
            }
        }
        !self.waiting.is_empty()
    }

    /// Once all are solved: offers the best combination, and returns a bound on the root in the model's unit.
    pub fn combine(&self, root: &Domain, pool: &Pool<'_>) -> Option<f64> {
        let (problem, counts) = (pool.monitor().problem(), root.count_range());
        let sense = problem.sense();
        let table = |number: &dyn Fn(&Outcome) -> f64| -> Vec<Vec<f64>> {
            self.parts.iter().map(|part| part.optima.iter().flatten().map(number).collect()).collect()
        };
        let lowered = |best: &Choice| sense.sign() * best.objective() - Choice::ERROR * best.objective().abs();
        let (ceilings, floors) = (
            table(&|outcome| outcome.ceiling(sense)),
            table(&|outcome| {
                outcome.choices.first().map_or(f64::NEG_INFINITY, |best| lowered(best) - f64::from_bits(2))
            }),
        );
        let Some((ceiling, _)) = best_counts(&ceilings, counts, 1.0) else { return Some(f64::NEG_INFINITY) };
        let (floor, chosen) = best_counts(&floors, counts, -1.0)?;

        let mut selected = root.ones().to_vec();
        for (part, count) in self.parts.iter().zip(chosen) {
            let own =
                part.optima[count].as_ref()?.choices.first()?.selected().iter().map(|&index| part.variables[index]);
            selected.extend(own.filter(|&variable| root.value(variable).is_none()));
        }
        pool.offer(&selected);
        // The constant is the same for all selections, so none beats this one by more than `ceiling − floor`.
        let value = problem.evaluate(&selected).ok()?.objective();
        let bound = sense.sign() * value + Choice::ERROR * value.abs() + (ceiling - floor) * (1.0 + precision(0));
        Some((bound + f64::from_bits(2)) * pool.unit().abs() + f64::from_bits(2))
    }
}

/// One count for each part, with a total in the range and the greatest sum of their values, and that sum. It is rounded up if
/// `direction` is 1 and down if it is −1. `None` if every such sum is negative infinity.
fn best_counts(values: &[Vec<f64>], (fewest, most): (usize, usize), direction: f64) -> Option<(f64, Vec<usize>)> {
    // `totals[k]` is the best sum of the parts so far with `k` variables, and `choices` holds the last part's count in it.
    let (mut totals, mut choices) = (vec![0.0], Vec::new());
    for own in values {
        let mut next = vec![(f64::NEG_INFINITY, 0u32); (totals.len() + own.len() - 1).min(most + 1)];
        for (count, &value) in own.iter().enumerate().filter(|own| *own.1 > f64::NEG_INFINITY) {
            for (best, &before) in next.iter_mut().skip(count).zip(&totals).filter(|own| *own.1 > f64::NEG_INFINITY) {
                let sum = if direction > 0.0 { f64::next_up(before + value) } else { f64::next_down(before + value) };
                if sum > best.0 {
                    *best = (sum, count as u32);
                }
            }
        }
        let counts: Vec<u32>;
        (totals, counts) = next.into_iter().unzip();
        choices.push(counts);
    }
    let (mut left, &sum) = totals.iter().enumerate().skip(fewest).max_by(|one, other| one.1.total_cmp(other.1))?;
    let mut counts = vec![0; values.len()];
    for (count, own) in counts.iter_mut().zip(&choices).rev().filter(|_| sum > f64::NEG_INFINITY) {
        *count = own[left] as usize;
        left -= *count;
    }
    (sum > f64::NEG_INFINITY).then_some((sum, counts))
}
