//! A ratio is linear if its denominator is constant, or if at most one of its variables can be selected.

use hyp_structure::Row;

use crate::model::{Model, Term};

pub(super) fn linearise(model: &mut Model) {
    let mut groups_of = vec![Vec::new(); if model.row_count() == 0 { 0 } else { model.variables }];
    for (index, row) in model.rows().enumerate().filter(|(_, row)| row.allows_at_most_one()) {
        row.coefficients.iter().for_each(|&(variable, _)| groups_of[variable].push(index));
    }
    for term in std::mem::take(&mut model.terms) {
        let groups = term.entries.iter().next().and_then(|entry| groups_of.get(entry.variable)).into_iter().flatten();
        let group = groups.filter_map(|&index| model.row(index)).find(|row| covers(row, &term));
        let needs_one = group.is_some_and(|row| row.lower > 0.0 && row.coefficients.len() == term.entries.len());
        if term.denominator != 0.0 && term.entries.iter().all(|entry| entry.denominator == 0.0) {
            add_over_constant(model, &term);
        } else if group.is_some() || term.entries.len() <= 1 || model.most <= 1 {
            add_choices(model, &term, needs_one);
        } else {
            model.terms.push(term);
        }
    }
}

fn covers(row: &Row, term: &Term) -> bool {
    term.entries
        .iter()
        .all(|entry| row.coefficients.binary_search_by_key(&entry.variable, |&(variable, _)| variable).is_ok())
}

fn add_over_constant(model: &mut Model, term: &Term) {
    let coefficients = term.entries.iter().map(|entry| (Some(entry.variable), entry.numerator));
    for (variable, numerator) in coefficients.chain([(None, term.numerator)]) {
        let value = numerator / term.denominator;
        model.add_linear(variable, value, value.abs());
    }
}

/// Adds the value with no variable, and each variable's change to it.
fn add_choices(model: &mut Model, term: &Term, needs_one: bool) {
    let base = if needs_one || !term.admits(term.denominator) { 0.0 } else { term.numerator / term.denominator };
    model.add_linear(None, base, base.abs());
    for entry in term.entries.iter() {
        let denominator = term.denominator + entry.denominator;
        if term.admits(denominator) {
            let size = (term.numerator.abs() + entry.numerator.abs()) / denominator.abs() + base.abs();
            model.add_linear(Some(entry.variable), (term.numerator + entry.numerator) / denominator - base, size);
        } else {
            model.own_rows.push(Row::new(vec![(entry.variable, 1.0)], 0.0, 0.0));
        }
    }
}
