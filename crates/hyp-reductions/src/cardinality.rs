//! Proposition 1: an unconstrained problem as n + 1 cardinality constrained ones.

use hyp_core::{Choice, Problem, Sense};

/// Proposition 1: the problems (18) for each count that the source allows, ascending. Without a cardinality range
/// there are n + 1. They share the source's coefficients, and [`best_selection`] decodes their optima.
pub fn cardinality_problems(source: &Problem) -> impl Iterator<Item = Problem> + '_ {
    source.cardinality().map(|count| source.with_cardinality(count))
}

/// The best of the selections that are feasible for the source, compared exactly. The first wins a tie.
pub fn best_selection<'a>(source: &Problem, selections: impl IntoIterator<Item = &'a [usize]>) -> Option<Choice> {
    let values = selections.into_iter().filter_map(|selected| Some((source.evaluate_exact(selected).ok()?, selected)));
    let (_, best) = values.min_by(|(first, _), (second, _)| match source.sense() {
        Sense::Minimize => first.cmp(second),
        Sense::Maximize => second.cmp(first),
    })?;
    source.evaluate(best).ok()
}
