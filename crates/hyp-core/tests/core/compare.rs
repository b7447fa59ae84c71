use std::cmp::Ordering;

use hyp_core::{Affine, Budget, CancelHandle, Monitor, Problem, Ratio, Sense};

use crate::linear;

#[test]
fn close_calls_are_decided_exactly() {
    let problem = linear(Sense::Maximize, &[1.0, 1e-30, -1e-30, 1.0, -1.0]).build().unwrap();
    let (monitor, choice) =
        (Monitor::new(&problem, &Budget::default()), |set: &[usize]| problem.evaluate(set).unwrap());
    for (selected, order) in
        [(&[0, 1][..], Ordering::Greater), (&[0, 2], Ordering::Less), (&[1, 2, 3], Ordering::Equal)]
    {
        assert_eq!(monitor.compare_exactly(&choice(selected), &choice(&[0])), Some(order));
    }
    assert!(monitor.is_exactly_zero(&choice(&[0, 4])));
    assert!(!monitor.is_exactly_zero(&choice(&[0, 1, 4])));
}

#[test]
fn a_stop_leaves_a_long_comparison_open() {
    let ratio = |k: i32| Ratio::new(Affine::dense(0.0, [1.0, 1.0]), Affine::from_constant(k.into()));
    let problem = Problem::builder(Sense::Maximize, 2).ratios((1..1000).map(ratio)).build().unwrap();
    let cancel = CancelHandle::new();
    let monitor = Monitor::new(&problem, &Budget::default().with_cancel(cancel.clone()));
    let [first, second] = [0, 1].map(|variable| problem.evaluate(&[variable]).unwrap());
    assert_eq!(monitor.compare_exactly(&first, &second), Some(Ordering::Equal));
    cancel.cancel();
    assert_eq!(monitor.compare_exactly(&first, &second), None);
}
