//! A problem to `hyp/1`. Keys that hold their default are left out.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::PROBLEM_FORMAT;
use super::products::ProductList;
use crate::{Affine, Constraint, DenominatorRule, Objective, Problem, Ratio, RatioConstraint, RatioSum, Sense};

/// Writes `hyp/1`. Each row stays dense or sparse, and every number is kept bit for bit.
impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format", PROBLEM_FORMAT)?;
        optional(&mut map, "name", self.name())?;
        map.serialize_entry("sense", if self.sense == Sense::Minimize { "min" } else { "max" })?;
        match self.variable_names() {
            Some(names) => map.serialize_entry("variables", names)?,
            None => map.serialize_entry("variables", &self.variables)?,
        }
        optional(&mut map, "products", (!self.products.is_empty()).then_some(ProductList(self.products())))?;
        match &self.objective {
            Objective::Sum(sum) => map.serialize_entry("ratios", &Sequence(sum.ratios().iter().map(Wire)))?,
            Objective::WorstCase(sums) => map.serialize_entry("scenarios", &Sequence(sums.iter().map(Wire)))?,
        }
        let range = (self.min_selected, self.max_selected);
        optional(&mut map, "cardinality", (range != (None, None)).then_some(Wire(range)))?;
        let constraints = Sequence(self.constraints.iter().map(Wire));
        optional(&mut map, "constraints", (!self.constraints.is_empty()).then_some(constraints))?;
        let constraints = Sequence(self.ratio_constraints.iter().map(Wire));
        optional(&mut map, "ratio_constraints", (!self.ratio_constraints.is_empty()).then_some(constraints))?;
        let rule = match self.denominator_rule {
            DenominatorRule::Positive => "positive",
            DenominatorRule::Nonzero => "nonzero",
        };
        map.serialize_entry("denominators", rule)?;
        map.end()
    }
}

/// Gives a part its form in the file without making that part of the public API.
struct Wire<T>(T);

impl Serialize for Wire<&Ratio> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        optional(&mut map, "name", self.0.name())?;
        optional(&mut map, "weight", Some(self.0.weight()).filter(|&weight| weight != 1.0))?;
        map.serialize_entry("numerator", &Wire(self.0.numerator()))?;
        map.serialize_entry("denominator", &Wire(self.0.denominator()))?;
        map.end()
    }
}

impl Serialize for Wire<&Affine> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("constant", &self.0.constant())?;
        coefficients(&mut map, self.0)?;
        map.end()
    }
}

impl Serialize for Wire<&Constraint> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        optional(&mut map, "name", self.0.name())?;
        coefficients(&mut map, self.0.coefficients())?;
        limits(map, self.0.min(), self.0.max())
    }
}

impl Serialize for Wire<&RatioSum> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        sum(serializer, self.0)?.end()
    }
}

impl Serialize for Wire<&RatioConstraint> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        limits(sum(serializer, self.0.sum())?, self.0.min(), self.0.max())
    }
}

impl Serialize for Wire<(Option<usize>, Option<usize>)> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (min, max) = self.0;
        limits(serializer.serialize_map(None)?, min, max)
    }
}

struct Sequence<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Sequence<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

fn sum<S: Serializer>(serializer: S, sum: &RatioSum) -> Result<S::SerializeMap, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    optional(&mut map, "name", sum.name())?;
    map.serialize_entry("ratios", &Sequence(sum.ratios().iter().map(Wire)))?;
    Ok(map)
}

fn coefficients<M: SerializeMap>(map: &mut M, affine: &Affine) -> Result<(), M::Error> {
    match affine.as_dense() {
        Some(values) => map.serialize_entry("coefficients", values),
        None => map.serialize_entry("coefficients", &Sequence(affine.stored_terms())),
    }
}

fn limits<M: SerializeMap, T: Serialize>(mut map: M, min: Option<T>, max: Option<T>) -> Result<M::Ok, M::Error> {
    optional(&mut map, "min", min)?;
    optional(&mut map, "max", max)?;
    map.end()
}

fn optional<M: SerializeMap>(map: &mut M, key: &str, value: Option<impl Serialize>) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}
