use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hyp_core::{Budget, CancelHandle, Monitor, Progress, Sense, Status, Stop};

use crate::linear;

fn monitor(sense: Sense, budget: &Budget) -> Monitor {
    let builder = linear(sense, &[1.0, 2.0, 2.0, 4.0]).variable_names(["a", "b", "c", "d"]).at_most(2);
    Monitor::new(&builder.build().unwrap(), budget)
}

fn recording() -> (Budget, Arc<Mutex<Vec<Progress>>>) {
    let events = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&events);
    let observer = move |progress: &Progress| {
        sink.lock().unwrap().push(*progress);
        ControlFlow::Continue(())
    };
    (Budget::unlimited().with_observer(observer), events)
}

#[test]
fn the_best_feasible_offer_stays_whatever_the_order() {
    let offers: [&[usize]; 5] = [&[3, 2], &[1], &[1, 3], &[2], &[1, 2, 3]];
    for (sense, best) in [(Sense::Maximize, &["b", "d"][..]), (Sense::Minimize, &["b"])] {
        for first in 0..offers.len() {
            let monitor = monitor(sense, &Budget::default());
            for offer in offers.iter().cycle().skip(first).take(offers.len()) {
                assert_eq!(monitor.offer(offer).is_ok(), offer.len() <= 2);
            }
            assert_eq!(monitor.finish(Stop::Stalled, "test", 0).selected_names().unwrap(), best);
        }
    }
}

#[test]
fn only_a_proof_gives_optimal_or_infeasible() {
    let monitor = monitor(Sense::Maximize, &Budget::default());
    let statuses = || [Stop::Proved, Stop::TimeLimit].map(|stop| monitor.finish(stop, "test", 0).status());
    assert_eq!(statuses(), [Status::Infeasible, Status::Unknown]);
    monitor.offer(&[0]).unwrap();
    assert_eq!(statuses(), [Status::Optimal, Status::Feasible]);
}

#[test]
fn the_tightest_bound_stays_and_never_passes_the_incumbent() {
    for (sense, bounds, tightest, passed) in
        [(Sense::Maximize, [9.0, 6.0, 7.0], 6.0, 3.0), (Sense::Minimize, [0.0, 2.0, 1.0], 2.0, 5.0)]
    {
        let monitor = monitor(sense, &Budget::default());
        let state = || Some(monitor.finish(Stop::TimeLimit, "test", 0)).map(|now| (now.bound(), now.gap())).unwrap();
        [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].into_iter().chain(bounds).for_each(|b| monitor.tighten_bound(b));
        assert_eq!(state(), (Some(tightest), None));
        monitor.offer(&[3]).unwrap();
        assert_eq!(state(), (Some(tightest), Some(0.5)));
        monitor.tighten_bound(passed);
        assert_eq!(state(), (Some(4.0), Some(0.0)));
    }
}

#[test]
fn each_reason_to_stop_is_told_apart() {
    let after_an_offer = |sense, budget: Budget| {
        let monitor = monitor(sense, &budget);
        monitor.offer(&[1]).unwrap();
        monitor.should_stop()
    };
    let budget = Budget::unlimited;
    for (sense, budget, stop) in [
        (Sense::Maximize, budget().with_time_limit(Duration::MAX), None),
        (Sense::Maximize, budget().with_time_limit(Duration::ZERO), Some(Stop::TimeLimit)),
        (Sense::Maximize, budget().with_target(2.0), Some(Stop::Target)),
        (Sense::Maximize, budget().with_target(3.0), None),
        (Sense::Minimize, budget().with_target(3.0), Some(Stop::Target)),
        (Sense::Minimize, budget().with_target(1.0), None),
        (Sense::Maximize, budget().with_observer(|_| ControlFlow::Break(())), Some(Stop::Interrupted)),
    ] {
        assert_eq!(after_an_offer(sense, budget), stop);
    }
}

#[test]
fn the_first_reason_to_stop_stays() {
    let cancel = CancelHandle::new();
    let monitor = monitor(Sense::Maximize, &Budget::unlimited().with_target(1.0).with_cancel(cancel.clone()));
    monitor.offer(&[0]).unwrap();
    cancel.cancel();
    assert_eq!(monitor.should_stop(), Some(Stop::Target));
}

#[test]
fn an_auxiliary_solve_shares_only_the_clock_and_the_cancel_handle() {
    let ((budget, events), cancel, hour) = (recording(), CancelHandle::new(), Duration::from_secs(3600));
    let outer = monitor(Sense::Maximize, &budget.with_target(1.0).with_cancel(cancel.clone()).with_time_limit(hour));
    let inner = monitor(Sense::Maximize, &outer.auxiliary_budget());
    inner.offer(&[3]).unwrap();
    assert!(inner.should_stop().is_none() && events.lock().unwrap().is_empty());
    assert!(inner.remaining().unwrap() <= hour);
    cancel.cancel();
    assert_eq!(inner.should_stop(), Some(Stop::Interrupted));
}

#[test]
fn the_observer_sees_progress_in_order_from_many_threads() {
    let (values, (budget, events)) = ((0..400).map(f64::from).collect::<Vec<_>>(), recording());
    let monitor = &Monitor::new(&linear(Sense::Maximize, &values).at_most(1).build().unwrap(), &budget);
    std::thread::scope(|scope| {
        for first in 0..4 {
            scope.spawn(move || {
                for variable in (first..400).step_by(4) {
                    monitor.offer(&[variable]).unwrap();
                    monitor.tighten_bound(1000.0 - variable as f64);
                }
            });
        }
    });
    let events = events.lock().unwrap();
    assert!(events.is_sorted_by_key(|event| event.seconds) && events.is_sorted_by_key(|event| event.objective));
    assert!(events.is_sorted_by_key(|event| event.bound.map(|bound| -bound)));
    assert_eq!(events.last().map(|last| (last.objective, last.bound)), Some((Some(399.0), Some(601.0))));
}
