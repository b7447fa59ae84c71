//! The caller's own test.

#[allow(dead_code)]
mod common;

use std::ops::ControlFlow;

use common::{Random, SeedableRng, is_close, logit, small};
use hyp_core::{Budget, Constraint, Problem, Status};
use hyp_grasp::{Settings, Variant, solve};

/// Passes one selection in three, with no pattern that a search could follow.
fn scattered(selected: &[usize]) -> bool {
    selected.iter().fold(7_u64, |hash, &variable| (hash ^ variable as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 7) % 3
        == 0
}

fn has_no_neighbours(selected: &[usize]) -> bool {
    selected.windows(2).all(|pair| pair[1] - pair[0] > 1)
}

fn best_passing(problem: &Problem) -> Option<f64> {
    let subsets = (0..1 << problem.variables()).map(|bits| Vec::from_iter((0..12).filter(|i| bits >> i & 1 == 1)));
    let values = subsets.filter(|subset| scattered(subset)).filter_map(|subset| problem.evaluate(&subset).ok());
    values
        .map(|choice| choice.objective())
        .reduce(|best, own| if problem.sense().prefers(own, best) { own } else { best })
}

#[test]
fn only_passing_selections_are_seen_and_the_best_is_found() {
    let mut missed = 0;
    for seed in 0..200 {
        let (problem, own) = (small(seed), small(seed));
        let budget = Budget::default().with_best_observer(|best, _| {
            assert!(scattered(best.selected()));
            ControlFlow::Continue(())
        });
        let settings = Settings::default().with_restarts(40).with_budget(budget).with_test(move |selected| {
            assert!(selected.is_sorted() && own.evaluate(selected).is_ok());
            scattered(selected)
        });
        let settings = if seed % 3 == 0 { settings.with_start(0..problem.variables() / 2) } else { settings };
        let [tuned, paper] = [Variant::Tuned, Variant::Paper]
            .map(|variant| solve(&problem, &settings.clone().with_variant(variant)).unwrap());
        assert!(tuned.selected().is_none_or(scattered) && paper.selected().is_none_or(scattered));
        missed += usize::from(!is_close(tuned.objective(), best_passing(&problem)));
    }
    assert!(missed <= 2, "{missed}");
}

#[test]
fn a_rule_as_a_test_does_about_as_well_as_its_rows() {
    for (products, fewest, most) in [(60, 0, 60), (100, 12, 12), (300, 0, 40)] {
        let shop = logit(&mut Random::seed_from_u64(3), products, 40, 30, 1.0).at_least(fewest).at_most(most);
        let rows = (1..products).map(|i| Constraint::sparse([(i - 1, 1.0), (i, 1.0)]).at_most(1.0));
        let settings = Settings::default().with_restarts(60);
        let stated = solve(&shop.clone().constraints(rows).build().unwrap(), &settings).unwrap().objective().unwrap();
        let (problem, settings) = (shop.build().unwrap(), settings.with_test(has_no_neighbours));
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&problem, &settings)).unwrap()
        });
        assert_eq!(one.selected(), three.selected());
        assert!(has_no_neighbours(one.selected().unwrap()));
        assert!(one.objective().unwrap() >= 0.995 * stated, "{:?} against {stated}", one.objective());
    }
}

#[test]
fn a_start_that_fails_is_repaired_and_a_target_waits_for_a_pass() {
    let problem = logit(&mut Random::seed_from_u64(4), 30, 5, 30, 1.0).exactly(4).build().unwrap();
    let settings = Settings::default().with_start(0..4).with_budget(Budget::default().with_target(0.0));
    let solution = solve(&problem, &settings.clone().with_test(has_no_neighbours)).unwrap();
    assert!(has_no_neighbours(solution.selected().unwrap()) && solution.notes()[0].contains("fails the test"));
    assert_eq!(solve(&problem, &settings.with_test(|_| false).with_restarts(20)).unwrap().status(), Status::Unknown);
}
