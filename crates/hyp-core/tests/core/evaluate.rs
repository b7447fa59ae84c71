use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense, Violation};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::linear;

const VARIABLES: usize = 5;

/// The objective by its definition, in another library's fractions. `None` where a denominator breaks the rule.
fn by_definition(problem: &Problem, selected: &[usize]) -> Option<BigRational> {
    let exact = |value| BigRational::from_float(value).unwrap();
    let sum = |row: &Affine| {
        selected.iter().fold(exact(row.constant()), |sum, &variable| sum + exact(row.coefficient(variable)))
    };
    let term = |ratio: &Ratio| {
        let below = sum(ratio.denominator());
        let is_allowed =
            below.is_positive() || problem.denominator_rule() == DenominatorRule::Nonzero && !below.is_zero();
        is_allowed.then(|| exact(ratio.weight()) * sum(ratio.numerator()) / below)
    };
    problem.ratios().unwrap().iter().map(term).sum()
}

/// Draws from a few magnitudes with either sign, so that sums often cancel.
fn cancelling_problem(random: &mut Random, exponents: (i32, i32)) -> Option<Problem> {
    let magnitudes =
        [(); 3].map(|()| random.random::<f64>() * 10_f64.powi(random.random_range(exponents.0..=exponents.1)));
    let number =
        |random: &mut Random| magnitudes.choose(random).unwrap() * [1.0, 1.0, -1.0, 0.0].choose(random).unwrap();
    let row = |random: &mut Random| {
        let (constant, values) = (number(random), [(); VARIABLES].map(|()| number(random)));
        if random.random() { Affine::dense(constant, values) } else { Affine::sparse(constant, (0..).zip(values)) }
    };
    let mut ratios = vec![Ratio::new(row(random), row(random)).with_weight(number(random))];
    ratios.push(Ratio::new(row(random), row(random)));
    if random.random() {
        ratios.push(ratios[0].clone().with_weight(-ratios[0].weight()));
    }
    let rule = if random.random() { DenominatorRule::Positive } else { DenominatorRule::Nonzero };
    Problem::builder(Sense::Maximize, VARIABLES).ratios(ratios).denominator_rule(rule).build().ok()
}

#[test]
fn both_evaluations_agree_with_the_definition_on_extreme_ranges() {
    let (mut random, mut feasible) = (Random::seed_from_u64(1), 0);
    for exponents in [(-1, 1), (-30, 30), (-177, 34), (-320, 100), (-300, -250)].into_iter().cycle().take(400) {
        let Some(problem) = cancelling_problem(&mut random, exponents) else { continue };
        for _ in 0..6 {
            let selected: Vec<usize> = (0..VARIABLES).filter(|_| random.random()).collect();
            let (float, exact) = (problem.evaluate(&selected), problem.evaluate_exact(&selected));
            let expected = by_definition(&problem, &selected);
            assert_eq!([float.is_ok(), exact.is_ok()], [expected.is_some(); 2], "{problem:?} at {selected:?}");
            let Some(expected) = expected else { continue };
            assert_eq!(exact.unwrap().to_string(), expected.to_string());
            let (float, expected) = (float.unwrap().objective(), expected.to_f64().unwrap());
            assert!(expected.is_finite() && (float - expected).abs() <= 1e-12 * expected.abs(), "{float} {expected}");
            feasible += 1;
        }
    }
    assert!(feasible > 500, "only {feasible} points were feasible");
}

#[test]
fn a_denominator_within_rounding_of_zero_gets_its_exact_sign() {
    let at = |constant: f64, rule| {
        let ratio = Ratio::new(Affine::from_constant(1.0), Affine::dense(constant, [1e30, 1.0, -1e30, -1.0]));
        let problem = Problem::builder(Sense::Maximize, 4).ratio(ratio).denominator_rule(rule).build().unwrap();
        problem.evaluate(&[0, 1, 2, 3]).ok().map(|choice| choice.objective())
    };
    let tiny = 0.5_f64.powi(100);
    for (constant, positive, nonzero) in
        [(tiny, Some(1.0 / tiny), Some(1.0 / tiny)), (0.0, None, None), (-tiny, None, Some(-1.0 / tiny))]
    {
        assert_eq!(
            [at(constant, DenominatorRule::Positive), at(constant, DenominatorRule::Nonzero)],
            [positive, nonzero]
        );
    }
}

