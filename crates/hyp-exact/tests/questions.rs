//! The theorems' questions against brute force in exact arithmetic.

use std::time::Duration;

use hyp_core::{Affine, Budget, Constraint, DenominatorRule, Problem, Ratio, Rational, Sense, Stop};
use hyp_exact::questions::{
    Answer, Uniqueness, global_optimum, local_optimum, nonzero_denominators, positive_denominators, unique_optimum,
};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1u32 << count).map(move |mask| (0..count).filter(|index| mask >> index & 1 == 1).collect())
}

/// Small integers tie often. Tenths nearly tie, and mixed magnitudes differ by less than floats can see.
fn affine(random: &mut Random, variables: usize, kind: u64, lowest: i32) -> Affine {
    let mut draw = || {
        let whole = f64::from(random.random_range(lowest..=4));
        match kind % 4 {
            0 => whole,
            1 => whole / 10.0,
            2 => whole * [1.0, 1e-17, 1e17][random.random_range(0..3)],
            _ => whole * [1e-60, 1e9 + 7.0, 1e60][random.random_range(0..3)],
        }
    };
    Affine::dense(draw(), (0..variables).map(|_| draw()))
}

fn problems(count: u64, most_variables: usize) -> impl Iterator<Item = (u64, Problem)> {
    (0..count).map(move |seed| {
        let random = &mut Random::seed_from_u64(seed);
        let variables = random.random_range(1..=most_variables);
        let sense = [Sense::Maximize, Sense::Minimize][random.random_range(0..2)];
        let rule = [DenominatorRule::Positive, DenominatorRule::Nonzero][random.random_range(0..2)];
        let mut builder = Problem::builder(sense, variables).denominator_rule(rule);
        let lowest = [-4, -1, 1][random.random_range(0..3)];
        for _ in 0..random.random_range(1..=3) {
            let ratio = Ratio::new(affine(random, variables, seed, -2), affine(random, variables, seed, lowest));
            builder = builder.ratio(ratio.with_weight(random.random_range(-1..=2).into()));
        }
        builder = match random.random_range(0..5) {
            0 => builder.exactly(variables / 2),
            1 => builder.at_least(1).at_most(variables / 2 + 1),
            2 => builder.constraint(Constraint::sparse(affine(random, variables, 1, -2).terms()).at_most(0.3)),
            _ => builder,
        };
        (seed, builder.build().unwrap())
    })
}

/// The feasible selections, each with its objective signed so that larger is better.
fn feasible(problem: &Problem) -> Vec<(Rational, Vec<usize>)> {
    let sign = Rational::from(problem.sense().sign() as i64);
    subsets(problem.variables()).filter_map(|x| Some((&problem.evaluate_exact(&x).ok()? * &sign, x))).collect()
}

/// Checks an answer against the true witnesses, and counts it as a yes or a no.
#[track_caller]
fn check<W>(answer: Answer<W>, holds: bool, is_witness: impl Fn(&W) -> bool, counts: &mut [usize; 2], seed: u64) {
    match answer {
        Answer::Yes => assert!(holds, "seed {seed}"),
        Answer::No(witness) => assert!(is_witness(&witness), "seed {seed}"),
        Answer::Unknown(stop) => panic!("seed {seed}: {stop}"),
    }
    counts[usize::from(holds)] += 1;
}

#[test]
fn conditions_8_and_9_agree_with_brute_force() {
    let mut counts = [[0; 2]; 2];
    for (seed, problem) in problems(600, 9) {
        let value = |ratio: usize, x: &[usize]| problem.ratios().unwrap()[ratio].denominator().exact_value(x).unwrap();
        let answers = [positive_denominators(&problem), nonzero_denominators(&problem, &Budget::default())];
        for (condition, answer) in answers.into_iter().enumerate() {
            let breaks = |value: &Rational| if condition == 0 { value.sign().is_le() } else { value.sign().is_eq() };
            let mut ratios = 0..problem.ratios().unwrap().len();
            let holds = ratios.all(|ratio| subsets(problem.variables()).all(|x| !breaks(&value(ratio, &x))));
            let counts = &mut counts[condition];
            check(
                answer,
                holds,
                |bad| breaks(bad.value()) && *bad.value() == value(bad.ratio(), bad.selected()),
                counts,
                seed,
            );
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 50), "{counts:?}");
}

