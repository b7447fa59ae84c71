//! Products of variables, in model text and JSON.

use hyp_core::Problem;
use hyp_io::{write_json, write_model};

use crate::read;

const MODEL: &str = "max (1 + 4 a b - 2 (a + c) (1 - b)) / (2 + a * c) + c * (3 / (1 + b)) + a a
    subject to
      a b c <= 0
      share: (a * (1 - c) + b) / (1 + b c) >= 0.5";

fn values(problem: &Problem) -> Vec<Option<f64>> {
    let selections = (0..8).map(|bits| Vec::from_iter((0..3).filter(|own| bits >> own & 1 == 1)));
    selections.map(|selected| problem.evaluate(&selected).ok().map(|own| own.objective())).collect()
}

#[test]
fn a_product_may_stand_anywhere_and_is_written_back() {
    let problem = read(MODEL).unwrap();
    assert_eq!(problem.variable_names().unwrap(), ["a", "b", "c"]);
    assert_eq!(values(&problem), [None, Some(0.5), Some(0.5), Some(1.0 + 5.0 / 2.0), None, None, Some(2.0), None]);

    let (mut json, mut text) = (Vec::new(), Vec::new());
    write_json(&mut json, &problem).unwrap();
    write_model(&mut text, &problem).unwrap();
    assert_eq!(read(json).unwrap(), problem);
    assert_eq!(values(&read(text).unwrap()), values(&problem));
}

#[test]
fn complements_are_not_multiplied_out() {
    let factors: Vec<_> = (1..60).map(|index| format!("(1 - x{index})")).collect();
    let problem = read(format!("max x0 * {}", factors.join(" * "))).unwrap();
    assert_eq!((problem.products().len(), problem.products().total_factors()), (1, 60));
}

#[test]
fn a_ratio_of_polynomials_is_a_problem() {
    let problem = read(include_str!("../../../../testdata/reduce/polynomial.json")).unwrap();
    assert_eq!(problem.evaluate_exact(&[0, 1]).unwrap().to_string(), "5/3");
}

#[test]
fn bad_products_are_refused() {
    let json = |products: &str| {
        let ratio = r#"{"numerator": {"coefficients": [[2, 1]]}, "denominator": {"constant": 1}}"#;
        format!(r#"{{"format": "hyp/1", "sense": "max", "variables": 2, "products": {products}, "ratios": [{ratio}]}}"#)
    };
    let wide = Vec::from_iter((0..4000).map(|index| format!("x{index}"))).join(" + ");
    for (model, cause) in [
        (json("[[0, 2]]"), "a factor is out of range"),
        (json(r#"[[1, {"not": 1}]]"#), "index 1 occurs twice"),
        (json("[]"), "index 2 is out of range"),
        (json("[0, 1]"), "expected a list"),
        ("max (a / (1 + b)) * (b / (1 + a))".into(), "a product of two ratios"),
        (format!("max ({wide}) * ({wide})"), "limit of 20 million factors"),
    ] {
        let error = read(model).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
