//! A problem's forms on some of its variables, which are numbered by their place in an ascending list.

use hyp_core::{Affine, Constraint, Ratio, RatioConstraint};

fn terms(form: &Affine, variables: &[usize]) -> Vec<(usize, f64)> {
    form.terms().filter_map(|(variable, value)| Some((variables.binary_search(&variable).ok()?, value))).collect()
}

pub(crate) fn ratio(original: &Ratio, variables: &[usize]) -> Ratio {
    let affine = |form: &Affine| Affine::sparse(form.constant(), terms(form, variables));
    Ratio::new(affine(original.numerator()), affine(original.denominator())).with_weight(original.weight())
}

pub(crate) fn constraint(original: &Constraint, variables: &[usize]) -> Constraint {
    let constraint = Constraint::sparse(terms(original.coefficients(), variables));
    let constraint = original.min().into_iter().fold(constraint, Constraint::at_least);
    original.max().into_iter().fold(constraint, Constraint::at_most)
}

pub(crate) fn ratio_constraint(original: &RatioConstraint, variables: &[usize]) -> RatioConstraint {
    let constraint = RatioConstraint::new(original.ratios().iter().map(|own| ratio(own, variables)));
    let constraint = original.min().into_iter().fold(constraint, RatioConstraint::at_least);
    original.max().into_iter().fold(constraint, RatioConstraint::at_most)
}
