//! A limit on one ratio, multiplied by its positive denominator.
//!
//! For `D > 0`, a selection meets `wN/D ≥ L` within its allowances only if `wN − LD + τ(|w||N| + |L||D|) ≥ 0`, where
//! `|·|` takes the magnitude of each coefficient, and `τ` bounds their share. That is a linear row.

use std::collections::BTreeMap;

use crate::{Affine, Constraint, DenominatorRule, Ratio, RatioConstraint};

/// `τ` where no terms of the denominator cancel. The allowances of the weight, the numerator and the denominator come to
/// `6ε`, what is dropped as [`CANCELLED`] to `4ε`, and the rounding of each coefficient to under `3ε`.
const UNSIGNED_TOLERANCE: f64 = 16.0 * f64::EPSILON;

/// A coefficient below this share of its two parts is rounding.
const CANCELLED: f64 = 4.0 * f64::EPSILON;

/// Below this, floats multiply and add whole numbers without error.
const EXACT: f64 = 1.0 / f64::EPSILON;

/// Products in this range neither overflow nor underflow, even times the tolerance.
const SAFE: std::ops::Range<f64> = 1e-280..1e280;

/// While the tolerance of all coefficients together is below this share of the smallest, it goes into the limit. That keeps
/// any step that they share.
const NARROW: f64 = 1e-3;

impl RatioConstraint {
    /// For one ratio whose denominator is positive under `rule`: linear constraints that every feasible selection meets.
    /// What else meets them is very near a limit, or has a denominator of zero by cancellation.
    #[doc(hidden)]
    pub fn cleared(&self, rule: DenominatorRule) -> Option<Vec<Constraint>> {
        let [ratio] = self.ratios() else { return None };
        let below = ratio.denominator();
        let is_signed = below.constant() < 0.0 || below.terms().any(|(_, value)| value < 0.0);
        if is_signed && rule != DenominatorRule::Positive {
            return None;
        }
        let tolerance = if is_signed { Self::TOLERANCE } else { UNSIGNED_TOLERANCE };
        let mut rows =
            self.sides().map(|(sign, limit)| row(ratio, sign, limit, tolerance)).collect::<Option<Vec<_>>>()?;
        if is_signed {
            rows.push(Constraint::sparse(below.terms()).at_least(-below.constant()));
        } else if below.constant() == 0.0 {
            rows.push(Constraint::sparse(below.terms().map(|(variable, _)| (variable, 1.0))).at_least(1.0));
        }
        Some(rows)
    }
}

/// A coefficient of `sign · (wN − LD)`, and the magnitudes that went into it.
#[derive(Clone, Copy, Default)]
struct Surplus {
    value: f64,
    size: f64,
}

fn row(ratio: &Ratio, sign: f64, limit: f64, tolerance: f64) -> Option<Constraint> {
    // The constant has the key `None`.
    let mut surpluses: BTreeMap<Option<usize>, Surplus> = BTreeMap::new();
    let mut is_whole = true;
    let mut add = |form: &Affine, factor: f64| {
        let numbers = form.terms().map(|(variable, value)| (Some(variable), value)).chain([(None, form.constant())]);
        numbers.filter(|&(_, value)| value != 0.0 && factor != 0.0).try_for_each(|(key, value)| {
            let (own, product) = (surpluses.entry(key).or_default(), factor * value);
            (own.value, own.size) = (own.value + product, own.size + product.abs());
            is_whole &= value.fract() == 0.0 && factor.fract() == 0.0;
            SAFE.contains(&product.abs()).then_some(())
        })
    };
    add(ratio.numerator(), sign * ratio.weight())?;
    add(ratio.denominator(), -sign * limit)?;

    let total: f64 = surpluses.values().map(|own| own.size).sum();
    let tolerance = if is_whole && total < EXACT { 0.0 } else { tolerance };
    let is_rounding = |own: &&mut Surplus| tolerance > 0.0 && own.value.abs() <= CANCELLED * own.size;
    surpluses.values_mut().filter(is_rounding).for_each(|own| own.value = 0.0);
    let is_narrow = surpluses.values().all(|own| tolerance * total <= NARROW * own.size);
    let constant = surpluses.remove(&None).unwrap_or_default();
    let terms = || surpluses.iter().filter_map(|(&variable, own)| Some((variable?, *own)));
    if is_narrow {
        // Whole numbers that miss a limit miss it by 1.
        let are_whole = surpluses.values().chain([&constant]).all(|own| own.value.fract() == 0.0);
        let least = 0.0 - constant.value - if are_whole && tolerance * total < 0.5 { 0.0 } else { tolerance * total };
        return Some(Constraint::sparse(terms().map(|(variable, own)| (variable, own.value))).at_least(least));
    }
    let raised = |own: Surplus| own.value + tolerance * own.size;
    let least = -raised(constant);
    // A term that meets the limit whatever the others do need be no larger. Twice that is clear of rounding.
    let ample = 2.0 * (least.abs() - terms().map(|(_, own)| raised(own).min(0.0)).sum::<f64>());
    Some(Constraint::sparse(terms().map(|(variable, own)| (variable, raised(own).min(ample)))).at_least(least))
}
