use hyp_core::{Budget, Status};
use hyp_models::{Assortment, Limit, Segment, find_conflict};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{enumerate, give_up};

fn is_feasible(limits: impl IntoIterator<Item = Limit>) -> bool {
    let model = Assortment::builder([1.0; 6]).segment(Segment::from_weights(1.0, 1.0, [1.0; 6])).limits(limits);
    enumerate(model.build().unwrap().problem(), Budget::unlimited()).unwrap().status() == Status::Optimal
}

#[test]
fn a_conflict_is_infeasible_and_has_no_spare_limit() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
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
        let conflict = find_conflict(6, &limits, &Budget::unlimited(), enumerate).unwrap();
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
        assert_eq!(find_conflict(6, &[Limit::keep(1), limit], &Budget::unlimited(), enumerate).unwrap().limits(), [1]);
    }
}

#[test]
fn no_limit_is_dropped_without_proof() {
    let limits = [Limit::keep(0), Limit::keep(1), Limit::drop(0)];
    let no_time = Budget::unlimited().with_time_limit(std::time::Duration::ZERO);
    for conflict in
        [find_conflict(6, &limits, &Budget::unlimited(), give_up), find_conflict(6, &limits, &no_time, enumerate)]
    {
        let conflict = conflict.unwrap();
        assert_eq!((conflict.limits(), conflict.is_minimal()), (&[0, 1, 2][..], false));
    }
}
