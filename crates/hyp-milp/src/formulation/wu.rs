//! Wu's linearisation: Theorem 9 on (23)-(24).

use super::bounds;
use crate::Model;
use crate::linear::Linear;
use crate::ranges::{Fraction, Interval};

/// Theorem 9 is Corollary 1 with `L = 0` and `U = K`. Where `y` can be negative too, `L = −K`.
pub(super) fn add(model: &mut Model, fraction: &Fraction) -> Linear {
    let k = if fraction.denominator.is_integer() { 1.0 } else { fraction.reciprocal().magnitude() };
    model.spread = model.spread.max(k * fraction.unruled.magnitude());
    bounds::add(model, fraction, Interval::new(if fraction.negative.is_some() { -k } else { 0.0 }, k))
}
