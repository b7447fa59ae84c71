//! Tangents under the convex function `y = 1/D`, for `D > 0`.

use crate::Model;
use crate::linear::Linear;
use crate::model::Source;
use crate::ranges::Fraction;

const MOST_TANGENTS: usize = 8;

/// Tangents at values of `D` closer than this factor add little but nearly parallel rows.
const SPACING: f64 = 1.25;

/// Adds tangents at values of `D` that are evenly spaced on a logarithmic scale.
pub(super) fn add(model: &mut Model, fraction: &Fraction, y: usize) {
    let range = fraction.positive;
    // Further out, y is too close to zero for a tangent to matter.
    let growth = (range.upper / range.lower).min(1e3);
    let count = (growth.log(SPACING) as usize).min(MOST_TANGENTS);
    for step in 0..count {
        let touching = range.lower * growth.powf((step as f64 + 0.5) / count as f64);
        model.add_cut(
            Source::Ratio(fraction.index),
            Linear::column(y).plus(-1.0, &tangent(&fraction.denominator, touching)),
        );
    }
}

/// `2/t − D/t²`. Where `D` can only grow from a positive `b_0`, selecting a large `b_i` lowers the tangent no further
/// than to `1/(b_0 + b_i)`, which is the lifted form.
fn tangent(denominator: &Linear, t: f64) -> Linear {
    let b_0 = denominator.constant;
    let at_nothing = (2.0 - b_0 / t) / t;
    let only_grows = b_0 > 0.0 && denominator.numbers().all(|b| b > 0.0);
    let slope = |b: f64| if only_grows && b_0 + b > t { 1.0 / (b_0 + b) - at_nothing } else { -b / t / t };
    Linear::new(at_nothing, denominator.terms.iter().map(|&(variable, b)| (variable, slope(b))))
}
