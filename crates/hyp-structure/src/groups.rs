//! Sets of options of which at most one is selected.

use hyp_core::Problem;

use crate::Row;

/// At most one of the options is selected.
#[derive(Clone, Debug)]
pub struct Group {
    /// The row that says so. If its lower limit is positive, one option is required.
    pub row: usize,
    /// The row's variables, from the one that weighs least in the denominators, so that neighbours are alike.
    pub options: Vec<usize>,
}

/// Overlapping groups, as in an assignment, compete. Required ones win, and then those with more alike options,
/// since a relaxation loses little between those.
pub(crate) fn disjoint(problem: &Problem, rows: &[Row]) -> Vec<Group> {
    let is_group = |(_, row): &(usize, &Row)| row.coefficients.len() > 1 && row.upper > 0.0 && row.allows_at_most_one();
    let mut groups: Vec<Group> = rows
        .iter()
        .enumerate()
        .filter(is_group)
        .map(|(row, own)| Group { row, options: own.variables().collect() })
        .collect();
    if groups.is_empty() {
        return groups;
    }
    let weights = weights(problem);
    for group in &mut groups {
        group.options.sort_by(|&one, &other| weights[one].total_cmp(&weights[other]));
    }
    let mut ranked: Vec<_> =
        groups.into_iter().map(|group| (rows[group.row].lower <= 0.0, unlikeness(&group, &weights), group)).collect();
    ranked.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
    let mut is_taken = vec![false; problem.variables()];
    let mut take = |group: &Group| {
        let is_free = group.options.iter().all(|&option| !is_taken[option]);
        group.options.iter().for_each(|&option| is_taken[option] |= is_free);
        is_free
    };
    ranked.into_iter().map(|(_, _, group)| group).filter(|group| take(group)).collect()
}

/// Each variable's shares of the denominators, added up.
fn weights(problem: &Problem) -> Vec<f64> {
    let mut weights = vec![0.0; problem.variables()];
    for denominator in problem.all_ratios().map(|ratio| ratio.denominator()) {
        let total: f64 = denominator.terms().map(|(_, value)| value.abs()).sum();
        denominator.terms().for_each(|(variable, value)| weights[variable] += value.abs() / total);
    }
    weights
}

/// The largest weight as a share of all: it falls as the options get more alike, and more numerous.
fn unlikeness(group: &Group, weights: &[f64]) -> f64 {
    let total: f64 = group.options.iter().map(|&option| weights[option]).sum();
    let largest = group.options.last().map_or(0.0, |&option| weights[option]);
    if total > 0.0 { largest / total } else { 1.0 / group.options.len() as f64 }
}
