//! Writes a problem in new variables, and bounds what the rounding of the new coefficients can change.
//!
//! Let the exact forms be `N + e_N` and `D + e_D`, where `N` and `D` are the rounded ones. The two ratios differ by
//! `(e_N − e_D · N/D) / (D + e_D)`. So if `|e_D| ≤ ρD` for a small `ρ`, they differ by at most `(|e_N|/D + ρ|N/D|)/(1 − ρ)`,
//! and the denominators have the same sign.

use hyp_core::internal::CompensatedSum;
use hyp_core::{Affine, Constraint, Objective, Problem, Ratio, RatioConstraint, RatioSum};

use super::image::{Image, Images};
use super::span::Denominator;
use crate::rounding::precision;

/// The largest `ρ`. The spans' own widening then covers the division by `1 − ρ`.
const LARGEST_DRIFT: f64 = 1e-6;

/// A form whose numbers may each be off by the one in `errors`.
struct Rounded {
    form: Affine,
    errors: Affine,
    /// Whether it only lost variables that are never selected, and so has the same allowances as before.
    is_untouched: bool,
}

/// The problem and its objective's error, which is infinite if nothing is known. Each limit is widened by what its sum may
/// have lost.
pub(super) fn substituted(problem: &Problem, images: &Images) -> Option<(Problem, f64)> {
    let sums = problem.objective().sums().iter().map(|own| sum(own, images));
    let (mut sums, errors): (Vec<RatioSum>, Vec<f64>) = sums.map(|(own, error, _)| (own, error)).unzip();
    let objective = if problem.scenarios().is_empty() { sums.pop()?.into() } else { Objective::worst_of(sums) };

    // The cardinality is a row for now. It becomes a range again if it still counts every variable once.
    let (fewest, most) = problem.cardinality().into_inner();
    let count = ((fewest, most) != (0, problem.variables()))
        .then(|| Constraint::dense(vec![1.0; problem.variables()]).at_least(fewest as f64).at_most(most as f64));
    let rows = problem.constraints().iter().chain(&count).map(|own| constraint(own, images));
    let limits = problem.ratio_constraints().iter().map(|own| ratio_constraint(own, images));

    let builder = Problem::builder(problem.sense(), images.variables).denominator_rule(problem.denominator_rule());
    let builder = builder.objective(objective).constraints(rows).ratio_constraints(limits.collect::<Option<Vec<_>>>()?);
    Some((builder.build().ok()?, errors.into_iter().fold(0.0, f64::max)))
}

/// The rounded sum and its error, which is zero if no addition rounded.
pub(super) fn total(terms: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (mut sum, mut count, mut is_exact) = (CompensatedSum::default(), 0, true);
    for term in terms {
        sum.add(term);
        (count, is_exact) = (count + 1, is_exact && sum.correction == 0.0);
    }
    // Compensation leaves one rounding of the value, and the square of a plain sum's relative error.
    let error = f64::EPSILON * sum.value().abs() + precision(count).powi(2) * sum.size + f64::MIN_POSITIVE;
    (sum.value(), if is_exact { 0.0 } else { error })
}

/// Stored whole if most variables occur in it.
pub(super) fn packed(constant: f64, terms: Vec<(usize, f64)>, variables: usize) -> Affine {
    if 2 * terms.len() <= variables {
        return Affine::sparse(constant, terms);
    }
    let mut values = vec![0.0; variables];
    terms.into_iter().for_each(|(variable, value)| values[variable] = value);
    Affine::dense(constant, values)
}

fn affine(form: &Affine, images: &Images) -> Rounded {
    let (mut constants, mut terms) = (vec![form.constant()], Vec::new());
    for (variable, value) in form.terms() {
        match images.list[variable] {
            Image::Fixed(is_selected) => constants.extend(is_selected.then_some(value)),
            Image::Same(new) => terms.push((new, value)),
            Image::Opposite(new) => {
                constants.push(value);
                terms.push((new, -value));
            }
        }
    }
    terms.sort_by_key(|&(new, _)| new);
    let (mut merged, mut errors) = (Vec::with_capacity(terms.len()), Vec::new());
    for run in terms.chunk_by(|one, other| one.0 == other.0) {
        let (value, error) = total(run.iter().map(|&(_, value)| value));
        merged.push((run[0].0, value));
        errors.extend((error > 0.0).then_some((run[0].0, error)));
    }
    let is_untouched = constants.len() == 1 && merged.len() == terms.len();
    let (constant, error) = total(constants);
    Rounded { form: packed(constant, merged, images.variables), errors: Affine::sparse(error, errors), is_untouched }
}