#[test]
fn decimals_hold_within_their_rounding_in_any_unit() {
    for exponent in [-200, -12, -1, 12, 200] {
        let typed = |digits: &str| format!("{digits}e{exponent}").parse::<f64>().unwrap();
        let admits = |limit: &str| {
            let constraint = Constraint::dense([typed("1"), typed("2")]).exactly(typed(limit));
            linear(Sense::Maximize, &[1.0, 1.0]).constraint(constraint).build().unwrap().evaluate(&[0, 1]).is_ok()
        };
        assert_eq!(["2.99999999999999", "3", "3.00000000000001"].map(admits), [false, true, false], "{exponent}");
    }
}

#[test]
fn whole_numbers_hold_exactly_and_lend_no_allowance() {
    let admits = |row: [f64; 3], limit: f64| {
        let problem = linear(Sense::Maximize, &[1.0; 3]).constraint(Constraint::dense(row).at_most(limit));
        problem.build().unwrap().evaluate(&[0, 1, 2]).is_ok()
    };
    assert!(admits([4e15, 3.0, 1.0], 4e15 + 4.0) && !admits([4e15, 3.0, 2.0], 4e15 + 4.0));
    assert!(admits([1e20, 1.0, -1.0], 1e20) && !admits([1e20, 2.0, -1.0], 1e20));
    assert!(admits([1e20, 0.1, -1e20], 0.1) && !admits([1e20, 0.100000000001, -1e20], 0.1));
    assert!(admits([1.0 / 3.0; 3], 1.0) && !admits([0.3333333334; 3], 1.0));
}

#[test]
fn a_limit_on_ratios_allows_for_decimals_that_cancel_below_the_line() {
    let admits = |load: f64, rate: f64, limit: f64| {
        let wait = Ratio::new(Affine::dense(0.0, [load]), Affine::dense(rate, [-load]));
        let constraint = hyp_core::RatioConstraint::new([wait]).exactly(limit);
        linear(Sense::Maximize, &[1.0]).ratio_constraint(constraint).build().unwrap().evaluate(&[0]).is_ok()
    };
    assert!(admits(9.99, 10.0, 999.0) && !admits(9.99, 10.0, 999.00000001));
    assert!(admits(2.0, 5.0, 2.0 / 3.0) && !admits(2.0, 5.0, 0.6666666667));
    assert!(admits(4e15, 4e15 + 1.0, 4e15) && !admits(4e15, 4e15 + 1.0, 4e15 + 1.0));
}

#[test]
fn each_violation_is_told_apart() {
    let problem = linear(Sense::Maximize, &[1.0; 3])
        .ratio(Ratio::new(Affine::default(), Affine::sparse(1.0, [(2, -1.0)])).with_weight(0.0))
        .constraint(Constraint::dense([2.0, 2.0, 0.0]).at_most(3.0).with_name("shelf"))
        .at_least(1)
        .build()
        .unwrap();
    let violation = |selected: &[usize]| {
        let violation = problem.evaluate(selected).unwrap_err();
        assert_eq!(problem.evaluate_exact(selected).unwrap_err(), violation);
        violation
    };
    assert!(matches!(violation(&[3]), Violation::UnknownVariable { variable: 3, .. }));
    assert!(matches!(violation(&[1, 1]), Violation::RepeatedVariable { variable: 1, .. }));
    assert!(matches!(violation(&[]), Violation::Cardinality { count: 0, .. }));
    assert!(matches!(violation(&[2]), Violation::Denominator { ratio: 1, .. }));
    assert!(violation(&[0, 1]).to_string().starts_with("constraint 0 (\"shelf\") comes to 4"));
}

#[test]
fn an_empty_problem_is_worth_zero() {
    let problem = Problem::builder(Sense::Minimize, 0).build().unwrap();
    assert_eq!(problem.evaluate(&[]).unwrap().objective().to_bits(), 0.0_f64.to_bits());
    assert_eq!(problem.evaluate_exact(&[]).unwrap().to_string(), "0");
}
