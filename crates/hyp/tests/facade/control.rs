use std::ops::ControlFlow;
use std::time::Duration;

use hyp::{Budget, CancelHandle, Error, Method, Progress, Settings, Status, Stop, solve};

use crate::problems::{assert_proves, assert_true, hard, ranking, small};
use crate::{HEURISTICS, methods, settings};

/// Runs each method on a problem that it cannot finish, and checks that it stops for `reason` with a true result.
#[track_caller]
fn assert_stops(reason: Stop, start: Option<Vec<usize>>, budget: impl Fn() -> Budget) {
    let problem = hard();
    let given = start.as_deref().map(|start| problem.evaluate(start).unwrap().objective());
    for method in methods() {
        let mut settings = settings(method);
        settings.restarts = settings.restarts.and(Some(u64::MAX));
        (settings.start, settings.budget) = (start.clone(), budget());
        let solution = solve(&problem, &settings).unwrap();
        assert_eq!((solution.status(), solution.stop()), (Status::Feasible, reason), "{method}");
        assert_true(&problem, &solution);
        assert!(given.is_none() || solution.objective() >= given, "{method} lost its start");
    }
}

fn start() -> Option<Vec<usize>> {
    Some((0..30).rev().collect())
}

#[test]
fn a_start_outlasts_any_time_limit() {
    for limit in [Duration::ZERO, Duration::from_millis(20)] {
        assert_stops(Stop::TimeLimit, start(), || Budget::unlimited().with_time_limit(limit));
    }
}

#[test]
fn a_target_ends_the_solve() {
    assert_stops(Stop::Target, None, || Budget::default().with_target(1.0));
}

#[test]
fn the_observer_can_interrupt() {
    let observer =
        |progress: &Progress| progress.objective.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()));
    assert_stops(Stop::Interrupted, None, || Budget::default().with_observer(observer));
}

#[test]
fn a_handle_cancels_before_or_during_the_solve() {
    let cancelled = CancelHandle::new();
    cancelled.cancel();
    assert_stops(Stop::Interrupted, start(), || Budget::default().with_cancel(cancelled.clone()));
    assert_stops(Stop::Interrupted, start(), || {
        let cancel = CancelHandle::new();
        let budget = Budget::default().with_cancel(cancel.clone());
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(20));
            cancel.cancel();
        });
        budget
    });
}

#[test]
fn every_method_repairs_a_start_and_refuses_what_is_no_selection() {
    let problem = hard();
    for method in methods() {
        let mut settings = settings(method);
        (settings.start, settings.budget) =
            (Some(vec![0]), Budget::default().with_target(-1e300 * problem.sense().sign()));
        let solution = solve(&problem, &settings).unwrap();
        assert_true(&problem, &solution);
        assert!(solution.notes().iter().any(|note| note.contains("was repaired")), "{method}: {:?}", solution.notes());
        for start in [vec![0, 0], vec![problem.variables()]] {
            settings.start = Some(start);
            assert!(matches!(solve(&problem, &settings), Err(Error::Start(_))), "{method}");
        }
    }
}

#[test]
fn any_start_leaves_proofs_and_lists_as_they_are() {
    for problem in small(11, 100) {
        let (ranking, mut settings) = (ranking(&problem), settings(Method::Exact));
        settings.start = Some((0..problem.variables()).step_by(2).collect());
        assert_proves(&problem, &solve(&problem, &settings).unwrap(), ranking.first());
        assert_proves(&problem, &hyp::top(&problem, 2, &settings).unwrap()[0], ranking.first());
        assert_proves(&problem, hyp::sweep(&problem, &settings).unwrap().best(), ranking.first());
    }
}

#[test]
fn every_method_shows_an_observer_the_selection_that_it_returns() {
    let problem = hyp_models::generate::Uniform::positive(14, 3, 5).generate(1).unwrap();
    for method in methods() {
        let ((sender, seen), mut settings) = (std::sync::mpsc::channel(), settings(method));
        settings.budget = Budget::default().with_best_observer(move |best, _| {
            sender.send(best.clone()).unwrap();
            ControlFlow::Continue(())
        });
        let solution = solve(&problem, &settings).unwrap();
        assert_eq!(seen.try_iter().last().as_ref(), solution.choice(), "{method}");
    }
}

#[test]
fn restarts_give_one_result_on_any_number_of_threads() {
    for method in HEURISTICS {
        let [one, two, seven] = [1, 2, 7].map(|threads| {
            let mut settings = settings(method);
            (settings.threads, settings.restarts, settings.seed) = (Some(threads), Some(4), 9);
            let solution = solve(&hard(), &settings).unwrap();
            assert_eq!((solution.stop(), solution.seed()), (Stop::Restarts, 9));
            solution.choice().cloned()
        });
        assert!(one.is_some() && one == two && one == seven, "{method}");
    }
}

#[test]
fn a_setting_out_of_range_is_named() {
    type Change = fn(&mut Settings);
    let changes: [(&str, Change); 4] = [
        ("gap", |settings| settings.gap = f64::NAN),
        ("gap", |settings| settings.gap = -1e-9),
        ("threads", |settings| settings.threads = Some(0)),
        ("target", |settings| settings.budget = Budget::default().with_target(f64::NAN)),
    ];
    for (name, change) in changes {
        let mut settings = settings(Method::Auto);
        change(&mut settings);
        let error = solve(&hard(), &settings).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().starts_with(name), "{error}");
    }
}
