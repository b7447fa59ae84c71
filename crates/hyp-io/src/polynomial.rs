//! A ratio of polynomials as `hyp-polynomial/1`: `hyp/1` with a `numerator` and a `denominator` in place of `ratios`.

use std::io::{self, Write};

use hyp_core::Problem;
use hyp_reductions::{Polynomial, PolynomialRatio};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::json::{read_json, write_json};
use crate::model::read_polynomial_model;
use crate::{Error, TextReader};

#[derive(Deserialize, Serialize)]
enum Format {
    #[serde(rename = "hyp-polynomial/1")]
    First,
}

/// The keys that `hyp/1` has too stay plain JSON here, and that format's own code reads and writes them.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a polynomial ratio: an object with \"numerator\" and \"denominator\"")]
struct File {
    format: Format,
    #[serde(default, skip_serializing_if = "Value::is_null")]
    name: Value,
    sense: Value,
    variables: Value,
    numerator: Vec<Term>,
    denominator: Vec<Term>,
    #[serde(default, skip_serializing_if = "Value::is_null")]
    cardinality: Value,
    #[serde(default, skip_serializing_if = "Value::is_null")]
    constraints: Value,
    denominators: Option<Value>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a term: an object with \"coefficient\" and \"variables\"")]
struct Term {
    coefficient: f64,
    #[serde(default)]
    variables: Vec<usize>,
}

/// Reads `hyp-polynomial/1`, or model text whose objective is one ratio with products of variables.
///
/// ```
/// let json = r#"{"format": "hyp-polynomial/1", "sense": "max", "variables": 2,
///     "numerator": [{"coefficient": 3, "variables": [0, 1]}], "denominator": [{"coefficient": 2}]}"#;
/// let ratio = hyp_io::polynomial::read_polynomial_ratio(&mut hyp_io::Input::from_bytes("p.json", json).into_text())?;
/// assert_eq!(ratio.evaluate_exact(&[0, 1]).map(|value| value.to_f64()), Some(1.5));
/// # Ok::<(), hyp_io::Error>(())
/// ```
pub fn read_polynomial_ratio(text: &mut TextReader) -> Result<PolynomialRatio, Error> {
    if !text.is_json()? {
        return read_polynomial_model(text);
    }
    from_file(read_json(text)?).map_err(|error| error.in_file(text.name()))
}

/// Writes `hyp-polynomial/1`. Every number is kept bit for bit.
pub fn write_polynomial_ratio(out: &mut dyn Write, ratio: &PolynomialRatio) -> io::Result<()> {
    let mut domain = serde_json::to_value(ratio.domain())?;
    let terms = |polynomial: &Polynomial| {
        polynomial.terms().map(|(coefficient, variables)| Term { coefficient, variables: variables.to_vec() }).collect()
    };
    let file = File {
        format: Format::First,
        name: domain["name"].take(),
        sense: domain["sense"].take(),
        variables: domain["variables"].take(),
        numerator: terms(ratio.numerator()),
        denominator: terms(ratio.denominator()),
        cardinality: domain["cardinality"].take(),
        constraints: domain["constraints"].take(),
        denominators: Some(domain["denominators"].take()),
    };
    write_json(out, &file)
}

fn from_file(file: File) -> Result<PolynomialRatio, Error> {
    let domain = json!({
        "format": "hyp/1",
        "name": file.name,
        "sense": file.sense,
        "variables": file.variables,
        "ratios": [],
        "cardinality": file.cardinality,
        "constraints": file.constraints,
        "denominators": file.denominators.unwrap_or_else(|| "positive".into()),
    });
    let domain: Problem = serde_path_to_error::deserialize(domain).map_err(Error::new)?;
    let polynomial = |place: &str, terms: Vec<Term>| {
        let terms = terms.into_iter().map(|term| (term.coefficient, term.variables));
        Polynomial::new(terms).map_err(|error| Error::new(error).at(place))
    };
    let (numerator, denominator) =
        (polynomial("numerator", file.numerator)?, polynomial("denominator", file.denominator)?);
    PolynomialRatio::new(domain, numerator, denominator).map_err(Error::new)
}
