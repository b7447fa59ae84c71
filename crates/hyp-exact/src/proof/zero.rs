//! Proves an optimum of zero from the signs of the problem's own coefficients, where a relative gap leaves no room for rounding.

use hyp_core::{Affine, DenominatorRule, Problem, Ratio};

use crate::domain::Domain;
use crate::linear::Selection;
use crate::rounding::precision;

/// Whether, in some sum of the objective, no ratio can be better than zero on a selection of the right size.
pub(super) fn is_never_positive(problem: &Problem, domain: &Domain) -> bool {
    let mut selection = Selection::default();
    let mut stays_below_zero = |form: &Affine, sign: f64| is_never_above_zero(form, sign, domain, &mut selection);
    let mut is_harmless = |ratio: &Ratio| {
        let sign = ratio.weight().signum() * problem.sense().sign();
        if ratio.weight() == 0.0 {
            true
        } else if problem.denominator_rule() == DenominatorRule::Positive || stays_below_zero(ratio.denominator(), -1.0)
        {
            stays_below_zero(ratio.numerator(), sign)
        } else {
            stays_below_zero(ratio.denominator(), 1.0) && stays_below_zero(ratio.numerator(), -sign)
        }
    };
    problem.objective().sums().iter().any(|sum| sum.ratios().iter().all(&mut is_harmless))
}

/// Choosing the largest terms only compares floats, so it is exact. Their sum is taken in rationals if it is close.
fn is_never_above_zero(form: &Affine, sign: f64, domain: &Domain, selection: &mut Selection) -> bool {
    let free: Vec<(usize, f64)> = form.terms().filter(|&(variable, _)| domain.value(variable).is_none()).collect();
    let (fewest, most) = domain.count_range();
    let fewest = fewest.saturating_sub(domain.free().len() - free.len());
    selection.maximise(free.iter().map(|&(_, value)| sign * value), fewest, most.min(free.len()));
    let selected = form.terms().filter(|&(variable, _)| domain.value(variable) == Some(true));
    let best: Vec<(usize, f64)> = selected.chain(selection.taken().iter().map(|&(_, index)| free[index])).collect();
    let terms = || best.iter().map(|&(_, value)| value).chain([form.constant()]);
    let (sum, size) = (sign * terms().sum::<f64>(), terms().map(f64::abs).sum::<f64>());
    if size == 0.0 || sum.abs() > precision(best.len()) * size {
        return sum <= 0.0;
    }
    let variables: Vec<usize> = best.iter().map(|&(variable, _)| variable).collect();
    form.exact_value(&variables)
        .is_some_and(|exact| if sign > 0.0 { exact.sign().is_le() } else { exact.sign().is_ge() })
}
