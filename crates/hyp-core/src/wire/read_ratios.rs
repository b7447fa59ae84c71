//! The parts of `hyp/1` that hold ratios.

use serde::de::{Error, MapAccess};

use super::object::{Fields, Object, required, with};
use super::values::{Coefficients, List, Number};
use crate::limits::MAX_RATIOS;
use crate::{Affine, Ratio, RatioConstraint, RatioSum};

pub(super) type Ratios = List<Object<RatioFields>, MAX_RATIOS>;

#[derive(Default)]
pub(super) struct RatioFields {
    name: Option<String>,
    weight: Option<f64>,
    numerator: Option<Object<AffineFields>>,
    denominator: Option<Object<AffineFields>>,
}

impl Fields for RatioFields {
    type Value = Ratio;
    const EXPECTED: &str = "a ratio: an object with \"numerator\" and \"denominator\"";
    const KEYS: &[&str] = &["name", "weight", "numerator", "denominator"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "name" => self.name = map.next_value()?,
            "weight" => self.weight = Some(map.next_value::<Number>()?.0),
            "numerator" => self.numerator = Some(map.next_value()?),
            _ => self.denominator = Some(map.next_value()?),
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<Ratio, E> {
        let ratio = Ratio::new(required(self.numerator, "numerator")?.0, required(self.denominator, "denominator")?.0);
        Ok(with(with(ratio, self.weight, Ratio::with_weight), self.name, Ratio::with_name))
    }
}

#[derive(Default)]
struct AffineFields {
    constant: f64,
    coefficients: Coefficients,
}

impl Fields for AffineFields {
    type Value = Affine;
    const EXPECTED: &str = "an object with \"constant\" and \"coefficients\"";
    const KEYS: &[&str] = &["constant", "coefficients"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "constant" => self.constant = map.next_value::<Number>()?.0,
            _ => self.coefficients = map.next_value()?,
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<Affine, E> {
        let Coefficients { dense, sparse } = self.coefficients;
        Ok(if sparse.is_empty() { Affine::dense(self.constant, dense) } else { Affine::sparse(self.constant, sparse) })
    }
}

#[derive(Default)]
pub(super) struct ScenarioFields {
    name: Option<String>,
    ratios: Option<Ratios>,
}

impl Fields for ScenarioFields {
    type Value = RatioSum;
    const EXPECTED: &str = "a scenario: an object with \"ratios\"";
    const KEYS: &[&str] = &["name", "ratios"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "name" => self.name = map.next_value()?,
            _ => self.ratios = Some(map.next_value()?),
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<RatioSum, E> {
        let sum = RatioSum::new(required(self.ratios, "ratios")?.0.into_iter().map(|ratio| ratio.0));
        Ok(with(sum, self.name, RatioSum::with_name))
    }
}

#[derive(Default)]
pub(super) struct RatioConstraintFields {
    sum: ScenarioFields,
    min: Option<Number>,
    max: Option<Number>,
}

impl Fields for RatioConstraintFields {
    type Value = RatioConstraint;
    const EXPECTED: &str = "a ratio constraint: an object with \"ratios\" and \"min\" or \"max\"";
    const KEYS: &[&str] = &["name", "ratios", "min", "max"];

    fn read<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "min" => self.min = map.next_value()?,
            "max" => self.max = map.next_value()?,
            _ => self.sum.read(key, map)?,
        }
        Ok(())
    }

    fn finish<E: Error>(self) -> Result<RatioConstraint, E> {
        let constraint = with(RatioConstraint::from(self.sum.finish()?), self.min, |own, min| own.at_least(min.0));
        Ok(with(constraint, self.max, |own, max| own.at_most(max.0)))
    }
}
