//! Seeds, threads, budgets, starts and resumed searches.

#[allow(dead_code)]
mod common;

use std::ops::ControlFlow;
use std::time::Duration;

use common::{Random, SeedableRng, is_close, logit, optimum, uniform};
use hyp_core::{Budget, CancelHandle, Constraint, Detail, Problem, Sense, Solution, Status, Stop};
use hyp_grasp::{Error, Search, Settings, Variant, solve};

const VARIANTS: [Variant; 2] = [Variant::Tuned, Variant::Paper];

/// So rugged that the result depends on every random choice.
fn rugged(variables: usize) -> Problem {
    uniform(&mut Random::seed_from_u64(5), Sense::Maximize, variables, 3, -100).exactly(variables / 3).build().unwrap()
}

fn smooth() -> Problem {
    uniform(&mut Random::seed_from_u64(6), Sense::Minimize, 12, 3, 1).exactly(5).build().unwrap()
}

fn on_threads(threads: usize, problem: &Problem, settings: &Settings) -> Solution {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| solve(problem, settings)).unwrap()
}

#[test]
fn the_answer_is_the_same_at_any_thread_count() {
    let sparse = logit(&mut Random::seed_from_u64(7), 300, 300, 6, 2.0).at_most(60).build().unwrap();
    let positive = uniform(&mut Random::seed_from_u64(7), Sense::Minimize, 400, 9, 1).exactly(90).build().unwrap();
    for (problem, restarts) in [(rugged(60), 70), (rugged(200), 30), (sparse, 12), (positive, 12)] {
        for variant in VARIANTS {
            let settings = Settings::default().with_variant(variant).with_seed(9).with_restarts(restarts);
            let [one, two, seven] = [1, 2, 7].map(|threads| on_threads(threads, &problem, &settings));
            assert_eq!((one.stop(), one.detail("restarts")), (Stop::Restarts, Some(&Detail::Count(restarts))));
            assert!(one.selected().is_some() || variant == Variant::Paper);
            assert_eq!(one.selected(), two.selected());
            assert_eq!(one.selected(), seven.selected());
        }
    }
}

#[test]
fn seeds_and_ranges_of_restarts_have_their_own_streams() {
    let (problem, settings) = (rugged(90), Settings::default().with_restarts(4));
    let objective = |settings: Settings| solve(&problem, &settings).unwrap().objective().unwrap();
    let (first, second) = (objective(settings.clone()), objective(settings.clone().with_first_restart(4)));
    assert_ne!(first, second);
    assert_ne!(second, objective(settings.clone().with_first_restart(4).with_seed(1)));
    assert_eq!(objective(settings.with_restarts(8)), first.max(second));
}

#[test]
fn each_reason_to_stop_is_reported() {
    let (problem, cancelled) = (smooth(), CancelHandle::new());
    cancelled.cancel();
    for variant in VARIANTS {
        let settings = Settings::default().with_variant(variant).with_restarts(u64::MAX);
        let stop = |budget: Budget| solve(&problem, &settings.clone().with_budget(budget)).unwrap().stop();
        assert_eq!(stop(Budget::unlimited().with_time_limit(Duration::from_millis(20))), Stop::TimeLimit);
        assert_eq!(stop(Budget::default().with_target(optimum(&problem).unwrap())), Stop::Target);
        assert_eq!(stop(Budget::default().with_cancel(cancelled.clone())), Stop::Interrupted);
        assert_eq!(stop(Budget::default().with_observer(|_| ControlFlow::Break(()))), Stop::Interrupted);
    }
    assert_eq!(solve(&problem, &Settings::default()).unwrap().stop(), Stop::Stalled);
}

#[test]
fn nothing_feasible_is_unknown() {
    let impossible = Constraint::dense([2.0; 12]).exactly(3.0);
    let builder = || logit(&mut Random::seed_from_u64(8), 12, 2, 12, 1.0);
    for problem in [builder().constraint(impossible), builder().at_least(13)].map(|builder| builder.build().unwrap()) {
        for variant in VARIANTS {
            let solution = solve(&problem, &Settings::default().with_variant(variant).with_restarts(20)).unwrap();
            assert_eq!(solution.status(), Status::Unknown);
        }
    }
}

#[test]
fn a_start_is_kept_or_improved_and_must_be_a_selection() {
    let problem = smooth();
    let value = problem.evaluate(&[0, 1, 2, 3, 4]).unwrap().objective();
    for variant in VARIANTS {
        let settings = Settings::default().with_variant(variant).with_start(0..5);
        assert_eq!(solve(&problem, &settings.clone().with_restarts(0)).unwrap().objective(), Some(value));
        assert!(solve(&problem, &settings.clone().with_restarts(1)).unwrap().objective() < Some(value));
        assert!(matches!(solve(&problem, &settings.with_start(8..13)), Err(Error::Start(_))));
    }
}

#[test]
fn a_search_in_slices_ends_as_a_whole_one_does() {
    let problem = smooth();
    for (settings, stop) in
        [(Settings::default(), Stop::Stalled), (Settings::default().with_restarts(200), Stop::Restarts)]
    {
        let mut search = Search::new(&problem, &settings).unwrap();
        assert_eq!((search.run_for(Duration::ZERO), search.solution().stop()), (None, Stop::Interrupted));
        let slice = Duration::from_micros(500);
        while search.run_on_this_thread_for(slice).or_else(|| search.run_for(slice)).is_none() {}
        assert_eq!((search.run_for(slice), search.solution().stop()), (Some(stop), stop));
        assert!(is_close(search.best().map(|best| best.objective()), optimum(&problem)));
    }
}

#[test]
fn an_observer_sees_each_new_best_selection() {
    let (problem, (sender, seen)) = (rugged(60), std::sync::mpsc::channel());
    let budget = Budget::default().with_best_observer(move |best, progress| {
        assert_eq!(progress.objective, Some(best.objective()));
        sender.send(best.clone()).unwrap();
        ControlFlow::Continue(())
    });
    let solution = on_threads(4, &problem, &Settings::default().with_restarts(50).with_budget(budget));
    let seen: Vec<_> = seen.try_iter().collect();
    assert!(seen.len() > 1 && seen.windows(2).all(|pair| pair[0].objective() < pair[1].objective()));
    assert!(seen.iter().all(|best| problem.evaluate(best.selected()).as_ref() == Ok(best)));
    assert_eq!(seen.last(), solution.choice());

    let impatient = Budget::default().with_best_observer(|_, _| ControlFlow::Break(()));
    assert_eq!(solve(&problem, &Settings::default().with_budget(impatient)).unwrap().stop(), Stop::Interrupted);
}
