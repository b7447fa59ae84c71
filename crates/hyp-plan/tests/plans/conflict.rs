use std::time::Duration;

use hyp::{Budget, Conflict, Problem, Sense, Settings};
use hyp_models::{Assortment, Limit, Segment};
use rand::Rng;

use crate::{seeded, subsets};

fn is_feasible(limits: impl IntoIterator<Item = Limit>) -> bool {
    let model = Assortment::builder([1.0; 6])
        .segment(Segment::from_weights(1.0, 1.0, [1.0; 6]))
        .limits(limits)
        .build()
        .unwrap();
    subsets(6).any(|own| model.problem().evaluate(&own).is_ok())
}

fn conflict(limits: &[Limit], budget: Budget) -> Conflict {
    let mut settings = Settings::default();
    settings.budget = budget;
    hyp::conflict(&Problem::builder(Sense::Maximize, 6).build().unwrap(), limits, &settings).unwrap()
}

#[test]
fn a_conflict_is_infeasible_and_has_no_spare_limit() {
    let mut random = seeded(3);
    let mut conflicts = 0;
    for _ in 0..100 {
        let limits = [(); 9].map(|()| match random.random_range(0..5) {
            0 => Limit::keep(random.random_range(0..6)),
            1 => Limit::drop(random.random_range(0..6)),
            2 => Limit::count().at_least(random.random_range(0..5).into()),
            3 => Limit::count().at_most(random.random_range(2..7).into()),
            _ => Limit::total([(); 6].map(|()| random.random_range(1.0..5.0))).at_most(9.0),
        });
        if is_feasible(limits.clone()) {
            continue;
        }
        conflicts += 1;
        let conflict = conflict(&limits, Budget::unlimited());
        let without = |spared| conflict.limits().iter().filter(move |&&index| Some(index) != spared);
        let is_feasible_without = |spared| is_feasible(without(spared).map(|&index| limits[index].clone()));
        assert!(conflict.is_minimal() && !is_feasible_without(None));
        assert!(conflict.limits().iter().all(|&index| is_feasible_without(Some(index))));
    }
    assert!(conflicts > 30);
}

#[test]
fn an_empty_range_conflicts_by_itself() {
    for limit in [Limit::count().at_least(7.0), Limit::count().at_most(-1.0), Limit::keep(0).at_most(0.0)] {
        assert!(!is_feasible([limit.clone()]));
        assert_eq!(conflict(&[Limit::keep(1), limit], Budget::unlimited()).limits(), [1]);
    }
}

#[test]
fn no_limit_is_dropped_without_proof() {
    let limits = [Limit::keep(0), Limit::keep(1), Limit::drop(0)];
    let conflict = conflict(&limits, Budget::unlimited().with_time_limit(Duration::ZERO));
    assert_eq!((conflict.limits(), conflict.is_minimal()), (&[0, 1, 2][..], false));
}
