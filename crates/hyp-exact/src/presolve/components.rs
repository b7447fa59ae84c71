//! Solves the independent parts of a problem one by one, and leaves the largest to the main search.

use std::collections::BTreeMap;

use hyp_core::{Affine, Constraint, Monitor, Problem, Ratio, RatioConstraint, Status};
use hyp_structure::DisjointSets;
use rayon::prelude::*;

use crate::Search;
use crate::domain::{Domain, Empty};
use crate::excerpt;
use crate::pool::Pool;
use crate::techniques::Techniques;

/// The share of the gap that the parts may use up.
const GAP_SHARE: f64 = 0.25;

/// The variables of one part, and the ratios and constraints that they occur in.
#[derive(Default)]
struct Component {
    /// Its free variables, and the fixed ones that are selected and share a form with them.
    variables: Vec<usize>,
    ratios: Vec<Ratio>,
    constraints: Vec<Constraint>,
    ratio_constraints: Vec<RatioConstraint>,
}

/// Each part is solved to a share of the gap, and the pool is told what that may have cost. One that is not done within
/// half of the time that is left stays free.
pub(super) fn fix_all_but_largest(pool: &Pool<'_>, root: &mut Domain, techniques: Techniques) -> Result<(), Empty> {
    let (monitor, gap) = (pool.monitor(), if techniques.exact_parts { 0.0 } else { GAP_SHARE * pool.gap() });
    let (problem, ones) = (monitor.problem(), root.ones().len());
    let is_counted = ones < *problem.cardinality().start() || ones + root.free().len() > *problem.cardinality().end();
    // A count or a worst case ties all parts together.
    let (false, Ok(ratios)) = (is_counted, problem.ratios()) else { return Ok(()) };
    let clock = match monitor.remaining() {
        Some(remaining) => Monitor::new(problem, &monitor.auxiliary_budget().with_time_limit(remaining / 2)),
        None => Monitor::new(problem, &monitor.auxiliary_budget()),
    };
    let mut components = split(problem, ratios, root);
    components.sort_by_key(|component| component.variables.len());
    let solve = |component: Component| {
        clock.should_stop().is_none().then_some(())?;
        let variables = component.variables.clone();
        let part = Monitor::new(&component.into_problem(problem, root)?, &clock.auxiliary_budget());
        let search = Search::new(&part).gap(gap).techniques(Techniques { components: false, ..techniques });
        let outcome = search.run().ok()?;
        Some((variables, outcome.best("exact", 0), outcome.regret()))
    };
    let solved: Vec<_> = components.into_par_iter().filter_map(solve).collect();
    for (variables, solution, regret) in solved {
        match (solution.status(), solution.selected()) {
            (Status::Infeasible, _) => return Err(Empty),
            (Status::Optimal, Some(selected)) => {
                pool.concede(regret);
                for (index, &variable) in variables.iter().enumerate() {
                    root.fix(variable, selected.binary_search(&index).is_ok())?;
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// All components but the largest.
fn split(problem: &Problem, ratios: &[Ratio], root: &Domain) -> Vec<Component> {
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

    let mut components: BTreeMap<usize, Component> = BTreeMap::new();
    root.free()
        .iter()
        .for_each(|&variable| components.entry(sets.find(variable)).or_default().variables.push(variable));
    let largest = components.iter().max_by_key(|(_, component)| component.variables.len()).map(|(&key, _)| key);
    components.retain(|&key, _| Some(key) != largest);
    if components.is_empty() {
        return Vec::new();
    }
    let is_selected = |&(variable, _): &(usize, f64)| root.value(variable) == Some(true);
    for ratio in ratios {
        let mut free = terms_of(ratio).filter(is_free);
        if is_linear(ratio) {
            for term in free {
                let piece =
                    || Ratio::new(Affine::sparse(0.0, [term]), Affine::from_constant(ratio.denominator().constant()));
                components
                    .entry(sets.find(term.0))
                    .and_modify(|component| component.ratios.push(piece().with_weight(ratio.weight())));
            }
        } else if let Some(component) = free.next().and_then(|(variable, _)| components.get_mut(&sets.find(variable))) {
            component.variables.extend(terms_of(ratio).filter(is_selected).map(|(variable, _)| variable));
            component.ratios.push(ratio.clone());
        }
    }
    for constraint in problem.constraints() {
        let terms = constraint.coefficients().terms();
        if let Some(component) =
            terms.clone().find(is_free).and_then(|(variable, _)| components.get_mut(&sets.find(variable)))
        {
            component.variables.extend(terms.filter(is_selected).map(|(variable, _)| variable));
            component.constraints.push(constraint.clone());
        }
    }
    for constraint in problem.ratio_constraints() {
        let first = limited_terms(constraint).find(is_free);
        if let Some(component) = first.and_then(|(variable, _)| components.get_mut(&sets.find(variable))) {
            component.variables.extend(limited_terms(constraint).filter(is_selected).map(|(variable, _)| variable));
            component.ratio_constraints.push(constraint.clone());
        }
    }
    let mut components: Vec<Component> = components.into_values().collect();
    for component in &mut components {
        component.variables.sort_unstable();
        component.variables.dedup();
    }
    components
}

impl Component {
    /// Selected fixed variables stay as variables, because folding them into the constants would round.
    fn into_problem(self, whole: &Problem, root: &Domain) -> Option<Problem> {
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
