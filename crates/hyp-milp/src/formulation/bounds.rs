//! Corollary 1 on (23)-(24), where `y = 1/D`.

use super::corollary_1::{Products, add_product};
use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::{Fraction, Interval};

/// `Dy = 1` rules out `D = 0`, and the sign of `y` is that of `D`, so the denominator rule needs no row.
pub(super) fn add(model: &mut Model, fraction: &Fraction, range_of_y: Interval) -> Linear {
    let ratio = fraction.index;
    let y = model.add_column(Role::Factor { ratio }, range_of_y);
    let products = Products::new(y, fraction.support(), |x| add_product(model, ratio, x, y));
    // (24)
    model.add_row(Source::Ratio(ratio), products.times(&fraction.denominator).plus_constant(-1.0), Relation::Equal);
    // (23)
    products.times(&fraction.numerator).times(fraction.weight)
}
