use std::time::Duration;

use hyp_core::{Budget, CancelHandle, Choice, Constraint};
use hyp_models::generate::MixedLogit;
use hyp_models::what_if;

use crate::{enumerate, give_up, subsets};

#[test]
fn each_answer_is_the_best_selection_with_that_variable_overruled() {
    let problem = MixedLogit::new(7, 3).max_products(3).space(1.5).generate(4).unwrap();
    let problem = problem.to_builder().constraint(Constraint::sparse([(2, 1.0)]).at_most(0.0)).build().unwrap();
    let best = enumerate(&problem, Budget::unlimited()).unwrap();
    let chosen = best.selected().unwrap();
    let answers = what_if(&problem, chosen, &Budget::unlimited(), |forced, start, budget| {
        assert!(start.is_none_or(|start| forced.evaluate(start).is_ok()));
        enumerate(forced, budget)
    });
    let answers = answers.unwrap();
    for (variable, answer) in answers.iter().enumerate() {
        let overruled = subsets(7).filter(|subset| subset.contains(&variable) != chosen.contains(&variable));
        let expected =
            overruled.filter_map(|subset| Some(problem.evaluate(&subset).ok()?.objective())).reduce(f64::max);
        assert_eq!((answer.choice().map(Choice::objective), answer.is_proved()), (expected, true));
    }
    assert!(answers[2].choice().is_none());
}

#[test]
fn solves_share_the_time_and_claim_nothing_unproved() {
    let problem = MixedLogit::new(5, 2).max_products(2).generate(5).unwrap();
    let mut limits = Vec::new();
    let answers = what_if(&problem, &[1, 3], &Budget::default(), |forced, _, budget| {
        limits.push(budget.time_limit().unwrap());
        give_up(forced, budget)
    });
    let answers = answers.unwrap();
    assert!(limits[0] <= Duration::from_secs(12) && limits.len() == 10);
    assert!(answers.iter().all(|answer| !answer.is_proved()));
    assert_eq!(answers[1].choice().unwrap().selected(), [3]);
    assert!(answers[0].choice().is_none());
}

#[test]
fn cancelling_ends_the_series() {
    let (problem, cancel) = (MixedLogit::new(5, 2).generate(6).unwrap(), CancelHandle::new());
    let answers = what_if(&problem, &[0], &Budget::unlimited().with_cancel(cancel.clone()), |forced, _, budget| {
        cancel.cancel();
        enumerate(forced, budget)
    });
    assert_eq!(answers.unwrap().iter().filter(|answer| answer.is_proved()).count(), 1);
}
