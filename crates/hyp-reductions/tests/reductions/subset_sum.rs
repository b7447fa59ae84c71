use hyp_core::{Problem, Rational};
use hyp_reductions::SubsetSumQuestion::{self, GlobalVerification, LocalMaximiser, Optimum, Uniqueness};
use hyp_reductions::{Error, SubsetSum, SubsetSumReduction};
use rand::Rng;

use crate::support::{Outcomes, cases, optima, subsets};

/// Half the instances are so large that f64 cannot tell a miss by one from a hit.
fn instances(question: SubsetSumQuestion) -> impl Iterator<Item = (SubsetSum, SubsetSumReduction)> {
    cases(200).map(move |(seed, mut random)| {
        let most = if seed % 2 == 0 { 20 } else { 10u64.pow(14) };
        let items: Vec<u64> = (0..random.random_range(2..=7)).map(|_| random.random_range(1..=most)).collect();
        let target = items.iter().filter(|_| random.random()).sum::<u64>() + random.random_range(0..=1);
        let source = SubsetSum::new(items, target.max(1)).unwrap();
        let reduction = source.reduce(question).unwrap();
        (source, reduction)
    })
}

fn miss(source: &SubsetSum, subset: &[usize]) -> u64 {
    subset.iter().map(|&item| source.items()[item]).sum::<u64>().abs_diff(source.target())
}

fn flips(selected: &[usize], count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..count).map(move |flipped| (0..count).filter(|i| selected.contains(i) != (*i == flipped)).collect())
}

/// Checks the theorem's own criterion for yes, and that the witness problem's optima decode just then.
fn agrees_with_brute_force(question: SubsetSumQuestion, says_yes: fn(&SubsetSumReduction, &[Vec<usize>]) -> bool) {
    let mut outcomes = Outcomes::default();
    for (source, reduction) in instances(question) {
        let problem = reduction.problem();
        assert!(subsets(problem.variables()).all(|selected| problem.evaluate(&selected).is_ok()), "condition (8)");
        let expected = subsets(source.items().len()).any(|subset| miss(&source, &subset) == 0);
        assert_eq!(says_yes(&reduction, &optima(problem)), expected, "{source:?}");
        for selected in optima(&reduction.witness_problem().unwrap()) {
            let decoded = reduction.decode(&selected);
            assert_eq!(decoded.map(|subset| miss(&source, &subset)), expected.then_some(0), "{source:?}");
        }
        outcomes.record(expected);
    }
    outcomes.assert_both_are_common();
}

#[test]
fn theorem_3_reaches_minus_two_over_m_just_for_a_yes() {
    agrees_with_brute_force(Optimum, |reduction, optima| {
        let best = reduction.problem().evaluate_exact(&optima[0]).unwrap();
        &best * &Rational::from_f64(reduction.big_m()).unwrap() == Rational::from(-2)
    });
}

#[test]
fn the_single_denominator_is_zero_just_at_the_target() {
    for (source, _) in instances(Optimum) {
        let problem = source.zero_denominator_problem().unwrap();
        assert!(subsets(problem.variables()).all(|x| problem.evaluate(&x).is_err() == (miss(&source, &x) == 0)));
    }
}

#[test]
fn theorem_4_has_a_second_optimum_just_for_a_yes() {
    agrees_with_brute_force(Uniqueness, |reduction, optima| {
        assert!(optima.contains(&reduction.given_point().unwrap()));
        optima.len() > 1
    });
}

#[test]
fn theorem_7_beats_the_empty_selection_just_for_a_yes() {
    agrees_with_brute_force(GlobalVerification, |reduction, optima| {
        !optima.contains(&reduction.given_point().unwrap())
    });
}

fn is_local_maximiser(problem: &Problem, selected: &[usize]) -> bool {
    let value = problem.evaluate_exact(selected).unwrap();
    flips(selected, problem.variables()).all(|flipped| problem.evaluate_exact(&flipped).unwrap() <= value)
}

#[test]
fn theorem_6_turns_local_minima_into_local_maximisers() {
    let mut outcomes = Outcomes::default();
    for (source, reduction) in instances(LocalMaximiser) {
        let count = source.items().len();
        let witnesses = reduction.witness_problem().unwrap();
        let is_small = source.items().iter().sum::<u64>() < 1000;
        for subset in subsets(count) {
            let is_allowed = subset.iter().all(|&item| item < count - 2);
            let expected =
                is_allowed && flips(&subset, count).all(|flipped| miss(&source, &subset) <= miss(&source, &flipped));
            assert_eq!(is_allowed && is_local_maximiser(reduction.problem(), &subset), expected, "{source:?}");
            assert_eq!(reduction.decode(&subset).is_some(), expected, "{source:?}");
            if expected || is_small {
                assert_eq!(witnesses.evaluate(&subset).is_ok(), expected, "{source:?} {subset:?}");
            }
        }
        outcomes.record(subsets(count).any(|subset| reduction.decode(&subset).is_some()));
    }
    outcomes.assert_both_are_common();
}

#[test]
fn unfit_sources_are_refused() {
    assert!(SubsetSum::new([1, 0], 1).is_err() && SubsetSum::new([1], 0).is_err());
    assert!(SubsetSum::new([1], 1).unwrap().reduce(LocalMaximiser).is_err());
    for question in [Optimum, Uniqueness, LocalMaximiser, GlobalVerification] {
        for item in [1 << 52, u64::MAX] {
            assert!(matches!(SubsetSum::new([item, 1], 3).unwrap().reduce(question), Err(Error::Inexact { .. })));
        }
    }
}
