//! Limits on ratios and worst cases, through every method and list.

use hyp::{Formulation, Method, Status, solve, sweep, top};

use crate::problems::{assert_proves, assert_true, ranking, sided};
use crate::{PROVERS, settings};

#[test]
fn proofs_and_lists_agree_with_brute_force() {
    for problem in sided(1, 300) {
        let ranking = ranking(&problem);
        for settings in PROVERS.map(settings) {
            assert_proves(&problem, &solve(&problem, &settings).unwrap(), ranking.first());
            assert_proves(&problem, sweep(&problem, &settings).unwrap().best(), ranking.first());
            let listed = top(&problem, 4, &settings).unwrap();
            assert_eq!(listed.len(), ranking.len().clamp(1, 4));
            listed.iter().zip(&ranking).for_each(|(own, value)| assert_proves(&problem, own, Some(value)));
        }
    }
}

#[test]
fn the_heuristic_keeps_the_limits_and_mostly_finds_the_best() {
    let (mut feasible, mut hits) = (0, 0);
    for problem in sided(2, 200) {
        let (solution, ranking) = (solve(&problem, &settings(Method::Grasp)).unwrap(), ranking(&problem));
        if let Some(objective) = solution.objective() {
            assert_true(&problem, &solution);
            hits += usize::from((objective - ranking[0].to_f64()).abs() < 1e-9);
        }
        feasible += usize::from(!ranking.is_empty());
    }
    assert!(feasible > 80 && hits * 100 >= feasible * 95, "{hits} of {feasible}");
}

#[test]
#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
fn each_linearisation_has_the_optimum_or_refuses() {
    let (mut settings, mut solved) = (settings(Method::Milp), 0);
    for (problem, &formulation) in sided(3, 200).zip(Formulation::ALL.iter().cycle()) {
        settings.formulation = formulation;
        match (solve(&problem, &settings), ranking(&problem).first()) {
            (Ok(solution), None) => assert_eq!(solution.status(), Status::Infeasible, "{formulation} on {problem:?}"),
            (Ok(solution), Some(best)) => {
                assert_true(&problem, &solution);
                assert!((solution.objective().unwrap() - best.to_f64()).abs() < 1e-6, "{formulation} on {problem:?}");
                solved += 1;
            }
            (Err(error), _) => assert!(error.is_bad_input() && formulation != Formulation::Strong, "{error}"),
        }
    }
    assert!(solved > 40, "{solved}");
}
