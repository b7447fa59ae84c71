//! Orders variables that differ only in their numerators.
//!
//! If two variables have the same denominator and constraint columns, and one's weighted numerator is at least as
//! good in every ratio, then exchanging the worse for the better never harms a selection. Each inversion is such an
//! exchange and leads to a selection of its own, so one with `K` inversions is not needed among the `K` best.

use hyp_core::{Affine, DenominatorRule, Monitor, Problem, Ratio};

use super::hash::mix;
use crate::domain::Domain;

/// Each chain from its best variable down. Empty if the monitor says stop.
pub(super) fn chains(monitor: &Monitor, root: &Domain) -> Vec<Vec<usize>> {
    let problem = monitor.problem();
    let mut links = candidates(problem, root);
    if links.iter().all(Option::is_none) {
        return Vec::new();
    }
    let mut ending_at = vec![None; problem.variables()];
    let mut starting_at = ending_at.clone();
    for (index, (better, worse)) in links.iter().enumerate().filter_map(|(index, link)| Some((index, (*link)?))) {
        (starting_at[better], ending_at[worse]) = (Some(index), Some(index));
    }
    let numerators = objective_ratios(problem).map(|ratio| (ratio.numerator(), preference(problem, ratio)));
    for (form, preference) in shared_forms(problem).map(|form| (form, None)).chain(numerators) {
        if monitor.should_stop().is_some() {
            return Vec::new();
        }
        for index in form.terms().flat_map(|(variable, _)| [starting_at[variable], ending_at[variable]]).flatten() {
            links[index].take_if(|&mut (better, worse)| {
                let (better, worse) = (form.coefficient(better), form.coefficient(worse));
                preference.map_or(better != worse, |sign| sign * better < sign * worse)
            });
        }
    }
    let links: Vec<(usize, usize)> = links.into_iter().flatten().collect();
    let chains = links.chunk_by(|earlier, later| earlier.1 == later.0);
    chains.map(|links| std::iter::once(links[0].0).chain(links.iter().map(|link| link.1)).collect()).collect()
}

/// Neighbours in an order that puts equal columns together, the more promising first.
fn candidates(problem: &Problem, root: &Domain) -> Vec<Option<(usize, usize)>> {
    let mut hashes = vec![0; problem.variables()];
    for (index, form) in shared_forms(problem).enumerate() {
        form.terms()
            .for_each(|(variable, value)| hashes[variable] = mix(hashes[variable], value.to_bits() ^ index as u64));
    }
    let mut order = root.free().to_vec();
    order.sort_unstable_by_key(|&variable| hashes[variable]);
    if order.windows(2).all(|pair| hashes[pair[0]] != hashes[pair[1]]) {
        return Vec::new();
    }
    let mut merits = vec![0.0; problem.variables()];
    for ratio in objective_ratios(problem) {
        let sign = preference(problem, ratio).unwrap_or(0.0);
        ratio.numerator().terms().for_each(|(variable, value)| merits[variable] += sign * value);
    }
    order.sort_unstable_by(|&one, &other| {
        hashes[one].cmp(&hashes[other]).then(merits[other].total_cmp(&merits[one])).then(one.cmp(&other))
    });
    order.windows(2).filter(|pair| hashes[pair[0]] == hashes[pair[1]]).map(|pair| Some((pair[0], pair[1]))).collect()
}

fn objective_ratios(problem: &Problem) -> impl Iterator<Item = &Ratio> {
    problem.objective().sums().iter().flat_map(|sum| sum.ratios())
}

fn shared_forms(problem: &Problem) -> impl Iterator<Item = &Affine> {
    let limited = problem.ratio_constraints().iter().flat_map(|constraint| constraint.ratios());
    let rows = problem.constraints().iter().map(|constraint| constraint.coefficients());
    problem.all_ratios().map(Ratio::denominator).chain(rows).chain(limited.map(Ratio::numerator))
}

/// The sign of a numerator change that improves the objective, or `None` if that depends on the denominator's sign.
fn preference(problem: &Problem, ratio: &Ratio) -> Option<f64> {
    let denominator = ratio.denominator();
    let is_positive = problem.denominator_rule() == DenominatorRule::Positive
        || denominator.constant() >= 0.0 && denominator.terms().all(|(_, value)| value > 0.0);
    match ratio.weight() {
        0.0 => Some(0.0),
        weight => is_positive.then_some(weight.signum() * problem.sense().sign()),
    }
}
