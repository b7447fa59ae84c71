//! A problem: built from arrays, restricted, described and pickled.

use hyp::{Affine, Constraint, DenominatorRule, Objective, ProblemBuilder, Ratio, RatioConstraint, RatioSum, Sense};
use pyo3::prelude::*;

use crate::bad_input;
use crate::matrix::{Matrix, Row, Vector};

#[pyclass(frozen, eq, module = "hypsolve._native")]
#[derive(PartialEq)]
pub struct Problem(pub hyp::Problem);

/// Each row's coefficients, and each row's constant.
type Affines<'py> = (Matrix<'py>, Vector<'py>);

/// Coefficients, then each row's lower limit, upper limit and name. An infinity on its own side is no limit.
type Constraints<'py> = (Matrix<'py>, Vec<(f64, f64, Option<String>)>);

/// A problem whose objective is the limited sum, then its lower limit, upper limit and name.
type Limited<'py> = (PyRef<'py, Problem>, Option<f64>, Option<f64>, Option<String>);

#[pymethods]
impl Problem {
    #[staticmethod]
    fn from_arrays(
        sense: &str,
        variables: usize,
        numerators: Affines<'_>,
        denominators: Affines<'_>,
        weights: Vector<'_>,
        denominator_rule: &str,
    ) -> PyResult<Self> {
        let mut builder = hyp::Problem::builder(parse_sense(sense)?, variables);
        for (row, &weight) in weights.as_array().iter().enumerate() {
            let ratio = Ratio::new(affine(&numerators, row)?, affine(&denominators, row)?);
            builder = builder.ratio(ratio.with_weight(weight));
        }
        build(builder.denominator_rule(parse_rule(denominator_rule)?))
    }

    fn restricted(
        &self,
        name: Option<String>,
        names: Option<Vec<String>>,
        cardinality: (Option<usize>, Option<usize>),
        constraints: Vec<Constraints<'_>>,
        ratio_constraints: Vec<Limited<'_>>,
    ) -> PyResult<Self> {
        let mut builder = self.0.to_builder();
        builder = name.into_iter().fold(builder, ProblemBuilder::name);
        builder = names.into_iter().fold(builder, ProblemBuilder::variable_names);
        builder = cardinality.0.into_iter().fold(builder, ProblemBuilder::at_least);
        builder = cardinality.1.into_iter().fold(builder, ProblemBuilder::at_most);
        for (matrix, rows) in constraints {
            for (row, (min, max, name)) in rows.into_iter().enumerate() {
                builder = builder.constraint(constraint(matrix.row(row)?, min, max, name));
            }
        }
        for (sum, min, max, name) in ratio_constraints {
            let own = name.into_iter().fold(
                RatioConstraint::new(sum.0.ratios().map_err(bad_input)?.iter().cloned()),
                RatioConstraint::with_name,
            );
            let own = min.filter(|&min| min != f64::NEG_INFINITY).into_iter().fold(own, RatioConstraint::at_least);
            builder = builder.ratio_constraint(
                max.filter(|&max| max != f64::INFINITY).into_iter().fold(own, RatioConstraint::at_most),
            );
        }
        build(builder)
    }

