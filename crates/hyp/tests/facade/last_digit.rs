//! Limits that the last digit decides, in every method, against a brute force in integers.

use hyp::{Affine, Constraint, Method, Problem, ProblemBuilder, Ratio, RatioConstraint, Sense, Status, solve};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{HEURISTICS, methods, settings};

const COUNT: usize = 8;

fn total(numbers: &[i64], mask: usize) -> i64 {
    (0..COUNT).filter(|item| mask >> item & 1 == 1).map(|item| numbers[item]).sum()
}

fn gaining(gains: &[i64]) -> ProblemBuilder {
    let gains = Affine::dense(0.0, gains.iter().map(|&gain| gain as f64));
    Problem::builder(Sense::Maximize, COUNT).ratio(Ratio::linear(gains))
}

#[track_caller]
fn assert_all_find(problem: &Problem, gains: &[i64], is_feasible: impl Fn(usize) -> bool) {
    for mask in 0..1 << COUNT {
        let selected: Vec<usize> = (0..COUNT).filter(|item| mask >> item & 1 == 1).collect();
        assert_eq!(problem.evaluate(&selected).is_ok(), is_feasible(mask), "{selected:?} in {problem:?}");
    }
    let best = (0..1 << COUNT).filter(|&mask| is_feasible(mask)).map(|mask| total(gains, mask) as f64).reduce(f64::max);
    for method in methods().filter(|&own| own != Method::GraspPaper || problem.ratio_constraints().is_empty()) {
        let solution = solve(problem, &settings(method)).unwrap();
        if method == Method::GraspPaper {
            // It may miss the optimum, but must not be led astray by what is nearly feasible.
            assert!(solution.objective().is_some() && solution.objective() <= best, "{problem:?}");
            continue;
        }
        assert_eq!(solution.objective(), best, "{method:?} in {problem:?}");
        assert!(HEURISTICS.contains(&method) || solution.status() == Status::Optimal, "{solution:?} in {problem:?}");
    }
}

/// Round millions and a few units each, so that many selections pass the limit by next to nothing.
fn near_ties(seed: u64) -> (Vec<i64>, Vec<i64>, i64) {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let size = [1_000_000, 1_000_000_000, 100_000_000_000][(seed % 3) as usize];
    let rounds: Vec<i64> = (0..COUNT).map(|_| random.random_range(1..4)).collect();
    let costs = rounds.iter().map(|round| size * round + random.random_range(0..4)).collect();
    (rounds.iter().map(|round| 10 * round + random.random_range(0..3)).collect(), costs, 7 * size + 3)
}

#[test]
fn a_budget_holds_to_its_last_unit_or_cent() {
    for seed in 0..24 {
        let ((gains, costs, budget), unit) = (near_ties(seed), [1.0, 100.0, -1.0, -100.0][(seed % 4) as usize]);
        let row = Constraint::dense(costs.iter().map(|&cost| cost as f64 / unit));
        let row = if unit > 0.0 { row.at_most(budget as f64 / unit) } else { row.at_least(budget as f64 / unit) };
        let problem = gaining(&gains).constraint(row).build().unwrap();
        assert_all_find(&problem, &gains, |mask| total(&costs, mask) <= budget);
    }
}

#[test]
fn a_large_coefficient_hides_no_small_one() {
    let gains = [50, 1, 2, 3, 4, 5, 6, 7];
    for (big, unit) in [(1_000_000_000, 1.0), (100_000_000_000_000, 1.0), (10_000_000_000, 10.0)] {
        for (first, limit) in [(big, big + 3), (-big, 0)] {
            let costs = [first, 1, 2, 1, 2, 1, 2, 1];
            let gains = if first < 0 { [-20, 1, 2, 3, 4, 5, 6, 7] } else { gains };
            let row = Constraint::dense(costs.map(|cost| cost as f64 / unit)).at_most(limit as f64 / unit);
            let problem = gaining(&gains).constraint(row).build().unwrap();
            assert_all_find(&problem, &gains, |mask| total(&costs, mask) <= limit);
        }
    }
}

#[test]
fn a_limit_on_ratios_holds_to_its_last_unit_or_cent() {
    for seed in 0..12 {
        let ((gains, costs, budget), unit) = (near_ties(seed), [1.0, 100.0][(seed % 2) as usize]);
        // The first item halves the costs. As two ratios, the limit cannot be multiplied out.
        let ratio = |items: std::ops::Range<usize>| {
            let above = Affine::sparse(0.0, items.map(|item| (item, costs[item] as f64 / unit)));
            Ratio::new(above, Affine::sparse(1.0, [(0, 1.0)]))
        };
        for ratios in [vec![ratio(0..COUNT)], vec![ratio(0..3), ratio(3..COUNT)]] {
            let limit = RatioConstraint::new(ratios).at_most(budget as f64 / unit);
            let problem = gaining(&gains).ratio_constraint(limit).build().unwrap();
            assert_all_find(&problem, &gains, |mask| total(&costs, mask) <= budget << (mask & 1));
        }
    }
}
