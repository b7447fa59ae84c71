//! The checks that make a problem valid by construction.

use std::collections::HashMap;
use std::fmt::{self, Display};

use num_traits::Float;

use crate::limits::{MAX_CONSTRAINTS, MAX_FACTORS, MAX_MAGNITUDE, MAX_RATIOS, MAX_VARIABLES};
use crate::{Affine, Constraint, Objective, Problem, ProblemError, Ratio, RatioConstraint, RatioSum};

type Check = Result<(), ProblemError>;

/// What a coefficient can belong to.
#[derive(Clone, Copy)]
struct Width {
    variables: usize,
    products: usize,
}

impl Display for Width {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} variables", self.variables)?;
        if self.products > 0 { write!(out, " and {} products", self.products) } else { Ok(()) }
    }
}

pub(crate) fn validate(problem: &Problem) -> Check {
    check_count("variables", problem.variables, MAX_VARIABLES)?;
    check_count("ratios", problem.all_sums().map(|sum| sum.ratios().len()).sum(), MAX_RATIOS)?;
    check_count("ratio_constraints", problem.ratio_constraints.len(), MAX_CONSTRAINTS)?;
    check_count("constraints", problem.constraints.len(), MAX_CONSTRAINTS)?;
    if let Some(names) = problem.variable_names() {
        check_names(names, problem.variables)?;
    }
    if let (Some(min), Some(max)) = (problem.min_selected, problem.max_selected)
        && min > max
    {
        return Err(ProblemError::new("cardinality", format!("min {min} is above max {max}")));
    }
    check_products(problem)?;
    let width = Width { variables: problem.variables, products: problem.products.len() };
    check_objective(&problem.objective, width)?;
    problem.constraints.iter().enumerate().try_for_each(|(index, constraint)| {
        check_constraint(constraint, width).map_err(|fault| within(format!("constraints[{index}]"), &fault))
    })?;
    problem.ratio_constraints.iter().enumerate().try_for_each(|(index, constraint)| {
        let checked = check_ratio_constraint(constraint, width);
        checked.map_err(|fault| within(format!("ratio_constraints[{index}]"), &fault))
    })
}

fn check_products(problem: &Problem) -> Check {
    check_count("products", problem.products.len(), MAX_VARIABLES - problem.variables)?;
    check_count("the factors of the products", problem.products.total_factors(), MAX_FACTORS)?;
    for (index, factors) in problem.products.iter().enumerate() {
        let fault = |cause: String| Err(ProblemError::new(format!("products[{index}]"), cause));
        if let Some(pair) = factors.windows(2).find(|pair| pair[0].variable() == pair[1].variable()) {
            return fault(format!("index {} occurs twice", pair[0].variable()));
        }
        if factors.last().is_some_and(|last| last.variable() >= problem.variables) {
            return fault(format!(
                "a factor is out of range: there are {} variables, counted from 0",
                problem.variables
            ));
        }
    }
    Ok(())
}

fn check_objective(objective: &Objective, width: Width) -> Check {
    match objective {
        Objective::Sum(sum) => check_sum(sum, "objective", width, &mut Vec::new()),
        Objective::WorstCase(scenarios) if scenarios.is_empty() => {
            Err(ProblemError::new("scenarios", "a worst case needs at least one"))
        }
        Objective::WorstCase(scenarios) => {
            let mut checked = Vec::new();
            scenarios.iter().enumerate().try_for_each(|(index, sum)| {
                let outcome = check_sum(sum, "scenario", width, &mut checked);
                outcome.map_err(|fault| within(format!("scenarios[{index}]"), &fault))
            })
        }
    }
}

/// Scenarios often differ only in their weights. So `checked` keeps the first one's ratios, with their largest values.
fn check_sum<'a>(sum: &'a RatioSum, kind: &str, width: Width, checked: &mut Vec<(&'a Ratio, f64)>) -> Check {
    let mut reach = 0.0;
    for (index, ratio) in sum.ratios().iter().enumerate() {
        let place = || format!("ratios[{index}]");
        let is_clone = |(known, _): &&(&Ratio, f64)| {
            known.numerator().is_clone_of(ratio.numerator()) && known.denominator().is_clone_of(ratio.denominator())
        };
        let largest = match checked.get(index).filter(is_clone) {
            Some(&(_, largest)) if ratio.weight().is_finite() => largest,
            _ => check_ratio(ratio, width).map(|()| largest_value(ratio)).map_err(|fault| within(place(), &fault))?,
        };
        checked.extend((kind == "scenario" && index == checked.len()).then_some((ratio, largest)));
        reach += ratio.weight().abs().max(1.0) * largest;
        if reach > MAX_MAGNITUDE {
            let cause = format!("the {kind} might exceed {MAX_MAGNITUDE:e} and overflow; rescale the data");
            return Err(ProblemError::new(place(), cause));
        }
    }
    Ok(())
}

