//! From the segments of a file to a problem over 0-1 variables.

use hyp_core::{Affine, DenominatorRule, Problem, Sense};

use super::continuous::{Definitions, Doubt};
use super::evaluation::Evaluation;
use super::file::{Expression, File};
use super::names::Names;
use super::{Model, Question};
use crate::Error;
use crate::model::algebra::Sum;
use crate::model::draft::Draft;
use crate::model::linear::{Linear, Scale};
use crate::model::worst_case;

/// An integer may have so many digits in binary. With more, a product of two would no longer be exact.
const MOST_BITS: u32 = 26;

/// Each question is a solve of its own.
const MOST_QUESTIONS: usize = 10_000;

/// The 0-1 variables, and the limits that they need.
#[derive(Default)]
struct Bits {
    names: Vec<String>,
    limited: Vec<usize>,
}

/// `None` for a continuous variable. An integer is its lower bound plus powers of two.
fn in_bits(file: &File, names: &Names, variable: usize, bits: &mut Bits) -> Result<Option<Sum>, Error> {
    let (lower, upper) = file.bounds[variable];
    if !file.is_integer[variable] {
        bits.limited.push(variable);
        return Ok((lower == upper).then(|| Sum::constant(lower)));
    }
    let (lower, span) = (lower.ceil() + 0.0, upper.floor() - lower.ceil());
    if !span.is_finite() || span >= f64::from(1 << MOST_BITS) {
        let cause = format!("an integer needs a lower and an upper bound, less than {} apart", 1 << MOST_BITS);
        return Err(Error::new(cause).at(names.variable(variable)));
    }
    let (digits, name) = (u32::BITS - (span as u32).leading_zeros(), names.of_variable(variable));
    let term = |digit: u32| {
        bits.names.push(if (lower, span) == (0.0, 1.0) { name.clone() } else { format!("{name}+{}", 1 << digit) });
        (bits.names.len() - 1, f64::from(1 << digit))
    };
    let terms = (0..digits).map(term).collect();
    bits.limited.extend((span != f64::from((1 << digits) - 1)).then_some(variable));
    Ok(Some(Linear::new(lower, terms).into()))
}

/// Limits a sum. With no limit, its denominators still come under the rule.
fn limit(draft: &mut Draft, name: String, sum: Sum, (least, most): (f64, f64)) -> Result<(), &'static str> {
    let mut sum = sum.tidied();
    if let Some(cases) = sum.cases.take() {
        let is_convex = if cases.is_least { most == f64::INFINITY } else { least == f64::NEG_INFINITY };
        is_convex.then_some(()).ok_or("it asks that only one of several sums meet a limit, which hyp cannot state")?;
        return cases.scenarios.into_iter().try_for_each(|(_, mut own)| {
            own.add_sum(sum.clone(), Scale::new(1.0))?;
            limit(draft, name.clone(), own, (least, most))
        });
    }
    let is_safe = |below: &Affine| below.constant() > 0.0 && below.terms().all(|(_, value)| value > 0.0);
    let ends = [(least != f64::NEG_INFINITY).then_some(least), (most != f64::INFINITY).then_some(most)];
    match ends {
        [None, None] if sum.ratios.iter().all(|ratio| is_safe(ratio.denominator())) => Ok(()),
        // Limits that contradict each other make the model infeasible, not malformed.
        [Some(least), Some(most)] if least > most => {
            draft.add_limited(Some(name.clone()), sum.clone(), Some(least), None)?;
            draft.add_limited(Some(name), sum, None, Some(most))
        }
        [least, most] => draft.add_limited(Some(name), sum, least, most),
    }
}

/// A quotient is defined wherever its denominator is not zero. The solvers do better if they know that it is positive.
fn built(
    mut draft: Draft,
    bits: &Bits,
    evaluation: &Evaluation<'_>,
    objective: (Sense, Sum),
) -> Result<Problem, Error> {
    draft.objective = Some(objective);
    let problem = draft.build_over(bits.names.len(), Some(bits.names.clone()), &evaluation.monomials)?;
    let is_unsigned = |below: &Affine| below.constant() >= 0.0 && below.terms().all(|(_, value)| value > 0.0);
    if problem.all_ratios().all(|ratio| is_unsigned(ratio.denominator())) {
        return Ok(problem);
    }
    problem.to_builder().denominator_rule(DenominatorRule::Nonzero).build().map_err(Error::new)
}

