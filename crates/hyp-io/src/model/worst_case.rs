//! The objective that `min(SUM, SUM, ...)` or `max(...)` makes.

use hyp_core::{Objective, Ratio, RatioSum, Sense};

use super::algebra::{Cases, Sum};
use super::linear::Scale;

/// The most coefficients that copying the terms outside the parentheses may make.
const MOST_COPIED: usize = 10_000_000;

/// A ratio takes as much memory as so many coefficients, without its own.
const RATIO_OVERHEAD: usize = 10;

/// Refuses a best case, and a worst case that would not fit in memory.
pub(super) fn check(sum: &Sum, sense: Sense) -> Result<(), String> {
    let Some(cases) = &sum.cases else { return Ok(()) };
    if cases.is_least != (sense == Sense::Maximize) {
        return Err("this is the best case, so solve each scenario by itself; \
                    a worst case is `maximize min(...)` or `minimize max(...)`"
            .into());
    }
    let size = |ratio: &Ratio| {
        let name = ratio.name().map_or(0, str::len) / size_of::<f64>();
        RATIO_OVERHEAD + name + ratio.numerator().terms().count() + ratio.denominator().terms().count()
    };
    let outside = sum.linear.terms.len() + sum.ratios.iter().map(size).sum::<usize>();
    let scenarios = cases.scenarios.len();
    let copied = outside.saturating_mul(scenarios - 1);
    if copied > MOST_COPIED {
        return Err(format!(
            "the terms outside the parentheses go into each of {scenarios} scenarios, which takes the room of {copied} \
             coefficients, above the limit of {MOST_COPIED}; use fewer scenarios or fewer such terms"
        ));
    }
    Ok(())
}

/// The terms `outside` the parentheses join every scenario.
pub(super) fn objective(cases: Cases, outside: &Sum, variables: usize) -> Objective {
    Objective::worst_of(cases.scenarios.into_iter().map(|(name, mut sum)| {
        sum.linear.add(outside.linear.clone(), Scale::new(1.0));
        sum.ratios.reserve_exact(outside.ratios.len() + 1);
        sum.ratios.extend(outside.ratios.iter().cloned());
        name.into_iter().fold(sum.into_ratios(variables), RatioSum::with_name)
    }))
}
