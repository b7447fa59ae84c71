//! Proposition 2: a cardinality constraint Σ x_i = p as a penalty in the objective.

use hyp_core::{DenominatorRule, Problem, Ratio};

use crate::integer::{IntegerAffine, IntegerRatio, integer_ratios, reward_sign, same_variables};
use crate::{Error, MAX_COEFFICIENTS, Reformulation};

/// Reduction 1, (19): replaces `Σ x_i = p` by one more ratio, `−M k / (2k + 1)` with `k = Σ x_i − p` and
/// `M > 6 Σ_j Σ_i |a_ji|`. A minimisation gets the opposite sign.
///
/// The source needs integer ratios and one fixed count. The result's denominators change sign, so it has the rule
/// `nonzero`; a source with the rule `positive` is refused if a denominator can be negative at that count.
pub fn penalty_ratio(source: &Problem) -> Result<Reformulation, Error> {
    let (ratios, count) = checked_source(source)?;
    let penalty = 6 * ratios.iter().map(|ratio| ratio.numerator.magnitude()).sum::<i128>() + 1;
    Error::check_exact("the constant M", penalty)?;
    let surplus =
        |constant, factor| with_surplus(&IntegerAffine::constant(constant), factor, count, source.variables());
    let ratio = Ratio::new(surplus(0, 1).to_affine("the surplus")?, surplus(1, 2).to_affine("the surplus")?)
        .with_weight((-reward_sign(source.sense()) * penalty) as f64);
    unconstrained(source, source.ratios()?.iter().cloned().chain([ratio]))
}

/// Reduction 2, (21): replaces `Σ x_i = p` without adding a ratio. With `k = Σ x_i − p`, ratio j becomes
/// `(N_j + 4 M_j B_j k) / (D_j − 2 B_j k)`, where `M_j > Σ_i |a_ji|` and `B_j > Σ_i |b_ji|`.
/// Weights are multiplied into the numerators first, and a minimisation gets `−4 M_j B_j k`.
///
/// It asks the same of the source as [`penalty_ratio`].
pub fn penalty_in_ratios(source: &Problem) -> Result<Reformulation, Error> {
    let variables = source.variables();
    let coefficients = source.require_plain("this reduction")?.len().saturating_mul(2 * variables);
    Error::check_size("the coefficients of (21)", coefficients, MAX_COEFFICIENTS)?;
    let (mut ratios, count) = checked_source(source)?;
    if ratios.is_empty() {
        // The penalty needs a ratio to sit in.
        ratios.push(IntegerRatio { numerator: IntegerAffine::constant(0), denominator: IntegerAffine::constant(1) });
    }
    let penalise = |(index, IntegerRatio { numerator, denominator }): (usize, &IntegerRatio)| {
        let (m, b) = (numerator.magnitude() + 1, denominator.magnitude() + 1);
        let what = format!("ratio {index} with its constant 4·M·B");
        let slope = reward_sign(source.sense()) * Error::check_exact(&what, 4 * m * b)?;
        Ok(Ratio::new(
            with_surplus(numerator, slope, count, variables).to_affine(&what)?,
            with_surplus(denominator, -2 * b, count, variables).to_affine(&what)?,
        ))
    };
    unconstrained(source, ratios.iter().enumerate().map(penalise).collect::<Result<Vec<_>, Error>>()?)
}

/// The integer ratios and p.
fn checked_source(source: &Problem) -> Result<(Vec<IntegerRatio>, usize), Error> {
    source.require_plain("this reduction")?;
    let (count, most) = source.cardinality().into_inner();
    if count != most {
        return Err(Error::invalid(format!(
            "this construction needs one fixed cardinality, but the problem allows from {count} to {most} variables"
        )));
    }
    let ratios = integer_ratios(source)?;
    // A zero is excluded under both rules, but a negative denominator would become feasible.
    if source.denominator_rule() == DenominatorRule::Positive
        && let Some(index) = ratios.iter().position(|ratio| ratio.denominator.least_with(count, source.variables()) < 0)
    {
        return Err(Error::invalid(format!(
            "the denominator of {} can be negative with {count} variables selected; the rule \"positive\" excludes \
             that, but the constructed problem needs the rule \"nonzero\", which does not",
            source.ratio_label(index)
        )));
    }
    Ok((ratios, count))
}

/// `affine + factor · (Σ x_i − count)`.
fn with_surplus(affine: &IntegerAffine, factor: i128, count: usize, variables: usize) -> IntegerAffine {
    let mut terms: Vec<_> = (0..variables).map(|variable| (variable, factor)).collect();
    for &(variable, coefficient) in &affine.terms {
        terms[variable].1 += coefficient;
    }
    IntegerAffine { constant: affine.constant - factor * count as i128, terms }
}

fn unconstrained(source: &Problem, ratios: impl IntoIterator<Item = Ratio>) -> Result<Reformulation, Error> {
    let problem = same_variables(source).ratios(ratios).denominator_rule(DenominatorRule::Nonzero).build()?;
    Ok(Reformulation { source: source.clone(), problem })
}
