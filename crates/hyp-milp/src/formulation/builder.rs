//! What all formulations share: the rows on `x` alone, and the walk over the ratios.

use hyp_core::{Constraint, Problem};

use super::strong::Strong;
use super::{Formulation, bounds, paired, ratio, size, wu};
use crate::linear::Linear;
use crate::model::{Relation, Source};
use crate::ranges::{Fraction, Region, inequalities};
use crate::{Error, Model, Settings};

/// Builds a model one ratio at a time, so that the caller can stop in between.
pub(crate) struct Builder {
    model: Model,
    block: usize,
    region: Option<Region>,
    strong: Option<Strong>,
}

impl Builder {
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        size::check(problem, settings)?;
        let mut model = Model::empty(problem, settings.formulation);
        add_cardinality(&mut model, problem);
        for (index, constraint) in problem.constraints().iter().enumerate() {
            add_constraint(&mut model, index, constraint);
        }
        Ok(Self { model, block: settings.block, region: Region::new(problem), strong: None })
    }

    pub fn add_ratio(&mut self, index: usize) -> Result<(), Error> {
        let (model, Some(region)) = (&mut self.model, &self.region) else { return Ok(()) };
        let Some(fraction) = Fraction::new(&model.problem, region, index)? else {
            model.add_row(Source::Ratio(index), Linear::new(-1.0, []), Relation::AtLeast);
            return Ok(());
        };
        let best = fraction.value.times(model.problem.sense().sign() * fraction.weight).upper;
        model.best_conceivable += best + 4.0 * f64::EPSILON * (best.abs() + model.best_conceivable.abs());
        model.spread = model.spread.max(fraction.unruled.magnitude() * fraction.reciprocal().magnitude());
        model.read_as_decimal = model.read_as_decimal.or(fraction.is_decimal.then_some(index));
        match model.formulation {
            Formulation::Wu => wu::add(model, &fraction),
            Formulation::Bounds => bounds::add(model, &fraction, fraction.reciprocal()),
            Formulation::Ratio => ratio::add(model, &fraction),
            Formulation::Paired => paired::add(model, &fraction, self.block),
            Formulation::Strong => {
                self.strong.get_or_insert_with(|| Strong::new(&model.problem)).add(model, region, &fraction)
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Model {
        self.model
    }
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

fn add_constraint(model: &mut Model, index: usize, constraint: &Constraint) {
    let (source, sum) = (Source::Constraint(index), Linear::from(constraint.coefficients()));
    // In a long row, the constraint's own tolerance can exceed a solver's, and has to be written out.
    if sum.size() > 50.0 * sum.numbers().map(f64::abs).fold(0.0, f64::max) && !(sum.is_integer() && sum.size() < 1e8) {
        return inequalities(constraint).for_each(|excess| model.add_row(source, excess, Relation::AtMost));
    }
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
