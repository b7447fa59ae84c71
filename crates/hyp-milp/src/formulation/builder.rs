//! What all formulations share: the rows on `x` alone, and the walk over the ratios.

use std::collections::HashMap;

use hyp_core::{Constraint, DenominatorRule, Problem, Ratio, RatioSum};

use super::strong::Strong;
use super::sums::{self, Linearised};
use super::{Formulation, bounds, digits, paired, ratio, size, wu};
use crate::linear::Linear;
use crate::model::{Relation, Source};
use crate::ranges::{Fraction, Interval, Region};
use crate::{Error, Model, Settings};

/// `None` if `goes_on`, which is asked before each ratio, says no.
pub(crate) fn build(
    problem: &Problem,
    settings: &Settings,
    goes_on: &dyn Fn() -> bool,
) -> Result<Option<Model>, Error> {
    size::check(problem, settings)?;
    let mut model = Model::empty(problem, settings.formulation);
    add_cardinality(&mut model, problem);
    for (index, constraint) in problem.constraints().iter().enumerate() {
        add_constraint(&mut model, Source::Constraint(index), constraint);
    }
    let Some(region) = Region::new(problem) else { return Ok(Some(model)) };
    let mut builder = Builder { model, block: settings.block, region, strong: None, next_ratio: 0, goes_on };
    let (mut objective, mut known) = (Vec::new(), Known::new());
    for sum in problem.objective().sums() {
        let Some(sum) =
            builder.add_sum(sum, problem.sense().sign(), (!problem.scenarios().is_empty()).then_some(&mut known))?
        else {
            return Ok(None);
        };
        objective.push(sum);
    }
    match problem.scenarios() {
        [] => sums::set_objective(&mut builder.model, &objective[0]),
        _ => sums::set_worst_case(&mut builder.model, objective),
    }
    for (index, constraint) in problem.ratio_constraints().iter().enumerate() {
        // Under this rule, a denominator with signed coefficients gives no rows. They would let it be zero.
        if let Some(rows) = constraint.cleared(DenominatorRule::Nonzero) {
            rows.iter().for_each(|row| add_constraint(&mut builder.model, Source::RatioConstraint(index), row));
            builder.next_ratio += 1;
            continue;
        }
        let pressure = constraint.sides().map(|(sign, _)| sign).sum();
        let Some(sum) = builder.add_sum(constraint.sum(), pressure, None)? else { return Ok(None) };
        sums::add_limits(&mut builder.model, index, constraint, &sum);
    }
    Ok(Some(builder.model))
}

/// The last ratio that a scenario had at each position, and its weighted expression. Scenarios that differ only in their weights
/// share those columns.
type Known<'a> = HashMap<usize, (&'a Ratio, Linear)>;

struct Builder<'a> {
    model: Model,
    block: usize,
    region: Region,
    strong: Option<Strong>,
    /// Among all the problem's ratios.
    next_ratio: usize,
    goes_on: &'a dyn Fn() -> bool,
}

impl Builder<'_> {
    /// `pressure` is 1 if more of the sum is always better, −1 if less is, and otherwise 0.
    fn add_sum<'a>(
        &mut self,
        sum: &'a RatioSum,
        pressure: f64,
        mut known: Option<&mut Known<'a>>,
    ) -> Result<Option<Linearised>, Error> {
        let mut total = Linearised { expression: Linear::default(), range: Interval::new(0.0, 0.0), size: 0.0 };
        for (position, ratio) in sum.ratios().iter().enumerate() {
            if !(self.goes_on)() {
                return Ok(None);
            }
            let index = self.next_ratio;
            self.next_ratio += 1;
            let Some(fraction) = Fraction::new(&self.model.problem, &self.region, (index, ratio))? else {
                self.model.add_row(Source::Ratio(index), Linear::new(-1.0, []), Relation::AtLeast);
                continue;
            };
            let (own, Interval { lower, upper }) = (fraction.value.times(fraction.weight), total.range);
            let rounding = |one: f64, other: f64| 4.0 * f64::EPSILON * (one.abs() + other.abs());
            total.range.lower += own.lower - rounding(own.lower, lower);
            total.range.upper += own.upper + rounding(own.upper, upper);
            total.size += own.magnitude();
            let twin = known.as_ref().and_then(|known| known.get(&position));
            if let Some((factor, expression)) =
                twin.and_then(|(twin, expression)| Some((multiple(ratio, twin)?, expression)))
            {
                total.expression = total.expression.plus(factor, expression);
                continue;
            }
            let expression = self.add_ratio(&fraction, pressure);
            total.expression = total.expression.plus(1.0, &expression);
            known.as_mut().and_then(|known| known.insert(position, (ratio, expression)));
        }
        Ok(Some(total))
    }

    /// Returns the weighted ratio.
    fn add_ratio(&mut self, fraction: &Fraction, pressure: f64) -> Linear {
        let model = &mut self.model;
        model.spread = model.spread.max(fraction.unruled.magnitude() * fraction.reciprocal().magnitude());
        model.read_as_decimal = model.read_as_decimal.or(fraction.is_decimal.then_some(fraction.index));
        match model.formulation {
            Formulation::Wu => wu::add(model, fraction),
            Formulation::Bounds => bounds::add(model, fraction, fraction.reciprocal()),
            Formulation::Ratio => ratio::add(model, fraction),
            Formulation::Paired => paired::add(model, fraction, self.block),
            Formulation::Strong => {
                let strong = self.strong.get_or_insert_with(|| Strong::new(&model.problem));
                strong.add(model, &self.region, fraction, pressure)
            }
        }
    }
}

/// The positive factor that makes `twin` into `ratio`, if there is one. A negative one would turn the pressure round.
fn multiple(ratio: &Ratio, twin: &Ratio) -> Option<f64> {
    let is_alike = ratio.numerator() == twin.numerator() && ratio.denominator() == twin.denominator();
    Some(ratio.weight() / twin.weight()).filter(|factor| is_alike && factor.is_normal() && *factor > 0.0)
}

fn add_cardinality(model: &mut Model, problem: &Problem) {
    let (fewest, most) = problem.cardinality().into_inner();
    let mut add = |count: usize, relation| {
        let surplus = Linear::new(-(count as f64), (0..problem.variables()).map(|variable| (variable, 1.0)));
        model.add_row(Source::Selection, surplus, relation);
    };
    if fewest == most {
        return add(most, Relation::Equal);
    }
    if fewest > 0 {
        add(fewest, Relation::AtLeast);
    }
    if most < problem.variables() {
        add(most, Relation::AtMost);
    }
}

fn add_constraint(model: &mut Model, source: Source, constraint: &Constraint) {
    if let Some(rows) = digits::delicate_rows(constraint) {
        return rows.into_iter().for_each(|row| row.add_to(model, source));
    }
    let sum = Linear::from(constraint.coefficients());
    let limits = match (constraint.min(), constraint.max()) {
        (min, max) if min == max => vec![(min, Relation::Equal)],
        (min, max) => vec![(min, Relation::AtLeast), (max, Relation::AtMost)],
    };
    for (limit, relation) in limits {
        if let Some(limit) = limit {
            model.add_row(source, sum.clone().plus_constant(-limit), relation);
        }
    }
}
