//! Ending early, on problems that HiGHS would need hours for.

use std::ops::ControlFlow;
use std::time::Duration;

use hyp_core::{Budget, CancelHandle, Solution, Status, Stop};
use hyp_milp::{Formulation, solve};

use crate::problems::{self, Family};
use crate::settings;

fn stopped_by(budget: Budget) -> Solution {
    solve(&problems::table(Family::Positive, 60, 5, 20, 0), &settings(Formulation::Wu).with_budget(budget)).unwrap()
}

#[test]
fn the_time_limit_ends_it() {
    for limit in [Duration::ZERO, Duration::from_millis(200)] {
        assert_eq!(stopped_by(Budget::default().with_time_limit(limit)).stop(), Stop::TimeLimit);
    }
}

#[test]
fn an_interrupt_keeps_the_best_selection_and_the_bound() {
    let cancel = CancelHandle::new();
    let solution = stopped_by(Budget::unlimited().with_cancel(cancel.clone()).with_observer(move |progress| {
        if progress.objective.is_some() {
            cancel.cancel();
        }
        ControlFlow::Continue(())
    }));
    assert_eq!((solution.status(), solution.stop()), (Status::Feasible, Stop::Interrupted));
    assert!(solution.bound() > solution.objective() && solution.detail("lp_bound").is_some());
}

#[test]
fn the_observer_and_the_target_end_it() {
    assert_eq!(stopped_by(Budget::unlimited().with_observer(|_| ControlFlow::Break(()))).stop(), Stop::Interrupted);
    assert_eq!(stopped_by(Budget::unlimited().with_target(0.0)).stop(), Stop::Target);
}
