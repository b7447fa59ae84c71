use std::thread;

use hyp_core::{Affine, Constraint, DenominatorRule, Detail, Problem, Ratio, Sense, Solution, Status, Stop};
use hyp_milp::{Error, Formulation, Model, Settings, solve};

use crate::problems::{self, Family, brute_force, example_29};
use crate::settings;

fn lp_bound(solution: &Solution) -> f64 {
    let Some(&Detail::Number(bound)) = solution.detail("lp_bound") else { panic!("no LP bound") };
    bound
}

fn linear(coefficients: &[f64]) -> hyp_core::ProblemBuilder {
    let ratio = Ratio::new(Affine::dense(0.0, coefficients.iter().copied()), Affine::from_constant(1.0));
    Problem::builder(Sense::Maximize, coefficients.len()).ratio(ratio)
}

#[test]
fn example_29_has_its_minimum_at_one_tenth() {
    for &formulation in Formulation::ALL {
        let solution = solve(&example_29(), &settings(formulation)).unwrap();
        assert_eq!(
            (solution.status(), solution.objective(), solution.selected()),
            (Status::Optimal, Some(0.1), Some(&[1][..]))
        );
        let model = Model::new(&example_29(), &settings(formulation)).unwrap();
        for (key, count) in [("variables", model.variables()), ("rows", model.rows()), ("nonzeros", model.nonzeros())] {
            assert_eq!(solution.detail(key), Some(&Detail::Count(count as u64)));
        }
        assert!(solution.detail("nodes").is_some() && lp_bound(&solution) <= 0.1 + 1e-9);
    }
}

#[test]
fn relaxations_tighten_from_wu_to_strong_and_pairing_keeps_the_bound() {
    let problem = problems::table(Family::Positive, 10, 2, 4, 1);
    let bound = |formulation| lp_bound(&solve(&problem, &settings(formulation)).unwrap());
    let [wu, bounds, strong] = [Formulation::Wu, Formulation::Bounds, Formulation::Strong].map(bound);
    assert!(
        wu > bounds && bounds > strong && strong >= brute_force(&problem).unwrap() - 1e-9,
        "{wu} {bounds} {strong}"
    );
    assert!((bound(Formulation::Ratio) - bound(Formulation::Paired)).abs() < 1e-7);
}

#[test]
fn a_good_start_tightens_the_relaxation() {
    let problem = problems::table(Family::Positive, 16, 2, 6, 1);
    let cold = solve(&problem, &Settings::default()).unwrap();
    let warm = solve(&problem, &Settings::default().with_start(cold.selected().unwrap())).unwrap();
    assert!((cold.objective().unwrap() - 1e-9..lp_bound(&cold) - 1e-3).contains(&lp_bound(&warm)));
}

#[test]
fn several_solves_at_once_are_safe() {
    thread::scope(|scope| {
        for seed in 0..8 {
            scope.spawn(move || {
                let problem = problems::table(Family::Positive, 9, 2, 4, seed);
                for &formulation in Formulation::ALL {
                    let solution = solve(&problem, &settings(formulation).with_threads(1 + seed as usize % 2)).unwrap();
                    assert_eq!((solution.status(), solution.objective()), (Status::Optimal, brute_force(&problem)));
                }
            });
        }
    });
}

#[test]
fn a_point_that_only_highs_finds_feasible_is_excluded() {
    let problem = linear(&[3.0, 2.0]).constraint(Constraint::dense([0.5, 0.500_000_01]).at_most(1.0)).build().unwrap();
    let solution = solve(&problem, &Settings::default()).unwrap();
    assert_eq!((solution.status(), solution.objective()), (Status::Optimal, Some(3.0)));
}

#[test]
fn a_gap_of_zero_separates_what_floats_cannot() {
    for better in 0..3 {
        let nudge = Ratio::new(Affine::sparse(0.0, [(better, 1.0)]), Affine::from_constant(1e20));
        let problem = linear(&[1.0; 3]).ratio(nudge).exactly(1).build().unwrap();
        let solution = solve(&problem, &Settings::default().with_gap(0.0)).unwrap();
        assert_eq!((solution.status(), solution.selected()), (Status::Optimal, Some(&[better][..])));
    }
}

