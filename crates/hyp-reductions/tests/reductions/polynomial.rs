use hyp_core::{Affine, DenominatorRule, Problem, Ratio, Sense};
use hyp_reductions::{Error, Polynomial, PolynomialRatio};
use rand::Rng;

use crate::support::{Outcomes, Random, cases, integer_problem, subsets, uniform_problem};

fn with_random_range(random: &mut Random, variables: usize) -> Problem {
    let least = random.random_range(0..=variables / 2);
    let most = random.random_range(least..=variables);
    integer_problem(random, variables).at_least(least).at_most(most).build().unwrap()
}

#[test]
fn the_common_denominator_keeps_every_value_and_every_exclusion() {
    let mut feasible = Outcomes::default();
    for (seed, mut random) in cases(400) {
        let source = with_random_range(&mut random, seed as usize % 7);
        let ratio = PolynomialRatio::from_sum_of_ratios(&source).unwrap();
        assert!(ratio.numerator().degree().max(ratio.denominator().degree()) <= source.ratios().unwrap().len());
        for selected in subsets(source.variables()) {
            let expected = source.evaluate_exact(&selected).ok();
            assert_eq!(ratio.evaluate_exact(&selected), expected, "seed {seed}");
            feasible.record(expected.is_some());
        }
    }
    feasible.assert_both_are_common();
}

fn polynomial(random: &mut Random, variables: usize) -> Polynomial {
    let term = |_| (f64::from(random.random_range(-6..=9)) / 4.0, (0..variables).filter(|_| random.random()).collect());
    Polynomial::new((0..3).map(term)).unwrap()
}

#[test]
fn the_single_ratio_has_one_selection_for_each_feasible_one() {
    let mut feasible = Outcomes::default();
    for (seed, mut random) in cases(200) {
        let variables = seed as usize % 5;
        let limits = with_random_range(&mut random, variables);
        let (least, most) = limits.cardinality().into_inner();
        let domain = Problem::builder(limits.sense(), variables).at_least(least).at_most(most);
        let domain = domain.constraints(limits.constraints().to_vec()).denominator_rule(limits.denominator_rule());
        let (numerator, denominator) = (polynomial(&mut random, variables), polynomial(&mut random, variables));
        let ratio = PolynomialRatio::new(domain.build().unwrap(), numerator, denominator).unwrap();
        let problem = ratio.single_ratio().unwrap();
        assert_eq!((problem.ratios().unwrap().len(), problem.sense()), (1, limits.sense()));

        let mut expected: Vec<_> = subsets(variables).filter_map(|x| Some((ratio.evaluate_exact(&x)?, x))).collect();
        let mut found: Vec<_> = subsets(problem.variables())
            .filter_map(|selected| Some((problem.evaluate_exact(&selected).ok()?, ratio.decode(&selected))))
            .collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "seed {seed}");
        feasible.record(!expected.is_empty());
    }
    feasible.assert_both_are_common();
}

#[test]
fn like_terms_are_added_only_when_that_is_exact() {
    let merged = Polynomial::new([(1.0, vec![1, 0]), (2.0, vec![0, 1, 1]), (1.0, vec![2]), (-1.0, vec![2])]).unwrap();
    assert_eq!(merged.terms().collect::<Vec<_>>(), [(3.0, [0, 1].as_slice())]);
    assert!(Polynomial::new([(1.0, vec![0]), (1e-20, vec![0])]).is_err());
    assert!(Polynomial::new([(f64::NAN, vec![0])]).is_err());
}

#[test]
fn products_get_distinct_names() {
    let domain = Problem::builder(Sense::Maximize, 3).variable_names(["a", "b", "a*b"]).build().unwrap();
    let product = Polynomial::new([(1.0, vec![0, 1])]).unwrap();
    let problem = PolynomialRatio::new(domain, product.clone(), product).unwrap().single_ratio().unwrap();
    assert_eq!(problem.variable_names().unwrap(), ["a", "b", "a*b", "a*b#0"]);
}

#[test]
fn unfit_sources_are_refused() {
    let expand = |builder: hyp_core::ProblemBuilder| PolynomialRatio::from_sum_of_ratios(&builder.build().unwrap());
    assert!(matches!(expand(uniform_problem(200, 5, 1.0)), Err(Error::TooLarge { .. })));
    assert!(matches!(expand(uniform_problem(3, 4, 1e4)), Err(Error::Inexact { .. })));
}

#[test]
fn a_large_denominator_keeps_its_sign_exactly() {
    let wide = Ratio::new(Affine::default(), Affine::dense(1e10, [-1e10 - 1.0]));
    let signed = uniform_problem(1, 1, 1.0).ratio(wide);
    let admits = |rule| {
        let source = signed.clone().denominator_rule(rule).build().unwrap();
        PolynomialRatio::from_sum_of_ratios(&source).unwrap().domain().evaluate(&[0]).is_ok()
    };
    assert_eq!([DenominatorRule::Positive, DenominatorRule::Nonzero].map(admits), [false, true]);
}
