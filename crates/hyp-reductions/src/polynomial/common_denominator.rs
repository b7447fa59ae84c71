//! From a sum of ratios (1) to one ratio of polynomials (3): P/Q + N/D = (P·D + N·Q)/(Q·D), one ratio at a time.

use std::collections::{HashMap, HashSet};

use hyp_core::{Constraint, DenominatorRule, Problem};

use super::{Polynomial, PolynomialRatio};
use crate::integer::{IntegerAffine, IntegerRatio, integer_ratios, same_variables};
use crate::{Error, MAX_COEFFICIENTS};

/// Each product's ascending variables, with its coefficient.
type Terms = HashMap<Vec<usize>, i128>;

pub(super) fn polynomial_ratio(source: &Problem) -> Result<PolynomialRatio, Error> {
    let ratios = integer_ratios(source)?;
    check_size(&ratios)?;
    check_exactness(&ratios)?;
    let domain = domain(source, &ratios)?;
    let (mut numerator, mut denominator) = (Terms::new(), Terms::from([(Vec::new(), 1)]));
    for ratio in &ratios {
        numerator = sum_of_products(&[(&numerator, &ratio.denominator), (&denominator, &ratio.numerator)]);
        denominator = sum_of_products(&[(&denominator, &ratio.denominator)]);
    }
    let polynomial = |terms: Terms| Polynomial::new(terms.into_iter().map(|(factors, c)| (c as f64, factors)));
    PolynomialRatio::new(domain, polynomial(numerator)?, polynomial(denominator)?)
}

fn sum_of_products(pairs: &[(&Terms, &IntegerAffine)]) -> Terms {
    let mut sum = Terms::new();
    for (terms, affine) in pairs {
        for (factors, coefficient) in *terms {
            *sum.entry(factors.clone()).or_default() += coefficient * affine.constant;
            for &(variable, slope) in &affine.terms {
                let mut factors = factors.clone();
                // x² = x
                if let Err(position) = factors.binary_search(&variable) {
                    factors.insert(position, variable);
                }
                *sum.entry(factors).or_default() += coefficient * slope;
            }
        }
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    sum
}

/// Follows the expansion with upper bounds on the counts of terms in place of the polynomials.
fn check_size(ratios: &[IntegerRatio]) -> Result<(), Error> {
    let length = |affine: &IntegerAffine| affine.terms.len() + usize::from(affine.constant != 0);
    let degree = |affine: &IntegerAffine| usize::from(!affine.terms.is_empty());
    let mut used = HashSet::new();
    let (mut above, mut below, mut work) = (0, 1, 0usize);
    let (mut degree_above, mut degree_below) = (0, 0);
    for IntegerRatio { numerator, denominator } in ratios {
        used.extend(numerator.terms.iter().chain(&denominator.terms).map(|&(variable, _)| variable));
        degree_above = (degree_above + degree(denominator)).max(degree_below + degree(numerator));
        degree_below += degree(denominator);
        let products = (above * length(denominator) + below * length(numerator), below * length(denominator));
        above = products.0.min(subsets(used.len(), degree_above));
        below = products.1.min(subsets(used.len(), degree_below));
        work = work.saturating_add(products.0 + products.1);
        Error::check_size("the terms of a polynomial", above.max(below), PolynomialRatio::MAX_TERMS)?;
        Error::check_size("the products to expand", work, MAX_COEFFICIENTS)?;
    }
    Ok(())
}

/// How many subsets of at most `size` out of `count` there are, or `usize::MAX` if that is too many to tell.
fn subsets(count: usize, size: usize) -> usize {
    let sum = (0..size.min(count)).try_fold((1usize, 1usize), |(total, binomial), k| {
        let binomial = binomial.checked_mul(count - k)? / (k + 1);
        Some((total.checked_add(binomial)?, binomial))
    });
    sum.map_or(usize::MAX, |(total, _)| total)
}

/// Follows the expansion with the sums of the coefficients' magnitudes.
fn check_exactness(ratios: &[IntegerRatio]) -> Result<(), Error> {
    let (mut above, mut below) = (0, 1);
    for IntegerRatio { numerator, denominator } in ratios {
        above = above * denominator.magnitude() + below * numerator.magnitude();
        below *= denominator.magnitude();
        Error::check_exact("the coefficients over the common denominator", above.max(below))?;
    }
    Ok(())
}

fn domain(source: &Problem, ratios: &[IntegerRatio]) -> Result<Problem, Error> {
    let mut builder = same_variables(source).denominator_rule(source.denominator_rule());
    let (least, most) = source.cardinality().into_inner();
    if least > 0 {
        builder = builder.at_least(least);
    }
    if most < source.variables() {
        builder = builder.at_most(most);
    }
    if source.denominator_rule() == DenominatorRule::Positive && ratios.len() > 1 {
        for (index, ratio) in ratios.iter().enumerate().filter(|(_, ratio)| ratio.denominator.least() < 0) {
            builder = builder.constraint(not_negative(&ratio.denominator, &source.ratio_label(index)));
        }
    }
    Ok(builder.build()?)
}

/// `D ≥ 0`. The product of the denominators excludes zero.
fn not_negative(denominator: &IntegerAffine, label: &str) -> Constraint {
    let terms = denominator.terms.iter().map(|&(variable, coefficient)| (variable, coefficient as f64));
    Constraint::sparse(terms).at_least(-denominator.constant as f64).with_name(format!("sign of {label}"))
}
