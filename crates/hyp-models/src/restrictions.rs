//! A problem's constraints as limits with names that people can read.

use hyp_core::{Affine, Literal, Problem, Ratio};

use crate::Limit;

/// The most terms of a sum that its name shows.
const MOST_TERMS: usize = 6;
const MOST_RATIOS: usize = 2;

impl Limit {
    /// The problem's cardinality range and all its constraints. One with no name is named by its text.
    pub fn all_of(problem: &Problem) -> Vec<Self> {
        let (fewest, most) = problem.cardinality().into_inner();
        let counts = [
            (fewest > 0)
                .then(|| Self::count().at_least(fewest as f64).with_name(format!("at least {fewest} selected"))),
            (most < problem.variables())
                .then(|| Self::count().at_most(most as f64).with_name(format!("at most {most} selected"))),
        ];
        let rows = problem.constraints().iter().map(|row| {
            let name = row
                .name()
                .map_or_else(|| ranged(linear(problem, row.coefficients()), row.min(), row.max()), Into::into);
            Self::from(row).with_name(name)
        });
        let curved = problem.ratio_constraints().iter().map(|own| {
            let name =
                own.name().map_or_else(|| ranged(ratios(problem, own.ratios()), own.min(), own.max()), Into::into);
            Self::from(own).with_name(name)
        });
        counts.into_iter().flatten().chain(rows).chain(curved).collect()
    }
}

/// Terms with their signs between them, and an ellipsis past the `most`.
fn sum(mut terms: impl Iterator<Item = (f64, String)>, most: usize) -> String {
    let term = |(position, (value, text)): (usize, (f64, String))| {
        let sign = [["", "-"], [" + ", " - "]][usize::from(position > 0)][usize::from(value < 0.0)];
        match (value.abs(), text.is_empty()) {
            (size, true) => format!("{sign}{size}"),
            (1.0, false) => format!("{sign}{text}"),
            (size, false) => format!("{sign}{size} {text}"),
        }
    };
    let shown: String = terms.by_ref().take(most).enumerate().map(term).collect();
    match terms.next() {
        Some(_) => format!("{shown} + ..."),
        None if shown.is_empty() => "0".into(),
        None => shown,
    }
}

fn linear(problem: &Problem, form: &Affine) -> String {
    let name = |variable: usize| {
        problem.variable_names().map_or_else(|| format!("x{variable}"), |names| names[variable].clone())
    };
    let spelled = |factor: &Literal| {
        if factor.value() { name(factor.variable()) } else { format!("(1 - {})", name(factor.variable())) }
    };
    let name = |column: usize| match column.checked_sub(problem.variables()) {
        Some(product) => Vec::from_iter(problem.products().factors(product).iter().map(spelled)).join(" * "),
        None => name(column),
    };
    let constant = (form.constant() != 0.0).then(|| (form.constant(), String::new()));
    sum(constant.into_iter().chain(form.terms().map(|(variable, value)| (value, name(variable)))), MOST_TERMS)
}

fn ratios(problem: &Problem, ratios: &[Ratio]) -> String {
    let text =
        |own: &Ratio| format!("({}) / ({})", linear(problem, own.numerator()), linear(problem, own.denominator()));
    sum(ratios.iter().map(|own| (own.weight(), text(own))), MOST_RATIOS)
}

fn ranged(sum: String, min: Option<f64>, max: Option<f64>) -> String {
    match (min, max) {
        (Some(min), Some(max)) if min == max => format!("{sum} = {max}"),
        (Some(min), Some(max)) => format!("{min} <= {sum} <= {max}"),
        (Some(min), None) => format!("{sum} >= {min}"),
        (None, max) => format!("{sum} <= {}", max.unwrap_or(f64::INFINITY)),
    }
}
