use hyp_reductions::{Error, unique_optimum};
use rand::Rng;

use crate::support::{Outcomes, cases, integer_problem, optima, uniform_problem};

#[test]
fn exactly_one_of_the_optima_remains() {
    let mut tied = Outcomes::default();
    for (seed, mut random) in cases(400) {
        let variables = random.random_range(0..=6);
        let source = integer_problem(&mut random, variables).build().unwrap();
        let reformulation = unique_optimum(&source).unwrap();
        assert_eq!(reformulation.problem().ratios().unwrap().len(), source.ratios().unwrap().len() + 1);
        let (expected, found) = (optima(&source), optima(reformulation.problem()));
        assert_eq!(found.len(), expected.len().min(1), "seed {seed}");
        for selected in found {
            assert!(expected.contains(&reformulation.decode(&selected).unwrap().selected().to_vec()), "seed {seed}");
        }
        tied.record(expected.len() > 1);
    }
    tied.assert_both_are_common();
}

#[test]
fn numbers_that_would_be_rounded_are_refused() {
    let build = |variables, ratios, value| unique_optimum(&uniform_problem(variables, ratios, value).build().unwrap());
    assert!(build(53, 1, 1.0).is_ok());
    assert!(matches!(build(54, 1, 1.0), Err(Error::Inexact { .. })));
    assert!(matches!(build(1000, 1, 1.0), Err(Error::Inexact { .. })));
    assert!(matches!(build(9, 40, 100.0), Err(Error::Inexact { .. })));
    assert!(matches!(build(2, 1, 1e200), Err(Error::Inexact { .. })));
    assert!(build(2, 1, 0.5).unwrap_err().to_string().starts_with("ratio 0 has 0.5 in its numerator"));
}
