//! How small a denominator can be while still above zero. Its reciprocal is the paper's K.

use crate::linear::Linear;

/// Denominators of up to this many variables are enumerated.
const ENUMERATED: usize = 20;

/// A floor below this share of the coefficients is rounding noise, and of no use to a solver.
const NOISE: f64 = 1e-12;

const DECIMAL_PLACES: i32 = 9;

pub(super) enum Floor {
    /// No positive value is below this.
    Exact(f64),
    /// The same, except for values like `0.1 + 0.2 − 0.3` that are zero in decimal but not in binary.
    Decimal(f64),
}

/// A floor under the positive values of `denominator` when `counts.0` to `counts.1` of its variables are selected.
pub(super) fn positive_floor(denominator: &Linear, counts: (usize, usize)) -> Option<Floor> {
    if denominator.numbers().all(|value| value > 0.0) {
        return Some(Floor::Exact(denominator.numbers().fold(f64::INFINITY, f64::min)));
    }
    let step = binary_step(denominator);
    let exact = if denominator.is_integer() { step } else { enumerated(denominator, step, counts).unwrap_or(step) };
    let noise = NOISE * denominator.size();
    let decimal = || decimal_step(denominator).filter(|&step| step > 1e3 * noise);
    if exact > noise { Some(Floor::Exact(exact)) } else { decimal().map(|step| Floor::Decimal(step - noise)) }
}

/// The largest power of two that divides every value of the expression.
pub(super) fn binary_step(expression: &Linear) -> f64 {
    let lowest_bit = |value: f64| {
        let fraction = value.to_bits() & ((1 << 52) - 1);
        let mantissa = if value.is_normal() { fraction | 1 << 52 } else { fraction };
        value.abs() / (mantissa >> mantissa.trailing_zeros()) as f64
    };
    expression.numbers().map(lowest_bit).fold(f64::INFINITY, f64::min)
}

fn decimal_step(expression: &Linear) -> Option<f64> {
    let fits = |&scale: &f64| expression.numbers().all(|value| (value * scale).round() / scale == value);
    (1..=DECIMAL_PLACES).map(|places| 10f64.powi(places)).find(fits).map(f64::recip)
}

/// The least positive value, from all selections in Gray-code order and in exact multiples of `step`.
fn enumerated(denominator: &Linear, step: f64, (fewest, most): (usize, usize)) -> Option<f64> {
    if denominator.terms.len() > ENUMERATED || denominator.size() / step > 1e37 {
        return None;
    }
    let mut changes: Vec<i128> = denominator.terms.iter().map(|term| (term.1 / step) as i128).collect();
    let (mut value, mut least) = ((denominator.constant / step) as i128, None);
    for number in 0_u32..1 << changes.len() {
        if let Some(change) = changes.get_mut(number.trailing_zeros() as usize) {
            value += *change;
            *change = -*change;
        }
        let count = (number ^ number >> 1).count_ones() as usize;
        if value > 0 && (fewest..=most).contains(&count) && least.is_none_or(|least| value < least) {
            least = Some(value);
        }
    }
    Some(least.map_or(f64::INFINITY, |least| (least as f64 * step).next_down()))
}