pub(super) fn translate(file: &File, names: &Names, objective: Option<usize>) -> Result<Model, Error> {
    let (sense, expression) =
        objective.map_or((Sense::Minimize, Expression::default()), |own| file.objectives[own].clone());
    let mut bits = Bits::default();
    let variables =
        (0..file.bounds.len()).map(|variable| in_bits(file, names, variable, &mut bits)).collect::<Result<_, _>>()?;
    let mut evaluation = Evaluation::new(file, variables);
    let Definitions { limits, plain, doubts, .. } =
        Definitions::find(&mut evaluation, names, &expression, sense.sign())?;
    let definitions: Vec<Sum> = evaluation.variables.iter().flatten().cloned().collect();

    let add_row = |draft: &mut Draft, evaluation: &mut Evaluation<'_>, row: usize| {
        let sum = evaluation.value(&file.rows[row]).map(|value| value.base);
        let added = sum.and_then(|sum| Ok(limit(draft, names.of_row(row), sum, limits[row])?));
        added.map_err(|cause| Error::new(cause).at(names.row(row)))
    };
    let add_bounds = |draft: &mut Draft, variable: usize| {
        let (sum, mut bounds) = (definitions[variable].clone(), file.bounds[variable]);
        // The least of several already has the upper bound among them.
        match sum.cases.as_ref().map(|cases| cases.is_least) {
            Some(true) => bounds.1 = f64::INFINITY,
            Some(false) => bounds.0 = f64::NEG_INFINITY,
            None => {}
        }
        let added = limit(draft, format!("the bounds on {}", names.of_variable(variable)), sum, bounds);
        added.map_err(|cause| Error::new(cause).at(names.variable(variable)))
    };

    let mut draft = Draft::default();
    let is_used =
        |row: &usize| limits[*row].0.is_finite() || limits[*row].1.is_finite() || limits[*row] == file.limits[*row];
    (0..file.rows.len()).filter(is_used).try_for_each(|row| add_row(&mut draft, &mut evaluation, row))?;
    bits.limited.iter().try_for_each(|&variable| add_bounds(&mut draft, variable))?;
    let sum = evaluation.value(&expression).map(|value| value.base.tidied());
    let sum = sum
        .and_then(|sum| worst_case::check(&sum, sense).map(|()| sum))
        .map_err(|cause| Error::new(cause).at("the objective"))?;
    let problem = built(draft, &bits, &evaluation, (sense, sum))?;

    if doubts.len() > MOST_QUESTIONS {
        return Err(Error::new(format_args!(
            "over {MOST_QUESTIONS} continuous variables have a factor that may be zero"
        )));
    }
    let (mut questions, mut base) = (Vec::new(), Draft::default());
    if !doubts.is_empty() {
        plain.iter().try_for_each(|&row| add_row(&mut base, &mut evaluation, row))?;
        bits.limited
            .iter()
            .filter(|&&own| file.is_integer[own])
            .try_for_each(|&variable| add_bounds(&mut base, variable))?;
    }
    for Doubt { row, variable, value } in doubts {
        let mut draft = base.constraints_only();
        limit(&mut draft, "the factor".into(), value.slope.unwrap_or_default(), (0.0, 0.0))
            .and_then(|()| limit(&mut draft, "the rest".into(), value.base, file.limits[row]))
            .map_err(|cause| Error::new(cause).at(names.row(row)))?;
        let cause = format!(
            "the factor of the {} may be zero, and the constraint then holds for any value of it; add a constraint that rules this out",
            names.variable(variable)
        );
        let problem = built(draft, &bits, &evaluation, (sense, Sum::default()))?;
        questions.push(Question { problem, refusal: Error::new(cause).at(names.row(row)) });
    }

    let is_binary = |variable: usize| file.is_integer[variable] && file.bounds[variable] == (0.0, 1.0);
    let others = (0..file.bounds.len())
        .filter(|&variable| !is_binary(variable))
        .map(|own| (own, names.of_variable(own)))
        .collect();
    let (options, rows) = (file.options.clone(), file.rows.len());
    Ok(Model { problem, questions, definitions, monomials: evaluation.monomials, others, options, rows, objective })
}
