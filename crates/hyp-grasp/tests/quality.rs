//! The heuristics against optima known by other means.

mod common;

use common::{Random, SeedableRng, is_close, logit, optimum, small, uniform};
use hyp_core::{Affine, Budget, Constraint, Monitor, Problem, Ratio, Sense, Status};
use hyp_grasp::{Search, Settings, Variant, solve};
use rand::Rng;

fn objective(problem: &Problem, variant: Variant, restarts: u64) -> Option<f64> {
    solve(problem, &Settings::default().with_variant(variant).with_restarts(restarts)).unwrap().objective()
}

#[test]
fn tuned_matches_brute_force() {
    for seed in 0..600 {
        let problem = small(seed);
        let (found, expected) = (objective(&problem, Variant::Tuned, 100), optimum(&problem));
        assert!(is_close(found, expected), "seed {seed}: {found:?} is not {expected:?}");
    }
}

#[test]
fn paper_matches_brute_force_on_its_own_families() {
    for seed in 0..20 {
        let (sense, low) = [(Sense::Minimize, 1), (Sense::Maximize, -30)][seed as usize % 2];
        let problem = uniform(&mut Random::seed_from_u64(seed), sense, 10, 2, low).exactly(4).build().unwrap();
        assert!(is_close(objective(&problem, Variant::Paper, 100), optimum(&problem)), "seed {seed}");
    }
}

#[test]
fn paper_finds_something_only_where_there_is_something() {
    for seed in 0..200 {
        let problem = small(seed);
        if let Some(found) = objective(&problem, Variant::Paper, 5) {
            assert!(!problem.sense().prefers(found, optimum(&problem).unwrap()), "seed {seed}");
        }
    }
}

#[test]
fn paper_needs_positive_denominators_after_every_pick() {
    let ratio = Ratio::new(Affine::from_constant(1.0), Affine::dense(-3.0, [2.0, 2.0]));
    let problem = Problem::builder(Sense::Maximize, 2).ratio(ratio).exactly(2).build().unwrap();
    let paper = solve(&problem, &Settings::default().with_variant(Variant::Paper).with_restarts(50)).unwrap();
    assert_eq!(paper.status(), Status::Unknown);
    assert_eq!(objective(&problem, Variant::Tuned, 1), Some(1.0));
}

/// One cycle length per item under a budget, against dynamic programming.
#[test]
fn one_choice_per_group_under_a_budget() {
    const CYCLES: [usize; 6] = [2, 3, 5, 8, 13, 40];
    let (rng, items, budget) = (&mut Random::seed_from_u64(1), 30, 170);
    let costs: Vec<f64> = (0..items).map(|_| 10_f64.powf(rng.random_range(1.0..5.0))).collect();
    let block = |item: usize| CYCLES.iter().enumerate().map(move |(k, &cycle)| (6 * item + k, cycle as f64));
    let problem = Problem::builder(Sense::Minimize, 6 * items)
        .ratios((0..items).map(|j| Ratio::new(Affine::from_constant(costs[j]), Affine::sparse(0.0, block(j)))))
        .constraints((0..items).map(|j| Constraint::sparse(block(j).map(|(i, _)| (i, 1.0))).exactly(1.0)))
        .constraint(Constraint::sparse((0..items).flat_map(block)).at_most(budget as f64))
        .build()
        .unwrap();
    let least = costs.iter().fold(vec![0.0; budget + 1], |least: Vec<f64>, cost| {
        let options = |left: usize| CYCLES.iter().filter(move |&&cycle| cycle <= left);
        let best = |left| options(left).map(|&c| least[left - c] + cost / c as f64).fold(f64::INFINITY, f64::min);
        (0..=budget).map(best).collect()
    });
    assert!(is_close(objective(&problem, Variant::Tuned, 20), Some(least[budget])));
}

/// Independent blocks make a large sparse problem whose optimum is the sum of small ones.
#[test]
fn windows_solve_a_large_sparse_problem() {
    let rng = &mut Random::seed_from_u64(2);
    let blocks: Vec<Problem> = (0..100).map(|_| logit(rng, 8, 6, 4, 1.0).build().unwrap()).collect();
    let shift =
        |affine: &Affine, by: usize| Affine::sparse(affine.constant(), affine.terms().map(|(i, c)| (i + by, c)));
    let ratios = blocks.iter().enumerate().flat_map(|(k, block)| {
        block
            .ratios()
            .unwrap()
            .iter()
            .map(move |r| Ratio::new(shift(r.numerator(), 8 * k), shift(r.denominator(), 8 * k)))
    });
    let problem = Problem::builder(Sense::Maximize, 800).ratios(ratios).build().unwrap();
    assert!(is_close(objective(&problem, Variant::Tuned, 4), blocks.iter().map(optimum).sum()));
}

/// With one ratio, Dinkelbach's method gives the optimum.
#[test]
fn windows_solve_a_large_dense_problem() {
    let problem = uniform(&mut Random::seed_from_u64(3), Sense::Minimize, 2000, 1, 1).exactly(300).build().unwrap();
    let (a, b) = (problem.ratios().unwrap()[0].numerator(), problem.ratios().unwrap()[0].denominator());
    let least = (0..30).fold(1.0, |value: f64, _| {
        let (mut order, cost) = ((0..2000).collect::<Vec<_>>(), |i| a.coefficient(i) - value * b.coefficient(i));
        order.sort_by(|&i, &k| cost(i).total_cmp(&cost(k)));
        problem.evaluate(&order[..300]).unwrap().objective()
    });
    assert!(is_close(objective(&problem, Variant::Tuned, 1), Some(least)));
}

/// The ratios favour two variables, by a margin that a sample cannot miss.
#[test]
fn a_descent_on_a_very_tall_problem_finds_a_clear_optimum() {
    let rng = &mut Random::seed_from_u64(4);
    let customer = |_| {
        let pulls: Vec<f64> = (0..6).map(|site| rng.random::<f64>() * if site % 3 == 1 { 2.0 } else { 1.0 }).collect();
        Ratio::new(Affine::dense(0.0, pulls.clone()), Affine::dense(1.0, pulls))
    };
    let problem = Problem::builder(Sense::Maximize, 6).ratios((0..10_000).map(customer)).exactly(2).build().unwrap();
    let monitor = std::sync::Arc::new(Monitor::new(&problem, &Budget::default()));
    Search::beside(&monitor, 0).take_turn(std::time::Duration::ZERO);
    assert_eq!(monitor.incumbent(), problem.evaluate(&[1, 4]).ok());
}
