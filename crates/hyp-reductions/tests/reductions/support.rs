//! Seeded small problems and brute force.

use hyp_core::{Affine, Constraint, DenominatorRule, Problem, ProblemBuilder, Ratio, Rational, Sense};
use rand::{Rng, SeedableRng};
pub use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// One generator per case, with its seed for failure messages.
pub fn cases(count: u64) -> impl Iterator<Item = (u64, Random)> {
    (0..count).map(|seed| (seed, Random::seed_from_u64(seed)))
}

pub fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1u32 << count).map(move |mask| (0..count).filter(|index| mask >> index & 1 == 1).collect())
}

/// Every optimal selection; none if the problem is infeasible.
pub fn optima(problem: &Problem) -> Vec<Vec<usize>> {
    let values: Vec<(Rational, Vec<usize>)> = subsets(problem.variables())
        .filter_map(|selected| Some((problem.evaluate_exact(&selected).ok()?, selected)))
        .collect();
    let all = values.iter().map(|(value, _)| value);
    let best = if problem.sense() == Sense::Maximize { all.max() } else { all.min() }.cloned();
    values.into_iter().filter(|(value, _)| Some(value) == best.as_ref()).map(|(_, selected)| selected).collect()
}

/// Small integers of both signs, so that ties, zero denominators and infeasible problems are all common.
pub fn integer_problem(random: &mut Random, variables: usize) -> ProblemBuilder {
    let sense = if random.random() { Sense::Maximize } else { Sense::Minimize };
    let rule = if random.random() { DenominatorRule::Positive } else { DenominatorRule::Nonzero };
    let mut builder = Problem::builder(sense, variables).denominator_rule(rule);
    let lowest = if random.random() { -3 } else { 0 };
    for _ in 0..random.random_range(0..=3) {
        let ratio = Ratio::new(affine(random, variables, -3), affine(random, variables, lowest));
        builder = builder.ratio(ratio.with_weight(random.random_range(-2..=3).into()));
    }
    if random.random_ratio(1, 3) {
        let row: Vec<f64> = (0..variables).map(|_| random.random_range(-2..=3).into()).collect();
        builder = builder.constraint(Constraint::dense(row).at_most(random.random_range(-2..=3).into()));
    }
    builder
}

fn affine(random: &mut Random, variables: usize, lowest: i32) -> Affine {
    let mut draw = || f64::from(random.random_range(lowest..=3));
    Affine::dense(draw(), (0..variables).map(|_| draw()))
}

/// A maximisation of `count` copies of one ratio whose coefficients and constants all equal `value`.
pub fn uniform_problem(variables: usize, count: usize, value: f64) -> ProblemBuilder {
    let affine = Affine::dense(value, vec![value; variables]);
    Problem::builder(Sense::Maximize, variables).ratios(vec![Ratio::new(affine.clone(), affine); count])
}

/// Counts the outcomes of a property test, so that it cannot pass by meeting only one kind.
#[derive(Default)]
pub struct Outcomes([usize; 2]);

impl Outcomes {
    pub fn record(&mut self, is_yes: bool) {
        self.0[usize::from(is_yes)] += 1;
    }

    #[track_caller]
    pub fn assert_both_are_common(&self) {
        assert!(self.0.iter().all(|&count| count >= 10), "no and yes: {:?}", self.0);
    }
}
