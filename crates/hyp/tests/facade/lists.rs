use std::collections::HashSet;
use std::time::Duration;

use hyp::{Budget, Method, Solution, Status, Stop, sweep, top};

use crate::problems::{assert_proves, assert_true, hard, ranking, small};
use crate::{PROVERS, settings};

#[test]
fn top_lists_the_best_distinct_selections() {
    for (problem, count) in small(6, 200).zip([1, 2, 5, 300].into_iter().cycle()) {
        let ranking = ranking(&problem);
        for method in PROVERS {
            let listed = top(&problem, count, &settings(method)).unwrap();
            let distinct: HashSet<_> = listed.iter().map(Solution::selected).collect();
            assert_eq!([listed.len(), distinct.len()], [ranking.len().clamp(1, count); 2], "{problem:?}");
            for (rank, solution) in listed.iter().enumerate() {
                assert_proves(&problem, solution, ranking.get(rank));
            }
        }
    }
}

#[test]
fn top_needs_a_count_and_a_method_that_ranks() {
    assert!(top(&hard(), 0, &settings(Method::Auto)).unwrap_err().is_bad_input());
    assert!(top(&hard(), 2, &settings(Method::Grasp)).unwrap_err().is_bad_input());
}

#[test]
fn a_sweep_gives_the_optimum_of_each_cardinality() {
    for (problem, method) in small(7, 150).zip(PROVERS.into_iter().cycle()) {
        let swept = sweep(&problem, &settings(method)).unwrap();
        assert_proves(&problem, swept.best(), ranking(&problem).first());
        assert!(swept.points().iter().map(|(count, _)| *count).eq(problem.cardinality()));
        for (count, solution) in swept.points() {
            let fixed = problem.with_cardinality(*count);
            assert_proves(&fixed, solution, ranking(&fixed).first());
        }
    }
}

#[test]
fn lists_that_are_cut_short_claim_no_proof() {
    let (problem, mut settings) = (hard().to_builder().at_least(28).build().unwrap(), settings(Method::Auto));
    settings.start = Some((0..29).collect());
    settings.budget = Budget::default().with_time_limit(Duration::from_millis(20));
    let swept = sweep(&problem, &settings).unwrap();
    assert_eq!(swept.points().len(), 3);
    assert!(swept.points().iter().all(|(_, solution)| solution.stop() == Stop::TimeLimit));
    for solution in top(&problem, 3, &settings).unwrap().iter().chain([swept.best()]) {
        assert_eq!((solution.status(), solution.stop()), (Status::Feasible, Stop::TimeLimit));
        assert_true(&problem, solution);
    }
}
