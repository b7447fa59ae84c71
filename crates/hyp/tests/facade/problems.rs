//! Seeded problems, and the brute force that judges their solutions.

use hyp::{
    Affine, Constraint, DenominatorRule, Objective, Problem, Ratio, RatioConstraint, RatioSum, Rational, Sense,
    Solution, Status,
};
use hyp_models::generate::Uniform;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// Small whole numbers, so that ties, zero denominators and infeasible problems are common.
pub fn small(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let mut random = Random::seed_from_u64(seed);
    (0..count).map(move |_| draw(&mut random))
}

fn draw(random: &mut Random) -> Problem {
    let (variables, lowest) = (random.random_range(1..=8), if random.random() { -3 } else { 0 });
    let row = |random: &mut Random, lowest: i32| -> Vec<f64> {
        (0..variables).map(|_| random.random_range(lowest..=5).into()).collect()
    };
    let mut builder = Problem::builder(if random.random() { Sense::Maximize } else { Sense::Minimize }, variables);
    for weight in [1.0, 0.3, -2.0].into_iter().take(random.random_range(1..=3)) {
        let numerator = Affine::dense(random.random_range(0..=2).into(), row(random, lowest));
        let denominator = Affine::dense(random.random_range(0..=3).into(), row(random, lowest));
        builder = builder.ratio(Ratio::new(numerator, denominator).with_weight(weight));
    }
    if random.random() {
        let fewest = random.random_range(0..=variables);
        builder = builder.at_least(fewest).at_most(fewest + random.random_range(0..4));
    }
    if random.random() {
        builder = builder.constraint(Constraint::dense(row(random, -1)).at_least(2.0).at_most(7.0));
    }
    let rule = if random.random() { DenominatorRule::Positive } else { DenominatorRule::Nonzero };
    builder.denominator_rule(rule).build().unwrap()
}

/// Far too hard to prove in a test's time.
pub fn hard() -> Problem {
    let ratios = Uniform::positive(120, 60, 30).generate(1).unwrap().ratios().unwrap().to_vec();
    Problem::builder(Sense::Maximize, 120).ratios(ratios).exactly(30).build().unwrap()
}

/// The exact objective of every feasible selection, best first.
pub fn ranking(problem: &Problem) -> Vec<Rational> {
    let variables = problem.variables();
    let selections = (0..1_usize << variables).map(|bits| (0..variables).filter(move |bit| bits >> bit & 1 == 1));
    let mut values: Vec<_> = selections.filter_map(|set| problem.evaluate_exact(&Vec::from_iter(set)).ok()).collect();
    values.sort();
    if problem.sense() == Sense::Maximize {
        values.reverse();
    }
    values
}

/// Checks that the selection is feasible, has the stated objective and does not pass the bound.
#[track_caller]
pub fn assert_true(problem: &Problem, solution: &Solution) {
    let choice = solution.choice().unwrap_or_else(|| panic!("{solution:?} for {problem:?}"));
    assert_eq!(problem.evaluate(choice.selected()).as_ref(), Ok(choice), "{problem:?}");
    assert!(solution.bound().is_none_or(|bound| !problem.sense().prefers(choice.objective(), bound)), "{solution:?}");
}

/// Checks that the solution proves `best`, or infeasibility if there is none.
#[track_caller]
pub fn assert_proves(problem: &Problem, solution: &Solution, best: Option<&Rational>) {
    let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(solution.status(), status, "{solution:?} for {problem:?}");
    let Some(best) = best.map(Rational::to_f64) else { return };
    assert_true(problem, solution);
    for value in [solution.objective(), solution.bound()] {
        assert!((value.unwrap() - best).abs() <= 1.001e-9 * best.abs(), "{solution:?} is not {best} in {problem:?}");
    }
}

/// The same with a worst case, a limit on a sum of ratios, or both. The limit is often met with equality.
pub fn sided(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let mut random = Random::seed_from_u64(seed);
    (0..count).map(move |index| {
        let problem = draw(&mut random);
        let mut others =
            std::iter::repeat_with(|| draw(&mut random)).filter(|own| own.variables() == problem.variables());
        let [second, limited] = [(); 2].map(|()| others.next().unwrap());
        let sum = |own: &Problem| RatioSum::new(own.ratios().unwrap().iter().cloned());
        let mut builder = problem.to_builder();
        if index % 3 > 0 {
            let reweighted =
                problem.ratios().unwrap().iter().map(|own| own.clone().with_weight(random.random_range(-1..=3).into()));
            let second = if index % 2 == 0 { sum(&second) } else { RatioSum::new(reweighted) };
            builder = builder.objective(Objective::worst_of([sum(&problem), second]));
        }
        if index % 3 < 2 {
            let values = ranking(&limited);
            let level = values.get(values.len() / 2).map_or(1.0, Rational::to_f64);
            let side = if random.random() { RatioConstraint::at_least } else { RatioConstraint::at_most };
            builder = builder.ratio_constraint(side(sum(&limited).into(), level));
        }
        builder.build().unwrap()
    })
}
