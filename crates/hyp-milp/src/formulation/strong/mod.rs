//! (23)-(24) with everything that tightens its relaxation.

mod multiplied;
mod tangents;

use hyp_core::Problem;

use self::multiplied::Multiplied;
use super::corollary_1::{Envelope, Products};
use super::ratio::add_denominator_rule;
use crate::Model;
use crate::linear::Linear;
use crate::model::{Relation, Role, Source};
use crate::ranges::{Fraction, Interval, Region};

pub(super) struct Strong {
    multiplied: Multiplied,
}

impl Strong {
    pub fn new(problem: &Problem) -> Self {
        Self { multiplied: Multiplied::new(problem) }
    }

    /// Returns the weighted ratio. `pressure` is 1 if more of it is always better, −1 if less is, and otherwise 0.
    pub fn add(&mut self, model: &mut Model, region: &Region, fraction: &Fraction, pressure: f64) -> Linear {
        if fraction.denominator.terms.is_empty() {
            return fraction.numerator.times(fraction.weight / fraction.denominator.constant);
        }
        let source = Source::Ratio(fraction.index);
        let y = model.add_column(Role::Factor { ratio: fraction.index }, fraction.reciprocal());
        let concave = concave_form(fraction, y, pressure);
        let products = add_products(model, region, fraction, y, concave.is_some());
        let surplus = products.times(&fraction.denominator).plus_constant(-1.0);
        if concave.is_some() {
            model.add_cut(source, surplus);
            // Where the objective does not push y against them, tangents only slow the LP down.
            tangents::add(model, fraction, y);
        } else {
            model.add_row(source, surplus, Relation::Equal);
        }
        self.multiplied.add(model, region, fraction, y, &products);
        if fraction.negative.is_none() {
            add_denominator_rule(model, fraction);
        }
        concave.unwrap_or_else(|| products.times(&fraction.numerator)).times(fraction.weight)
    }
}

/// The ratio as `κ + cy`, if it has that form and the pressure pushes `y` down, as in maximum capture.
/// Then `Dy ≥ 1` is enough, and each product needs only one side of its envelope.
fn concave_form(fraction: &Fraction, y: usize, pressure: f64) -> Option<Linear> {
    let (numerator, denominator) = (&fraction.numerator, &fraction.denominator);
    let &(first, coefficient) = denominator.terms.first()?;
    let kappa = numerator.coefficient(first) / coefficient;
    let rest = numerator.clone().plus(-kappa, denominator).merged(4.0 * f64::EPSILON);
    let pushes_down = pressure != 0.0 && pressure * fraction.weight * rest.constant <= 0.0;
    (rest.terms.is_empty() && pushes_down && fraction.negative.is_none())
        .then(|| Linear::new(kappa, [(y, rest.constant)]))
}

/// Corollary 1 with L and U conditional on `x_i`.
fn add_products(model: &mut Model, region: &Region, fraction: &Fraction, y: usize, is_concave: bool) -> Products {
    let (ratio, denominator) = (fraction.index, &fraction.denominator);
    let (lowest, highest) = (region.maximum(denominator.times(-1.0)), region.maximum(denominator.clone()));
    let range_of_y = |x: usize, is_selected: bool| {
        let range = Interval::new(-lowest.given(x, is_selected), highest.given(x, is_selected));
        let positive = range.intersection(fraction.positive).filter(|_| fraction.negative.is_none());
        positive.map_or(fraction.reciprocal(), |range| range.reciprocal().padded())
    };
    Products::new(y, fraction.support(), |x| {
        let selected = range_of_y(x, true);
        let z = model.add_column(Role::Product { ratio, variable: x }, selected.with_zero());
        let Envelope { below, above } = Envelope::new(x, y, selected, range_of_y(x, false));
        for (estimates, side) in [(above, 1.0), (below, -1.0)] {
            for estimate in estimates {
                let slack = estimate.plus_term(z, -1.0).times(side);
                if !is_concave {
                    model.add_row(Source::Ratio(ratio), slack, Relation::AtLeast);
                } else if side * denominator.coefficient(x) > 0.0 {
                    model.add_cut(Source::Ratio(ratio), slack);
                }
            }
        }
        z
    })
}