fn with_denominators(variables: usize, denominators: impl IntoIterator<Item = Affine>) -> Problem {
    let ratios = denominators.into_iter().map(|denominator| Ratio::new(Affine::from_constant(1.0), denominator));
    Problem::builder(Sense::Maximize, variables).ratios(ratios).build().unwrap()
}

/// Multiples of 3 and one item of 1, less a third of them and `miss`: that has a zero for 0 and 1, and none for 2.
fn planted(count: usize, most: u64, miss: f64) -> Affine {
    let mut random = Random::seed_from_u64(most);
    let items: Vec<f64> = (1..count).map(|_| 3.0 * random.random_range(1..most) as f64).collect();
    Affine::dense(-items.iter().step_by(3).sum::<f64>() - miss, items.into_iter().chain([1.0]))
}

#[test]
fn condition_9_is_settled_for_many_small_or_a_few_large_coefficients() {
    for (count, most) in [(500, 1000), (32, 1 << 45)] {
        let answer =
            |miss| nonzero_denominators(&with_denominators(count, [planted(count, most, miss)]), &Budget::default());
        let Answer::No(witness) = answer(1.0) else { panic!("a zero was planted") };
        assert_eq!(planted(count, most, 1.0).exact_value(witness.selected()), Some(0.into()));
        assert_eq!(answer(2.0), Answer::Yes);
    }
}

#[test]
fn a_hard_denominator_ends_with_the_budget_and_hides_no_other() {
    let hard = planted(100, 1 << 44, 2.0);
    let brief = Budget::default().with_time_limit(Duration::from_millis(20));
    assert_eq!(nonzero_denominators(&with_denominators(100, [hard.clone()]), &brief), Answer::Unknown(Stop::TimeLimit));
    let both = with_denominators(100, [hard, Affine::sparse(-1.0, [(7, 1.0)])]);
    assert!(matches!(nonzero_denominators(&both, &Budget::default()), Answer::No(bad) if bad.ratio() == 1));
}

#[test]
fn local_and_global_optima_agree_with_brute_force() {
    let mut counts = [[0; 2]; 2];
    for (seed, problem) in problems(300, 5) {
        let all = feasible(&problem);
        let reach = if problem.cardinality().count() == 1 { 2 } else { 1 };
        for (value, x) in &all {
            let distance = |y: &[usize]| (0..problem.variables()).filter(|i| x.contains(i) != y.contains(i)).count();
            let answers = [local_optimum, global_optimum].map(|ask| ask(&problem, x, &Budget::default()).unwrap());
            for ((answer, reach), counts) in answers.into_iter().zip([reach, usize::MAX]).zip(&mut counts) {
                let better: Vec<&[usize]> = all
                    .iter()
                    .filter(|(other, y)| other > value && distance(y) <= reach)
                    .map(|(_, y)| &y[..])
                    .collect();
                check(answer, better.is_empty(), |choice| better.contains(&choice.selected()), counts, seed);
            }
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn uniqueness_agrees_with_brute_force() {
    let mut counts = [0; 3];
    for (seed, problem) in problems(400, 6) {
        let all = feasible(&problem);
        let best = all.iter().map(|(value, _)| value).max();
        let optima: Vec<&[usize]> = all.iter().filter(|(value, _)| Some(value) == best).map(|(_, x)| &x[..]).collect();
        let is_right = match unique_optimum(&problem, &Budget::default()) {
            Uniqueness::Unique(only) => optima == [only.selected()],
            Uniqueness::Tied(one, other) => one != other && [one, other].iter().all(|x| optima.contains(&x.selected())),
            other => other == Uniqueness::Infeasible && optima.is_empty(),
        };
        assert!(is_right, "seed {seed}");
        counts[optima.len().min(2)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn an_infeasible_selection_is_an_error_and_a_cancelled_question_is_unknown() {
    let problem = with_denominators(2, [Affine::dense(0.0, [1.0, 1.0])]);
    let cancelled = Budget::default();
    cancelled.cancel_handle().cancel();
    assert!(local_optimum(&problem, &[], &cancelled).is_err() && global_optimum(&problem, &[], &cancelled).is_err());
    assert_eq!(local_optimum(&problem, &[0], &cancelled), Ok(Answer::Unknown(Stop::Interrupted)));
}
