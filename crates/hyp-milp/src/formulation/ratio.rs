//! Corollary 1 on (25)-(26), where `y = N/D`.

use super::corollary_1::{Products, add_product};
use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::{Fraction, Interval};

pub(super) fn add(model: &mut Model, fraction: &Fraction) -> Linear {
    let ratio = fraction.index;
    let y = model.add_column(Role::Factor { ratio }, fraction.padded_value());
    let variables = fraction.denominator.terms.iter().map(|term| term.0);
    let products = Products::new(y, variables, |x| add_product(model, ratio, x, y));
    // (26)
    model.add_row(
        Source::Ratio(ratio),
        products.times(&fraction.denominator).plus(-1.0, &fraction.numerator),
        Relation::Equal,
    );
    add_denominator_rule(model, fraction);
    // (25)
    Linear::column(y).times(fraction.weight)
}

/// Whether the rule takes a binary variable for the denominator's sign. With one variable, `D` has only two values.
pub(super) fn needs_sign(fraction: &Fraction) -> bool {
    fraction.negative.is_some() && fraction.denominator.terms.len() > 1
}

/// `Dy = N` holds for a negative `D` and for 0/0 as well, so the denominator rule needs rows of its own.
pub(super) fn add_denominator_rule(model: &mut Model, fraction: &Fraction) {
    let (source, denominator, positive) = (Source::Ratio(fraction.index), &fraction.denominator, fraction.positive);
    match fraction.negative {
        None if fraction.unruled.lower <= 0.0 => {
            model.add_row(source, denominator.clone().plus_constant(-positive.lower), Relation::AtLeast);
        }
        Some(negative) if needs_sign(fraction) => {
            let sign = model.add_column(Role::Sign { ratio: fraction.index }, Interval::UNIT);
            let beyond = |off: f64, on: f64| denominator.clone().plus_constant(-off).plus_term(sign, off - on);
            model.add_row(source, beyond(negative.lower, positive.lower), Relation::AtLeast);
            model.add_row(source, beyond(negative.upper, positive.upper), Relation::AtMost);
        }
        _ => {}
    }
}