    /// The restrictions of every scenario hold.
    #[staticmethod]
    fn worst_of(scenarios: Vec<(Option<String>, PyRef<'_, Self>)>) -> PyResult<Self> {
        let first = &scenarios.first().ok_or_else(|| bad_input("scenarios: there are none"))?.1.0;
        let frame = |own: &hyp::Problem| {
            (own.variables(), own.variable_names().map(<[_]>::to_vec), own.sense(), own.denominator_rule())
        };
        let (mut builder, mut sums, (mut fewest, mut most)) =
            (first.to_builder(), Vec::new(), first.cardinality().into_inner());
        for (index, (name, own)) in scenarios.iter().enumerate() {
            let own = &own.0;
            if own.products() != first.products() {
                return Err(bad_input(format_args!(
                    "scenarios[{index}]: its products of variables are not the first's"
                )));
            }
            if frame(own) != frame(first) {
                return Err(bad_input(format_args!(
                    "scenarios[{index}]: its variables, names, sense or denominator rule are not the first's"
                )));
            }
            (fewest, most) = (fewest.max(*own.cardinality().start()), most.min(*own.cardinality().end()));
            builder = builder
                .constraints(own.constraints().iter().filter(|_| own.constraints() != first.constraints()).cloned());
            builder = builder.ratio_constraints(
                own.ratio_constraints().iter().filter(|own| !first.ratio_constraints().contains(own)).cloned(),
            );
            match own.ratios() {
                Ok(ratios) => sums.push(name.iter().fold(RatioSum::new(ratios.iter().cloned()), RatioSum::with_name)),
                Err(_) => sums.extend_from_slice(own.scenarios()),
            }
        }
        build(builder.at_least(fewest).at_most(most).objective(Objective::worst_of(sums)))
    }

    #[staticmethod]
    fn from_json(python: Python<'_>, json: &[u8]) -> PyResult<Self> {
        python.detach(|| serde_json::from_slice(json)).map(Self).map_err(bad_input)
    }

    fn to_json(&self, python: Python<'_>) -> PyResult<Vec<u8>> {
        python.detach(|| serde_json::to_vec(&self.0)).map_err(bad_input)
    }

    fn evaluate(&self, selected: Vec<usize>) -> PyResult<f64> {
        self.0.evaluate(&selected).map(|choice| choice.objective()).map_err(bad_input)
    }

    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    #[getter]
    fn maximizes(&self) -> bool {
        self.0.sense() == Sense::Maximize
    }

    #[getter]
    fn variables(&self) -> usize {
        self.0.variables()
    }

    #[getter]
    fn names(&self) -> Option<&[String]> {
        self.0.variable_names()
    }

    #[getter]
    fn ratios(&self) -> usize {
        self.0.objective().all_ratios().count()
    }

    #[getter]
    fn constraints(&self) -> usize {
        self.0.constraints().len()
    }

    #[getter]
    fn scenarios(&self) -> usize {
        self.0.scenarios().len()
    }

    #[getter]
    fn ratio_constraints(&self) -> usize {
        self.0.ratio_constraints().len()
    }

    #[getter]
    fn cardinality(&self) -> (usize, usize) {
        self.0.cardinality().into_inner()
    }
}

fn build(builder: ProblemBuilder) -> PyResult<Problem> {
    builder.build().map(Problem).map_err(bad_input)
}

fn affine((coefficients, constants): &Affines<'_>, row: usize) -> PyResult<Affine> {
    let constant = *constants.get(row).ok_or_else(|| bad_input(format_args!("ratio {row} has no constant")))?;
    Ok(match coefficients.row(row)? {
        Row::Dense(values) => Affine::dense(constant, values.iter().copied()),
        Row::Sparse(terms) => Affine::sparse(constant, terms),
    })
}

fn constraint(row: Row<'_>, min: f64, max: f64, name: Option<String>) -> Constraint {
    let mut constraint = match row {
        Row::Dense(values) => Constraint::dense(values.iter().copied()),
        Row::Sparse(terms) => Constraint::sparse(terms),
    };
    if min != f64::NEG_INFINITY {
        constraint = constraint.at_least(min);
    }
    if max != f64::INFINITY {
        constraint = constraint.at_most(max);
    }
    name.into_iter().fold(constraint, Constraint::with_name)
}

fn parse_sense(word: &str) -> PyResult<Sense> {
    match word {
        "max" => Ok(Sense::Maximize),
        "min" => Ok(Sense::Minimize),
        _ => Err(bad_input(format_args!("sense: expected \"max\" or \"min\", found {word:?}"))),
    }
}

fn parse_rule(word: &str) -> PyResult<DenominatorRule> {
    match word {
        "positive" => Ok(DenominatorRule::Positive),
        "nonzero" => Ok(DenominatorRule::Nonzero),
        _ => Err(bad_input(format_args!("denominator_rule: expected \"positive\" or \"nonzero\", found {word:?}"))),
    }
}
