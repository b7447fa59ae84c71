use hyp_core::{DenominatorRule, Problem};
use hyp_reductions::{Error, Reformulation, penalty_in_ratios, penalty_ratio};
use rand::Rng;

use crate::support::{Outcomes, cases, integer_problem, optima, subsets, uniform_problem};

fn admits_a_negative_denominator(source: &Problem, count: usize) -> bool {
    subsets(source.variables()).filter(|selected| selected.len() == count).any(|selected| {
        source.ratios().unwrap().iter().any(|ratio| ratio.denominator().exact_value(&selected).unwrap().sign().is_lt())
    })
}

fn keeps_the_optima(reduce: fn(&Problem) -> Result<Reformulation, Error>, ratios: fn(usize) -> usize) {
    let mut feasible = Outcomes::default();
    for (seed, mut random) in cases(600) {
        let variables = random.random_range(0..=6);
        let count = random.random_range(0..=variables);
        let source = integer_problem(&mut random, variables).exactly(count).build().unwrap();
        if source.denominator_rule() == DenominatorRule::Positive && admits_a_negative_denominator(&source, count) {
            assert!(matches!(reduce(&source), Err(Error::Invalid(_))), "seed {seed}");
            continue;
        }
        let reformulation = reduce(&source).unwrap();
        let problem = reformulation.problem();
        assert_eq!(
            (problem.cardinality(), problem.ratios().unwrap().len()),
            (0..=variables, ratios(source.ratios().unwrap().len()))
        );
        let (expected, found) = (optima(&source), optima(problem));
        if let Some(selected) = expected.first() {
            assert_eq!(found, expected, "seed {seed}");
            assert_eq!(problem.evaluate_exact(selected), source.evaluate_exact(selected), "seed {seed}");
        }
        assert!(found.iter().all(|selected| reformulation.decode(selected).is_none() == expected.is_empty()));
        feasible.record(!expected.is_empty());
    }
    feasible.assert_both_are_common();
}

#[test]
fn reduction_1_keeps_the_optima_with_one_more_ratio() {
    keeps_the_optima(penalty_ratio, |ratios| ratios + 1);
}

#[test]
fn reduction_2_keeps_the_optima_with_as_many_ratios() {
    keeps_the_optima(penalty_in_ratios, |ratios| ratios.max(1));
}

#[test]
fn unfit_sources_are_refused() {
    let source = |value| uniform_problem(4, 2, value).exactly(2).build().unwrap();
    assert!(matches!(penalty_ratio(&source(1e15)), Err(Error::Inexact { .. })));
    assert!(matches!(penalty_in_ratios(&source(1e7)), Err(Error::Inexact { .. })));
    assert!(matches!(penalty_ratio(&source(0.1)), Err(Error::Invalid(_))));
    let range = uniform_problem(4, 2, 1.0).at_most(2).build().unwrap();
    assert!(penalty_ratio(&range).unwrap_err().to_string().contains("from 0 to 2"));
    let wide = Problem::builder(source(1.0).sense(), 5_000_000)
        .ratios(uniform_problem(0, 3, 1.0).build().unwrap().ratios().unwrap().to_vec());
    assert!(matches!(penalty_in_ratios(&wide.exactly(1).build().unwrap()), Err(Error::TooLarge { .. })));
}