fn within(outer: impl AsRef<str>, fault: &ProblemError) -> ProblemError {
    ProblemError::new(format!("{}.{}", outer.as_ref(), fault.place()), fault.cause())
}

fn check_count(place: &str, count: usize, limit: usize) -> Check {
    if count > limit { Err(ProblemError::new(place, format!("{count} is above the limit of {limit}"))) } else { Ok(()) }
}

fn check_finite(place: &str, value: f64) -> Check {
    if value.is_finite() { Ok(()) } else { Err(ProblemError::new(place, format!("{value} is not a finite number"))) }
}

fn check_names(names: &[String], variables: usize) -> Check {
    if names.len() != variables {
        return Err(ProblemError::new("variables", format!("{} names for {variables} variables", names.len())));
    }
    let mut seen = HashMap::with_capacity(names.len());
    for (index, name) in names.iter().enumerate() {
        if let Some(first) = seen.insert(name, index) {
            let cause = format!("the name {name:?} is a duplicate of variable {first}'s");
            return Err(ProblemError::new(format!("variables[{index}]"), cause));
        }
    }
    Ok(())
}

fn check_ratio(ratio: &Ratio, width: Width) -> Check {
    check_finite("weight", ratio.weight())?;
    check_affine(ratio.numerator(), width).map_err(|fault| within("numerator", &fault))?;
    check_affine(ratio.denominator(), width).map_err(|fault| within("denominator", &fault))
}

fn check_constraint(constraint: &Constraint, width: Width) -> Check {
    check_affine(constraint.coefficients(), width)?;
    check_limits(constraint.min(), constraint.max())
}

fn check_ratio_constraint(constraint: &RatioConstraint, width: Width) -> Check {
    check_sum(constraint.sum(), "sum", width, &mut Vec::new())?;
    check_limits(constraint.min(), constraint.max())
}

fn check_limits(min: Option<f64>, max: Option<f64>) -> Check {
    check_finite("min", min.unwrap_or(0.0))?;
    check_finite("max", max.unwrap_or(0.0))?;
    match (min, max) {
        (Some(min), Some(max)) if min > max => Err(ProblemError::new("min", format!("min {min} is above max {max}"))),
        _ => Ok(()),
    }
}

fn check_affine(affine: &Affine, width: Width) -> Check {
    let fault = |cause: String| Err(ProblemError::new("coefficients", cause));
    check_finite("constant", affine.constant())?;
    let columns = width.variables + width.products;
    if let Some(dense) = affine.as_dense().filter(|dense| ![width.variables, columns].contains(&dense.len())) {
        return fault(format!("{} coefficients for {width}", dense.len()));
    }
    let (mut previous, mut size) = (None, affine.constant().abs());
    for (variable, value) in affine.stored_terms() {
        if variable >= columns {
            return fault(format!("index {variable} is out of range: there are {width}, counted from 0"));
        }
        if previous.replace(variable) == Some(variable) {
            return fault(format!("index {variable} occurs twice"));
        }
        if !value.is_finite() {
            return fault(format!("the coefficient of variable {variable} is {value}, not a finite number"));
        }
        size += value.abs();
    }
    if size > MAX_MAGNITUDE {
        return fault(format!("the sum might exceed {MAX_MAGNITUDE:e} and overflow; rescale the data"));
    }
    Ok(())
}

/// An upper bound on `|N / D|` wherever `D ≠ 0`.
fn largest_value(ratio: &Ratio) -> f64 {
    let (numerator, denominator) = (ratio.numerator(), ratio.denominator());
    let constant = denominator.constant();
    let (lowest, highest) =
        denominator.terms().fold((constant, constant), |(low, high), (_, b)| (low + b.min(0.0), high + b.max(0.0)));
    let values = || denominator.terms().map(|(_, b)| b).chain([constant]).filter(|&b| b != 0.0);
    let one_sign = lowest == constant && constant >= 0.0 && values().all(|b| b > 0.0)
        || highest == constant && constant <= 0.0 && values().all(|b| b < 0.0);
    let clearance = lowest.max(-highest);
    let least = if one_sign {
        if constant != 0.0 { constant.abs() } else { values().map(f64::abs).fold(f64::INFINITY, f64::min) }
    } else if clearance > 1e-6 * (highest - lowest) {
        clearance / 2.0
    } else {
        values().map(lowest_bit).fold(f64::INFINITY, f64::min)
    };
    // With one sign, selecting a variable keeps the denominator at least as far from zero as its coefficient.
    let floor = |variable: usize| if one_sign { least.max(denominator.coefficient(variable).abs()) } else { least };
    numerator.constant().abs() / least + numerator.terms().map(|(variable, a)| a.abs() / floor(variable)).sum::<f64>()
}

/// The largest power of two that divides `value`. No nonzero sum is closer to zero than the least of its terms'.
fn lowest_bit(value: f64) -> f64 {
    let (mantissa, _, _) = value.integer_decode();
    value.abs() / (mantissa >> mantissa.trailing_zeros()) as f64
}
