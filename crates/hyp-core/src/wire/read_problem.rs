//! `hyp/1` to a problem, in one pass that holds each coefficient once.

use serde::de::{Deserialize, Deserializer, Error, MapAccess};

use super::object::{Fields, Object, Word, required, with};
use super::products::ProductList;
use super::read_ratios::{RatioConstraintFields, Ratios, ScenarioFields};
use super::values::{Coefficients, List, Number, Variables, Whole};
use super::{PROBLEM_FORMAT, RESULT_FORMAT};
use crate::limits::{MAX_CONSTRAINTS, MAX_RATIOS};
use crate::{Constraint, DenominatorRule, Objective, Problem, ProblemBuilder, Products, Sense};

/// Reads `hyp/1`, and checks it as [`ProblemBuilder::build`] does.
impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Object::<ProblemFields>::deserialize(deserializer)?.0.build().map_err(Error::custom)
    }
}

#[derive(Default)]
struct ProblemFields {
    format: Option<()>,
    name: Option<String>,
    sense: Option<Sense>,
    variables: Option<Variables>,
    products: Option<ProductList<Products>>,
    ratios: Option<Ratios>,
    scenarios: Option<List<Object<ScenarioFields>, MAX_RATIOS>>,
    ratio_constraints: Option<List<Object<RatioConstraintFields>, MAX_CONSTRAINTS>>,
    cardinality: Option<Object<CardinalityFields>>,
    constraints: Option<List<Object<ConstraintFields>, MAX_CONSTRAINTS>>,
    rule: DenominatorRule,
}

impl Fields for ProblemFields {
    type Value = ProblemBuilder;
    const EXPECTED: &str = "a problem: an object with \"format\", \"sense\", \"variables\" and \"ratios\"";
    const KEYS: &[&str] = &[
        "format",
        "name",
        "sense",
        "variables",
        "ratios",
        "cardinality",
        "constraints",
        "denominators",
        "scenarios",
        "ratio_constraints",
        "products",
    ];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "format" => self.format = Some(check_format(&map.next_value::<String>()?)?),
            "name" => self.name = map.next_value()?,
            "sense" => {
                let word = map.next_value_seed(Word { kind: "sense", known: &["min", "max"] })?;
                self.sense = Some([Sense::Minimize, Sense::Maximize][word]);
            }
            "variables" => self.variables = Some(map.next_value()?),
            "products" => self.products = map.next_value()?,
            "ratios" => self.ratios = Some(map.next_value()?),
            "scenarios" => self.scenarios = map.next_value()?,
            "ratio_constraints" => self.ratio_constraints = map.next_value()?,
            "cardinality" => self.cardinality = map.next_value()?,
            "constraints" => self.constraints = map.next_value()?,
            _ => {
                let word = map.next_value_seed(Word { kind: "rule", known: &["positive", "nonzero"] })?;
                self.rule = [DenominatorRule::Positive, DenominatorRule::Nonzero][word];
            }
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<ProblemBuilder, E> {
        required(self.format, "format")?;
        let sense = required(self.sense, "sense")?;
        let mut builder = match required(self.variables, "variables")? {
            Variables::Count(count) => Problem::builder(sense, count),
            Variables::Names(names) => Problem::builder(sense, names.len()).variable_names(names),
        };
        builder = with(builder, self.products, |builder, list| builder.with_products(list.0));
        builder = match (self.ratios, self.scenarios) {
            (Some(_), Some(_)) => return Err(E::custom("the objective is \"ratios\" or \"scenarios\", not both")),
            (None, Some(list)) => builder.objective(Objective::worst_of(list.0.into_iter().map(|sum| sum.0))),
            (ratios, None) => builder.ratios(required(ratios, "ratios")?.0.into_iter().map(|ratio| ratio.0)),
        };
        builder =
            builder.ratio_constraints(self.ratio_constraints.into_iter().flat_map(|list| list.0).map(|own| own.0));
        builder = builder.constraints(self.constraints.map_or(Vec::new(), |list| list.0).into_iter().map(|row| row.0));
        let CardinalityFields { min, max } = self.cardinality.map(|range| range.0).unwrap_or_default();
        builder = with(builder, min, |builder, min| builder.at_least(min.0));
        builder = with(builder, max, |builder, max| builder.at_most(max.0));
        Ok(with(builder, self.name, ProblemBuilder::name).denominator_rule(self.rule))
    }
}

fn check_format<E: Error>(format: &str) -> Result<(), E> {
    match format {
        PROBLEM_FORMAT => Ok(()),
        RESULT_FORMAT => Err(E::custom(format_args!("this is a result, not a problem in {PROBLEM_FORMAT:?}"))),
        _ => Err(E::custom(format_args!("unknown format {format:?}; expected {PROBLEM_FORMAT:?}"))),
    }
}

#[derive(Default)]
struct CardinalityFields {
    min: Option<Whole>,
    max: Option<Whole>,
}

impl Fields for CardinalityFields {
    type Value = Self;
    const EXPECTED: &str = "an object with \"min\" and \"max\"";
    const KEYS: &[&str] = &["min", "max"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        *(if key == "min" { &mut self.min } else { &mut self.max }) = map.next_value()?;
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<Self, E> {
        Ok(self)
    }
}

#[derive(Default)]
struct ConstraintFields {
    name: Option<String>,
    coefficients: Coefficients,
    min: Option<Number>,
    max: Option<Number>,
}

impl Fields for ConstraintFields {
    type Value = Constraint;
    const EXPECTED: &str = "a constraint: an object with \"coefficients\" and \"min\" or \"max\"";
    const KEYS: &[&str] = &["name", "coefficients", "min", "max"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "name" => self.name = map.next_value()?,
            "coefficients" => self.coefficients = map.next_value()?,
            "min" => self.min = map.next_value()?,
            _ => self.max = map.next_value()?,
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<Constraint, E> {
        let Coefficients { dense, sparse } = self.coefficients;
        let mut row = if sparse.is_empty() { Constraint::dense(dense) } else { Constraint::sparse(sparse) };
        row = with(row, self.min, |row, min| row.at_least(min.0));
        row = with(row, self.max, |row, max| row.at_most(max.0));
        Ok(with(row, self.name, Constraint::with_name))
    }
}
