//! The file form of a polynomial ratio. All data is invented.

use hyp_core::{Constraint, DenominatorRule, Problem, Sense};
use hyp_io::polynomial::{read_polynomial_ratio, write_polynomial_ratio};
use hyp_io::{Error, Input};
use hyp_reductions::{Polynomial, PolynomialRatio};

fn read(text: impl Into<Vec<u8>>) -> Result<PolynomialRatio, Error> {
    read_polynomial_ratio(&mut Input::from_bytes("ratio.json", text).into_text())
}

#[test]
fn a_write_and_a_read_keep_everything() {
    let plain = Problem::builder(Sense::Minimize, 3);
    let full = plain.clone().name("n").variable_names(["a", "b", "c"]).at_most(2);
    let full = full.constraint(Constraint::dense([0.1, 0.2, 0.3]).at_least(0.3));
    for domain in [plain, full.denominator_rule(DenominatorRule::Nonzero)] {
        let numerator = Polynomial::new([(0.1 + 0.2, vec![]), (-1e-300, vec![0, 2])]).unwrap();
        let denominator = Polynomial::new([(1.0 / 3.0, vec![1])]).unwrap();
        let ratio = PolynomialRatio::new(domain.build().unwrap(), numerator, denominator).unwrap();
        let mut file = Vec::new();
        write_polynomial_ratio(&mut file, &ratio).unwrap();
        assert_eq!(read(file), Ok(ratio));
    }
}

#[test]
fn faults_name_their_cause() {
    let valid = r#"{"format": "hyp-polynomial/1", "sense": "max", "variables": 2,
        "numerator": [{"coefficient": 3, "variables": [0, 1]}], "denominator": [{"coefficient": 2}]}"#;
    assert!(read(valid).is_ok());
    let deep = "[".repeat(100_000);
    for (old, new, cause) in [
        ("hyp-polynomial/1", "hyp/1", "expected `hyp-polynomial/1`"),
        ("[0, 1]", "[0, 2]", "the numerator uses variable 2"),
        ("\"max\"", "\"most\"", "unknown sense"),
        ("\"numerator\"", "\"numerater\"", "numerater"),
        ("\"variables\": 2", "\"variables\": 1000000000000", "limit"),
        ("\"max\"", &deep, "nested past the limit"),
    ] {
        let error = read(valid.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}
