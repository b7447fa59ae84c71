//! Problems with products of variables, and with variables that follow others. All data is invented.

use hyp_grasp::hyp_core::{Affine, Constraint, Literal, Objective, Problem, Ratio, RatioConstraint, RatioSum, Sense};
use hyp_grasp::{Settings, solve};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const VARIABLES: usize = 12;

/// Ratios of polynomials, under a count, groups, a row with products, a limit on ratios or a worst case.
fn drawn(seed: u64) -> Problem {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let product = |index: usize| {
        let variables = rand::seq::index::sample(random, VARIABLES, 2 + index % 3);
        Vec::from_iter(variables.iter().map(|variable| Literal::new(variable, random.random_bool(0.7))))
    };
    let products: Vec<_> = (0..40).map(product).collect();
    let mut form =
        |least: f64| Affine::dense(1.0, Vec::from_iter((0..VARIABLES + 40).map(|_| random.random_range(least..1.0))));
    let mut ratios = || RatioSum::new([Ratio::new(form(-1.0), form(0.0)), Ratio::new(form(-1.0), form(-0.1))]);
    let (first, second) = (ratios(), ratios());
    let builder = Problem::builder(Sense::Maximize, VARIABLES).products(products).objective(first.clone());
    let group = |first: usize| Constraint::sparse((first..first + 3).map(|option| (option, 1.0))).exactly(1.0);
    let builder = match seed % 6 {
        0 => builder.exactly(4),
        1 => builder.constraints([0, 3, 6].map(group)),
        2 => builder.constraint(Constraint::sparse(form(0.0).terms()).at_most(4.0)),
        3 => builder.ratio_constraint(RatioConstraint::from(second).at_least(0.5)),
        4 => builder.objective(Objective::worst_of([first, second])),
        _ => builder.sense(Sense::Minimize),
    };
    builder.build().unwrap()
}

fn optimum(problem: &Problem, passes: impl Fn(&[usize]) -> bool) -> Option<f64> {
    let selections = (0..1 << VARIABLES).map(|bits| Vec::from_iter((0..VARIABLES).filter(|own| bits >> own & 1 == 1)));
    let values =
        selections.filter(|own| passes(own)).filter_map(|own| problem.evaluate(&own).ok()).map(|own| own.objective());
    values.reduce(|best, own| if problem.sense().prefers(own, best) { own } else { best })
}

#[test]
fn the_optimum_is_found_under_every_kind_of_limit() {
    for seed in 0..36 {
        let problem = drawn(seed);
        let solution = solve(&problem, &Settings::default().with_restarts(200)).unwrap();
        assert_eq!(solution.objective(), optimum(&problem, |_| true), "seed {seed}");
    }
}

#[test]
fn a_start_is_repaired_and_a_test_is_kept() {
    let problem = drawn(0);
    let repaired = solve(&problem, &Settings::default().with_restarts(0).with_start([0, 1, 2, 3, 4, 5])).unwrap();
    assert_eq!(repaired.selected().unwrap().len(), 4);
    assert!(repaired.notes()[0].contains("It was repaired"));

    let is_even = |selected: &[usize]| selected.iter().sum::<usize>() % 2 == 0;
    let tested = solve(&problem, &Settings::default().with_restarts(200).with_test(is_even)).unwrap();
    assert_eq!(tested.objective(), optimum(&problem, is_even));
}

#[test]
fn followers_are_moved_with_their_leaders() {
    // The variables of the linearised problem are the twelve, and one for each product.
    for seed in 0..12 {
        let problem = drawn(seed);
        let solution = solve(&problem.linearised().unwrap(), &Settings::default().with_restarts(200)).unwrap();
        assert_eq!(solution.objective(), optimum(&problem, |_| true), "seed {seed}");
    }
}
