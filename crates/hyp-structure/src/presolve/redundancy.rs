//! Drops the limits that can never bind, and turns rows that count all variables into the cardinality range.
//!
//! Dropping a limit only relaxes the problem, so no proof rests on these tests.

use std::ops::RangeInclusive;

use hyp_core::internal::Selection;
use hyp_core::{Constraint, Problem, RatioConstraint};

use super::span::{Denominator, span};
use crate::Row;

/// `None` if there is nothing to drop.
pub(super) fn without(problem: &Problem) -> Option<Problem> {
    let counts = problem.constraints().iter().filter_map(|row| counted(row, problem.variables()));
    let counts =
        counts.fold(problem.cardinality(), |all, own| *all.start().max(own.start())..=*all.end().min(own.end()));
    // A contradiction stays as it was written.
    (!counts.is_empty()).then_some(())?;

    let mut selection = Selection::default();
    let mut is_needed = |row: &&Constraint| {
        counted(row, problem.variables()).is_none() && can_bind(row, problem.variables(), &counts, &mut selection)
    };
    let rows: Vec<&Constraint> = problem.constraints().iter().filter(&mut is_needed).collect();
    let limits: Vec<&RatioConstraint> = problem.ratio_constraints().iter().filter(|own| !is_idle(own)).collect();
    if rows.len() == problem.constraints().len() && limits.len() == problem.ratio_constraints().len() {
        return None;
    }
    let builder = Problem::builder(problem.sense(), problem.variables()).denominator_rule(problem.denominator_rule());
    let builder = builder.objective(problem.objective().clone()).at_least(*counts.start()).at_most(*counts.end());
    builder.constraints(rows.into_iter().cloned()).ratio_constraints(limits.into_iter().cloned()).build().ok()
}

/// The counts that a row allows, if it has one coefficient for all variables.
fn counted(constraint: &Constraint, variables: usize) -> Option<RangeInclusive<usize>> {
    let (_, first) = constraint.coefficients().terms().next()?;
    let equal = constraint.coefficients().terms().take_while(|&(_, value)| value == first).count();
    let row = (equal == variables).then(|| Row::from_constraint(constraint)).filter(Row::is_count)?;
    // A negative limit allows no count, which no range of them can say.
    (row.upper >= 0.0).then_some(row.lower as usize..=row.upper as usize)
}

fn can_bind(row: &Constraint, variables: usize, counts: &RangeInclusive<usize>, selection: &mut Selection) -> bool {
    let length = row.coefficients().terms().count();
    let (fewest, most) = (counts.start().saturating_sub(variables - length), length.min(*counts.end()));
    row.sides().any(|(sign, limit)| {
        let worst = selection.maximise(row.coefficients().terms().map(|(_, value)| -sign * value), fewest, most);
        worst > -sign * limit
    })
}

/// Whether its sum is always within the limits, and its denominators are never zero.
fn is_idle(constraint: &RatioConstraint) -> bool {
    let (min, max) = (constraint.min().unwrap_or(f64::NEG_INFINITY), constraint.max().unwrap_or(f64::INFINITY));
    let spans = constraint.ratios().iter().try_fold((0.0, 0.0), |(low, high), ratio| {
        Denominator::of(ratio.denominator()).filter(|own| !own.may_vanish())?;
        span(ratio).map(|own| (low + own.0, high + own.1)).filter(|&(low, high)| min <= low && high <= max)
    });
    spans.is_some() && (min..=max).contains(&0.0)
}
