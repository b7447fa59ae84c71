//! A ratio together with the values that it and its denominator can take.

use hyp_core::{DenominatorRule, Problem, Ratio};

use super::floor::{Floor, binary_step, positive_floor};
use super::{Interval, Region};
use crate::Error;
use crate::linear::Linear;

const DINKELBACH_STEPS: usize = 12;

/// A ratio `N / D`, with both negated if `D` is negative at every feasible selection.
pub(crate) struct Fraction {
    pub index: usize,
    pub weight: f64,
    pub numerator: Linear,
    pub denominator: Linear,
    /// The range of `D` where it is positive.
    pub positive: Interval,
    /// The range of `D` where it is negative, if that is feasible too.
    pub negative: Option<Interval>,
    /// The range of `D` before the denominator rule is applied.
    pub unruled: Interval,
    /// The range of `N / D`.
    pub value: Interval,
    /// Whether the ranges rest on a [`Floor::Decimal`].
    pub is_decimal: bool,
}

impl Fraction {
    /// The ratio comes with its index among all. `None` if no selection satisfies the denominator rule.
    pub fn new(problem: &Problem, region: &Region, (index, ratio): (usize, &Ratio)) -> Result<Option<Self>, Error> {
        let unruled = range(region, &ratio.denominator().into());
        let side = |sign| Self::side(problem, region, (index, ratio), sign, unruled);
        let negative = if problem.denominator_rule() == DenominatorRule::Positive { None } else { side(-1.0)? };
        Ok(match (side(1.0)?, negative) {
            (Some(positive), Some(negated)) => Some(Self {
                negative: Some(negated.positive.times(-1.0)),
                value: positive.value.hull(negated.value),
                is_decimal: positive.is_decimal || negated.is_decimal,
                ..positive
            }),
            (positive, negated) => positive.or(negated),
        })
    }

    /// The ratio `(sign · N) / (sign · D)` on the selections where its denominator is positive, if there are any.
    fn side(
        problem: &Problem,
        region: &Region,
        (index, ratio): (usize, &Ratio),
        sign: f64,
        unruled: Interval,
    ) -> Result<Option<Self>, Error> {
        if unruled.lower > unruled.upper || unruled.times(sign).upper <= 0.0 {
            return Ok(None);
        }
        let unruled = unruled.times(sign);
        let [numerator, denominator] =
            [ratio.numerator(), ratio.denominator()].map(|part| Linear::from(part).times(sign));
        let (floor, is_decimal) = floor(region, &denominator, unruled).ok_or_else(|| no_floor(problem, index))?;
        // A decimal floor stays even if nothing reaches it, since that is no proof of infeasibility.
        let positive = Interval::new(floor, if is_decimal { unruled.upper.max(floor) } else { unruled.upper });
        if positive.lower > positive.upper {
            return Ok(None);
        }
        let highest = |numerator: &Linear| highest_value(region, numerator, &denominator, positive);
        let (lower, upper) = (0.0 - highest(&numerator.times(-1.0)), highest(&numerator));
        if lower - upper > 1e-6 * lower.abs().max(upper.abs()) && !is_decimal {
            return Ok(None);
        }
        let (weight, value) = (ratio.weight(), Interval::new(lower.min(upper), upper.max(lower)));
        Ok(Some(Self { index, weight, numerator, denominator, positive, negative: None, unruled, value, is_decimal }))
    }

    /// The range of `1 / D`.
    pub fn reciprocal(&self) -> Interval {
        let positive = self.positive.reciprocal();
        self.negative.map_or(positive, |negative| positive.hull(negative.reciprocal())).padded()
    }

    /// The variables that occur in the numerator or the denominator, ascending.
    pub fn support(&self) -> Vec<usize> {
        let mut variables: Vec<usize> =
            self.numerator.terms.iter().chain(&self.denominator.terms).map(|t| t.0).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The range of `N / D` for use as a column's: never so narrow that the column vanishes from the row (26).
    pub fn padded_value(&self) -> Interval {
        let typical = self.numerator.numbers().map(f64::abs).fold(0.0, f64::max) / self.unruled.magnitude();
        let least_width = 1e-3 * if typical > 0.0 { typical.max(self.value.magnitude()) } else { 1.0 };
        Interval::new(self.value.lower, self.value.upper.max(self.value.lower + least_width)).padded()
    }
}

/// The range of an expression, drawn in to the nearest values that it can take. It is inverted if there are none.
fn range(region: &Region, expression: &Linear) -> Interval {
    let step = binary_step(expression);
    let highest = |expression: Linear| {
        let bound = region.maximum(expression).value;
        if step.is_finite() && (bound / step).is_finite() { (bound / step).floor() * step } else { bound }
    };
    Interval::new(0.0 - highest(expression.times(-1.0)), highest(expression.clone()))
}

/// The least positive value of the denominator, and whether that is so only in decimal.
fn floor(region: &Region, denominator: &Linear, range: Interval) -> Option<(f64, bool)> {
    if range.lower > 1e-6 * range.upper {
        return Some((range.lower, false));
    }
    match positive_floor(denominator, region.counts_among(denominator.terms.len())) {
        Some(Floor::Exact(floor)) => Some((floor.max(range.lower), false)),
        _ if range.lower > 1e-12 * range.upper => Some((range.lower, false)),
        Some(Floor::Decimal(floor)) => Some((floor, true)),
        None => (range.lower > 0.0).then_some((range.lower, false)),
    }
}

fn no_floor(problem: &Problem, index: usize) -> Error {
    Error::Unsupported {
        place: problem.ratio_label(index),
        cause: "no lower bound on the size of its denominator is known, so it has no linearisation; \
                give it integer coefficients, add a constraint that keeps it away from zero, or use another method"
            .to_owned(),
    }
}

/// Dinkelbach's method. For any `t`, `N/D = t + (N − tD)/D`, so every step gives a valid bound.
fn highest_value(region: &Region, numerator: &Linear, denominator: &Linear, range: Interval) -> f64 {
    let (mut level, mut best) = (0.0, highest_mediant(numerator, denominator));
    for _ in 0..DINKELBACH_STEPS {
        let surplus = region.maximum(numerator.clone().plus(-level, denominator).merged(0.0));
        let rounding =
            if level == 0.0 { 0.0 } else { f64::EPSILON * (numerator.size() + level.abs() * denominator.size()) };
        let most = surplus.value + rounding;
        best = best.min(level + most / if most >= 0.0 { range.lower } else { range.upper });
        let step = surplus.value / surplus.evaluate(denominator);
        if surplus.evaluate(denominator) < range.lower || step.abs() <= 1e-12 * level.abs() {
            break;
        }
        level += step;
    }
    best
}

/// If no `b_i` is negative, `N/D` is at most the largest `a_i/b_i`. This holds up however wide the data's range is.
fn highest_mediant(numerator: &Linear, denominator: &Linear) -> f64 {
    if denominator.numbers().any(|b| b < 0.0) {
        return f64::INFINITY;
    }
    let above = numerator.terms.iter().map(|&(variable, a)| (a, denominator.coefficient(variable)));
    let below = denominator.terms.iter().map(|&(variable, b)| (numerator.coefficient(variable), b));
    let pairs = above.chain(below).chain([(numerator.constant, denominator.constant)]);
    // `max` passes over the NaN of 0/0.
    let highest = pairs.map(|(a, b)| a / b.abs()).fold(f64::NEG_INFINITY, f64::max);
    highest + f64::EPSILON * highest.abs()
}