fn numbers(form: &Affine) -> impl Iterator<Item = f64> {
    form.terms().map(|(_, value)| value).chain([form.constant()])
}

/// The sum, its error, and whether all its forms are untouched.
fn sum(old: &RatioSum, images: &Images) -> (RatioSum, f64, bool) {
    let (mut error, mut is_untouched) = (0.0, true);
    let ratio = |own: &Ratio| {
        let (above, below) = (affine(own.numerator(), images), affine(own.denominator(), images));
        error += ratio_error(own.weight(), &above, &below).unwrap_or(f64::INFINITY);
        is_untouched &= above.is_untouched && below.is_untouched;
        Ratio::new(above.form, below.form).with_weight(own.weight())
    };
    (RatioSum::new(old.ratios().iter().map(ratio)), error, is_untouched)
}

fn ratio_error(weight: f64, above: &Rounded, below: &Rounded) -> Option<f64> {
    let is_exact = |own: &Rounded| numbers(&own.errors).all(|error| error == 0.0);
    if is_exact(above) && is_exact(below) {
        return Some(0.0);
    }
    // Rounding must not decide whether a denominator is zero.
    let denominator = Denominator::of(&below.form).filter(|own| !own.may_vanish() || is_exact(below))?;
    let drift = Some(denominator.reach(&below.errors)).filter(|&drift| drift <= LARGEST_DRIFT)?;
    let error = denominator.reach(&above.errors) + drift * denominator.reach(&above.form) + f64::MIN_POSITIVE;
    Some(weight.abs() * error + f64::MIN_POSITIVE).filter(|error| error.is_finite())
}

/// `limit − shift`, moved outwards by `room` and by its own rounding. `sign` is 1 for a lower limit.
fn widened(sign: f64, limit: f64, shift: f64, room: f64) -> f64 {
    match total([limit, -shift, -sign * room]) {
        (value, 0.0) => value,
        (value, error) => value - sign * 2.0 * error,
    }
}

fn constraint(old: &Constraint, images: &Images) -> Constraint {
    let Rounded { form, errors, is_untouched } = affine(old.coefficients(), images);
    let lost = 2.0 * numbers(&errors).sum::<f64>();
    old.sides().fold(Constraint::sparse(form.terms()), |new, (sign, limit)| {
        let limit = if is_untouched { limit } else { widened(sign, limit, form.constant(), lost + old.slack(limit)) };
        if sign > 0.0 { new.at_least(limit) } else { new.at_most(limit) }
    })
}

fn ratio_constraint(old: &RatioConstraint, images: &Images) -> Option<RatioConstraint> {
    let (new, error, is_untouched) = sum(old.sum(), images);
    // The old allowances are within a share of the sum's size, and are zero where all its numbers are whole.
    let size = |ratio: &Ratio| {
        let (above, below) = (ratio.numerator(), ratio.denominator());
        if numbers(above).chain(numbers(below)).chain([ratio.weight()]).all(|own| Constraint::allowance(own) == 0.0) {
            return Some(0.0);
        }
        let denominator = Denominator::of(below)?;
        let magnitude = denominator.ceiling(1.0, above) + denominator.ceiling(-1.0, above);
        Some(ratio.weight().abs() * magnitude + f64::MIN_POSITIVE / RatioConstraint::TOLERANCE)
    };
    let size: f64 = if is_untouched { 0.0 } else { old.ratios().iter().map(size).sum::<Option<f64>>()? };
    Some(old.sides().fold(RatioConstraint::from(new), |new, (sign, limit)| {
        let room = 2.0 * (error + RatioConstraint::TOLERANCE * size + Constraint::allowance(limit));
        let limit = if is_untouched { limit } else { widened(sign, limit, 0.0, room) };
        if sign > 0.0 { new.at_least(limit) } else { new.at_most(limit) }
    }))
}