#[test]
fn units_do_not_matter() {
    for (above, below) in [(1e-30, 1.0), (1e25, 1e-20), (1e-40, 1e-40), (1.0, 1e18)] {
        let numerator = Affine::sparse(above, [(0, above)]);
        let denominator = Affine::dense(8.0 * below, [1.0, 2.0, -3.0, -4.0].map(|b| b * below));
        let problem = Problem::builder(Sense::Minimize, 4).ratio(Ratio::new(numerator, denominator)).build().unwrap();
        for formulation in [Formulation::Bounds, Formulation::Ratio, Formulation::Paired, Formulation::Strong] {
            let solution = solve(&problem, &settings(formulation)).unwrap();
            assert_eq!((solution.status(), solution.selected()), (Status::Optimal, Some(&[1][..])));
        }
    }
}

#[test]
fn a_range_that_highs_would_truncate_is_refused_by_name() {
    let wide = Ratio::new(Affine::dense(0.0, [1.0, 2.0]), Affine::dense(1.0, [1e-15, 1e15])).with_name("far");
    let in_ratio = linear(&[1.0, 1.0]).ratio(wide).build().unwrap();
    let in_constraint =
        linear(&[1.0, 1.0]).constraint(Constraint::dense([1e-12 / 3.0, 1.0]).at_most(0.0)).build().unwrap();
    for &formulation in Formulation::ALL {
        let message = |problem| solve(problem, &settings(formulation)).unwrap_err().to_string();
        assert!(message(&in_ratio).starts_with("ratio 1 (\"far\"): "));
        assert!(message(&in_constraint).starts_with("constraint 0: "));
    }
}

#[test]
fn a_decimal_zero_that_is_not_zero_in_binary_withdraws_the_proof() {
    let ratio = Ratio::new(Affine::from_constant(1.0), Affine::dense(0.0, [0.1, 0.2, -0.3]));
    let solution =
        solve(&Problem::builder(Sense::Minimize, 3).ratio(ratio).build().unwrap(), &Settings::default()).unwrap();
    assert_eq!((solution.stop(), solution.selected(), solution.bound()), (Stop::Numerical, Some(&[0, 1][..]), None));
    assert!(solution.notes()[0].contains("ratio 0 may be zero in decimal"));
}

#[test]
fn an_optimum_of_zero_with_countless_ties_is_proved() {
    let ratio = Ratio::new(Affine::sparse(0.0, [(0, 1.0)]), Affine::dense(1.0, [1.0; 20]));
    let problem =
        Problem::builder(Sense::Minimize, 20).ratio(ratio).denominator_rule(DenominatorRule::Nonzero).build().unwrap();
    let solution = solve(&problem, &Settings::default()).unwrap();
    assert_eq!((solution.status(), solution.objective(), solution.gap()), (Status::Optimal, Some(0.0), Some(0.0)));
}

#[test]
fn problems_with_nothing_in_them() {
    let constant = |below| Ratio::new(Affine::from_constant(1.0), Affine::from_constant(below));
    for &formulation in Formulation::ALL {
        for (builder, objective) in [
            (Problem::builder(Sense::Maximize, 0), Some(0.0)),
            (Problem::builder(Sense::Maximize, 30), Some(0.0)),
            (Problem::builder(Sense::Minimize, 0).ratio(constant(2.0)), Some(0.5)),
            (Problem::builder(Sense::Minimize, 30).ratio(constant(2.0)), Some(0.5)),
            (Problem::builder(Sense::Maximize, 2).ratio(constant(0.0)), None),
            (Problem::builder(Sense::Maximize, 2).ratio(constant(2.0)).at_least(3), None),
        ] {
            let solution = solve(&builder.build().unwrap(), &settings(formulation)).unwrap();
            assert_eq!((solution.stop(), solution.objective()), (Stop::Proved, objective), "{formulation}");
        }
    }
}

#[test]
fn an_infeasible_start_is_an_error() {
    assert!(matches!(solve(&example_29(), &Settings::default().with_start([9])), Err(Error::Start(_))));
}
