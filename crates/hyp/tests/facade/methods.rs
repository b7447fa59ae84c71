use hyp::{Error, ExactError, GraspError, Method, Objective, Problem, RatioSum, Sense, Status, solve, top};

use crate::problems::{assert_proves, assert_true, ranking, small};
use crate::{HEURISTICS, PROVERS, settings};

#[test]
fn proofs_agree_with_brute_force() {
    for problem in small(1, 300) {
        let ranking = ranking(&problem);
        for method in PROVERS {
            assert_proves(&problem, &solve(&problem, &settings(method)).unwrap(), ranking.first());
        }
    }
}

#[test]
fn a_gap_of_zero_gives_the_exact_optimum() {
    let mut settings = settings(Method::Auto);
    settings.gap = 0.0;
    for problem in small(2, 100) {
        let solution = solve(&problem, &settings).unwrap();
        let exact = solution.selected().map(|selected| problem.evaluate_exact(selected).unwrap());
        assert_eq!(exact.as_ref(), ranking(&problem).first(), "{problem:?}");
    }
}

#[test]
fn a_wide_gap_keeps_the_bound_true() {
    let mut settings = settings(Method::Exact);
    settings.gap = 0.5;
    for problem in small(3, 200) {
        let Some(best) = ranking(&problem).first().map(|best| best.to_f64()) else { continue };
        let solution = solve(&problem, &settings).unwrap();
        assert!(problem.sense().sign() * (best - solution.bound().unwrap()) <= 1e-12 * best.abs(), "{problem:?}");
        assert!(solution.gap().unwrap() <= 0.5 + 1e-12, "{solution:?} for {problem:?}");
    }
}

#[test]
fn heuristics_are_truthful_and_claim_no_proof() {
    for problem in small(4, 100) {
        for method in HEURISTICS {
            let solution = solve(&problem, &settings(method)).unwrap();
            assert_eq!((solution.method(), solution.bound()), (method.as_str(), None));
            match solution.status() {
                Status::Feasible => assert_true(&problem, &solution),
                status => assert_eq!(status, Status::Unknown),
            }
        }
    }
}

#[test]
fn milp_finds_the_optimum_or_says_that_highs_is_missing() {
    for problem in small(5, 20) {
        match (solve(&problem, &settings(Method::Milp)), ranking(&problem).first()) {
            (Ok(solution), None) => assert_eq!(solution.status(), Status::Infeasible),
            (Ok(solution), Some(best)) => {
                assert_true(&problem, &solution);
                assert!((solution.objective().unwrap() - best.to_f64()).abs() < 1e-6, "{solution:?} for {problem:?}");
            }
            (Err(error), _) => assert!(!hyp::HAS_HIGHS && error.to_string().contains("highs"), "{error}"),
        }
    }
}

#[test]
fn a_method_is_found_by_its_name() {
    for &method in Method::ALL {
        assert_eq!(method.to_string().parse::<Method>().unwrap(), method);
    }
    assert!(matches!("simplex".parse::<Method>(), Err(Error::Setting(message)) if message.contains("grasp-paper")));
}

#[test]
fn a_solver_s_error_keeps_its_type() {
    let worst = Objective::worst_of([RatioSum::default()]);
    let problem = Problem::builder(Sense::Maximize, 2).objective(worst).build().unwrap();
    assert!(matches!(solve(&problem, &settings(Method::GraspPaper)), Err(Error::Grasp(GraspError::Unsupported(_)))));
    assert!(matches!(top(&problem, 0, &settings(Method::Exact)), Err(Error::Exact(ExactError::NothingToKeep))));
}
