//! Starts that break a rule. With no restarts, the result is the repaired start itself.

#[allow(dead_code)]
mod common;

use common::{Random, SeedableRng, logit, optimum, small};
use hyp_core::{Constraint, Objective, Problem, ProblemBuilder, RatioConstraint, RatioSum};
use hyp_grasp::{Settings, solve};
use rand::Rng;

fn repaired(problem: &Problem, start: &[usize]) -> Option<Vec<usize>> {
    let solution = solve(problem, &Settings::default().with_start(start.iter().copied()).with_restarts(0)).unwrap();
    assert_eq!(solution.notes().is_empty(), problem.evaluate(start).is_ok());
    solution.selected().map(<[usize]>::to_vec)
}

fn changes(before: &[usize], after: &[usize]) -> usize {
    before.len() + after.len() - 2 * before.iter().filter(|variable| after.contains(variable)).count()
}

fn shop(products: usize) -> ProblemBuilder {
    logit(&mut Random::seed_from_u64(1), products, products, 8, 1.0)
}

#[test]
fn any_start_of_a_small_problem_is_repaired_if_anything_is_feasible() {
    let (mut broken, mut missed) = (0, 0);
    for seed in 0..600 {
        let (problem, mut random) = (small(seed), Random::seed_from_u64(seed));
        let start: Vec<usize> = (0..problem.variables()).filter(|_| random.random()).collect();
        let is_feasible = optimum(&problem).is_some();
        broken += usize::from(is_feasible && problem.evaluate(&start).is_err());
        missed += usize::from(repaired(&problem, &start).is_some() != is_feasible);
    }
    assert!(broken > 200 && missed <= broken / 100, "{missed} of {broken}");
}

#[test]
fn a_small_edit_makes_a_small_repair() {
    let start: Vec<usize> = (0..400).step_by(10).collect();
    let one_of_ten = (0..40).map(|group| Constraint::sparse((0..10).map(|i| (10 * group + i, 1.0))).exactly(1.0));
    let ban = || Constraint::sparse([(70, 1.0)]).at_most(0.0);
    for (edited, expected) in [
        (shop(400).at_most(38), 2),
        (shop(400).at_least(43), 3),
        (shop(400).constraint(ban()), 1),
        (shop(400).exactly(40).constraint(ban()), 2),
        (shop(400).at_most(40).constraint(Constraint::sparse([(71, 1.0)]).at_least(1.0)), 2),
        (shop(400).constraints(one_of_ten).constraint(ban()), 2),
    ] {
        assert_eq!(changes(&start, &repaired(&edited.build().unwrap(), &start).unwrap()), expected);
    }
}

#[test]
fn followers_go_with_their_leader() {
    let links = (1..100).map(|follower| Constraint::sparse([(follower, 1.0), (0, -1.0)]).at_most(0.0));
    let problem = shop(200).constraints(links).constraint(Constraint::sparse([(0, 1.0)]).at_most(0.0)).build().unwrap();
    assert_eq!(repaired(&problem, &Vec::from_iter(0..150)), Some(Vec::from_iter(100..150)));
}

#[test]
fn a_floor_on_ratios_is_reached_under_a_worst_case() {
    let plain = shop(60).at_most(20).build().unwrap();
    let (sum, start) = (plain.objective().sums()[0].clone(), Vec::from_iter(0..20));
    let floor = RatioConstraint::from(sum.clone()).at_least(1.1 * plain.evaluate(&start).unwrap().objective());
    let halves = sum.ratios().chunks(30).map(|half| RatioSum::new(half.iter().cloned()));
    let problem = plain.to_builder().objective(Objective::worst_of(halves)).ratio_constraint(floor).build().unwrap();
    assert!(changes(&start, &repaired(&problem, &start).unwrap()) <= 4);
}

#[test]
fn a_start_beyond_repair_is_left_out() {
    let problem = shop(12).constraint(Constraint::dense([2.0; 12]).exactly(3.0)).build().unwrap();
    let solution = solve(&problem, &Settings::default().with_start([0]).with_restarts(5)).unwrap();
    assert!(solution.selected().is_none() && solution.notes()[0].contains("No repair was found"));
}

#[test]
fn a_long_repair_swaps_no_more_than_it_must() {
    let ban = Constraint::sparse((0..100).map(|variable| (variable, 1.0))).at_most(0.0);
    let (problem, start) = (shop(600).exactly(200).constraint(ban).build().unwrap(), Vec::from_iter(0..200));
    assert_eq!(changes(&start, &repaired(&problem, &start).unwrap()), 200);
}
