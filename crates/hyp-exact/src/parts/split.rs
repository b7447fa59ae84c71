//! Finds the parts.

use std::collections::BTreeMap;

use hyp_core::{Affine, Constraint, Problem, Ratio, RatioConstraint};
use hyp_structure::DisjointSets;

use crate::domain::Domain;
use crate::excerpt;

/// The share of the gap that the parts may use up.
pub(super) const GAP_SHARE: f64 = 0.25;

/// The variables of one part, and the ratios and constraints that they occur in.
#[derive(Default)]
pub(super) struct Part {
    /// Its free variables, and the fixed ones that are selected and share a form with them.
    pub variables: Vec<usize>,
    ratios: Vec<Ratio>,
    constraints: Vec<Constraint>,
    ratio_constraints: Vec<RatioConstraint>,
}

/// Whether the cardinality range can still bind.
pub(super) fn is_counted(problem: &Problem, root: &Domain) -> bool {
    let ones = root.ones().len();
    ones < *problem.cardinality().start() || ones + root.free().len() > *problem.cardinality().end()
}

/// The parts, whatever the cardinality range. There are none under a worst case, or if all free variables are in one.
pub(super) fn split(problem: &Problem, root: &Domain, with_largest: bool) -> Vec<Part> {
    let Ok(ratios) = problem.ratios() else { return Vec::new() };
    let is_free = |&(variable, _): &(usize, f64)| root.value(variable).is_none();
    let is_linear = |ratio: &Ratio| ratio.denominator().terms().next().is_none();
    let terms_of = |ratio| Ratio::numerator(ratio).terms().chain(Ratio::denominator(ratio).terms());
    let mut sets = DisjointSets::new(problem.variables());
    for ratio in ratios.iter().filter(|ratio| !is_linear(ratio)) {
        sets.join(terms_of(ratio).filter(is_free).map(|(variable, _)| variable));
    }
    for constraint in problem.constraints() {
        sets.join(constraint.coefficients().terms().filter(is_free).map(|(variable, _)| variable));
    }
    let limited_terms = |constraint| RatioConstraint::ratios(constraint).iter().flat_map(terms_of);
    for constraint in problem.ratio_constraints() {
        sets.join(limited_terms(constraint).filter(is_free).map(|(variable, _)| variable));
    }

    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    root.free().iter().for_each(|&variable| parts.entry(sets.find(variable)).or_default().variables.push(variable));
    if parts.len() < 2 {
        return Vec::new();
    }
    let largest = parts.iter().max_by_key(|(_, part)| part.variables.len()).map(|(&key, _)| key);
    parts.retain(|&key, _| with_largest || Some(key) != largest);

    let is_selected = |&(variable, _): &(usize, f64)| root.value(variable) == Some(true);
    for ratio in ratios {
        let mut free = terms_of(ratio).filter(is_free);
        if is_linear(ratio) {
            for term in free {
                let piece =
                    || Ratio::new(Affine::sparse(0.0, [term]), Affine::from_constant(ratio.denominator().constant()));
                parts.entry(sets.find(term.0)).and_modify(|part| part.ratios.push(piece().with_weight(ratio.weight())));
            }
        } else if let Some(part) = free.next().and_then(|(variable, _)| parts.get_mut(&sets.find(variable))) {
            part.variables.extend(terms_of(ratio).filter(is_selected).map(|(variable, _)| variable));
            part.ratios.push(ratio.clone());
        }
    }
    for constraint in problem.constraints() {
        let terms = constraint.coefficients().terms();
        if let Some(part) = terms.clone().find(is_free).and_then(|(variable, _)| parts.get_mut(&sets.find(variable))) {
            part.variables.extend(terms.filter(is_selected).map(|(variable, _)| variable));
            part.constraints.push(constraint.clone());
        }
    }
    for constraint in problem.ratio_constraints() {
        let first = limited_terms(constraint).find(is_free);
        if let Some(part) = first.and_then(|(variable, _)| parts.get_mut(&sets.find(variable))) {
            part.variables.extend(limited_terms(constraint).filter(is_selected).map(|(variable, _)| variable));
            part.ratio_constraints.push(constraint.clone());
        }
    }
    let mut parts: Vec<Part> = parts.into_values().collect();
    for part in &mut parts {
        part.variables.sort_unstable();
        part.variables.dedup();
    }
    parts
}

impl Part {
    /// Selected fixed variables stay as variables, because folding them into the constants would round.
    pub fn problem(&self, whole: &Problem, root: &Domain) -> Option<Problem> {
        let ratios = self.ratios.iter().map(|ratio| excerpt::ratio(ratio, &self.variables));
        let constraints = self.constraints.iter().map(|constraint| excerpt::constraint(constraint, &self.variables));
        let selected = self.variables.iter().enumerate().filter(|&(_, &variable)| root.value(variable) == Some(true));
        Problem::builder(whole.sense(), self.variables.len())
            .denominator_rule(whole.denominator_rule())
            .ratios(ratios)
            .constraints(constraints)
            .ratio_constraints(self.ratio_constraints.iter().map(|own| excerpt::ratio_constraint(own, &self.variables)))
            .constraints(selected.map(|(index, _)| Constraint::sparse([(index, 1.0)]).at_least(1.0)))
            .build()
            .ok()
    }
}
