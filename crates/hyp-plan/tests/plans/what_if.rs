use hyp::{Choice, Constraint, Settings, what_if};
use hyp_models::generate::MixedLogit;

use crate::subsets;

#[test]
fn each_answer_is_the_best_selection_with_that_variable_overruled() {
    let problem = MixedLogit::new(7, 3).max_products(3).space(1.5).generate(4).unwrap();
    let problem = problem.to_builder().constraint(Constraint::sparse([(2, 1.0)]).at_most(0.0)).build().unwrap();
    let best = hyp::solve(&problem, &Settings::default()).unwrap();
    let chosen = best.selected().unwrap();
    let answers = what_if(&problem, chosen, &Settings::default()).unwrap();
    for (variable, answer) in answers.iter().enumerate() {
        let overruled = subsets(7).filter(|subset| subset.contains(&variable) != chosen.contains(&variable));
        let expected =
            overruled.filter_map(|subset| Some(problem.evaluate(&subset).ok()?.objective())).reduce(f64::max);
        assert_eq!((answer.choice().map(Choice::objective), answer.is_proved()), (expected, true));
    }
    assert!(answers[2].choice().is_none());
}

#[test]
fn a_cancelled_series_claims_nothing() {
    let (problem, settings) = (MixedLogit::new(5, 2).generate(6).unwrap(), Settings::default());
    settings.budget.cancel_handle().cancel();
    let answers = what_if(&problem, &[0], &settings).unwrap();
    assert!(answers.len() == 5 && answers.iter().all(|answer| !answer.is_proved()));
}
