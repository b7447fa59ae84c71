//! Corollary 1 on (23)-(24), where `y = 1/D`.

use super::corollary_1::{Products, add_product};
use crate::Model;
use crate::model::{Relation, Role, Source};
use crate::ranges::{Fraction, Interval};

/// `Dy = 1` rules out `D = 0`, and the sign of `y` is that of `D`, so the denominator rule needs no row.
pub(super) fn add(model: &mut Model, fraction: &Fraction, range_of_y: Interval) {
    let ratio = fraction.index;
    let y = model.add_column(Role::Factor { ratio }, range_of_y);
    let products = Products::new(y, fraction.support(), |x| add_product(model, ratio, x, y));
    // (23)
    model.add_to_objective(fraction.weight, &products.times(&fraction.numerator));
    // (24)
    model.add_row(Source::Ratio(ratio), products.times(&fraction.denominator).plus_constant(-1.0), Relation::Equal);
}
