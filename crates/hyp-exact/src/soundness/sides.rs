//! Limits on ratios and worst cases, against a brute force that reads their definitions in rationals.

use std::collections::BTreeSet;
use std::sync::Mutex;

use hyp_core::{Affine, Objective, Problem, Ratio, RatioConstraint, RatioSum, Rational, Sense, Status};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::problems::{self, generator};
use super::searches::{ALL, EXHAUSTIVE, UNAIDED, assert_matches, bare, search};
use super::{exactly, feasible_selections, for_each_seed, structures, trees};
use crate::model::Multipliers;
use crate::parameters::{Parameters, Technique};
use crate::portfolio::BY_PREFERENCE;

/// The proof must hold whatever the multipliers are.
pub(crate) fn scrambled(mut multipliers: Multipliers, seed: Option<u64>) -> Multipliers {
    let Some(mut random) = seed.map(generator) else { return multipliers };
    multipliers.shares.fill(0.0);
    for _ in 0..8 {
        let index = random.random_range(0..multipliers.shares.len());
        multipliers.shares[index] += 0.125;
    }
    for (_, price) in &mut multipliers.limits {
        *price = if random.random_bool(0.2) { 0.0 } else { 10f64.powf(random.random_range(-3.0..3.0)) };
    }
    multipliers
}

/// A sum's value and its allowance, or `None` if a denominator breaks the rule.
fn value_and_allowance(problem: &Problem, sum: &RatioSum, selected: &[usize]) -> Option<(Rational, Rational)> {
    let columns = problem.columns_of(selected).ok()?;
    let terms =
        |form: &Affine| columns.iter().map(|&own| form.coefficient(own)).chain([form.constant()]).collect::<Vec<_>>();
    let total = |form: &Affine, part: fn(f64) -> f64| terms(form).into_iter().map(part).map(exactly).sum::<Rational>();
    let magnitude = |value: &Rational| value.clone().max(-value);
    sum.ratios().iter().try_fold((0.into(), 0.into()), |(value, allowed): (Rational, Rational), ratio| {
        let [above, below] = [ratio.numerator(), ratio.denominator()].map(|form| total(form, |own| own));
        problem.denominator_rule().admits(f64::from(below.sign() as i8)).then_some(())?;
        let (weight, quotient) = (exactly(ratio.weight()), above.checked_div(&below)?);
        let share = |form: &Affine| total(form, allowance).checked_div(&magnitude(&below));
        let term = &weight * &quotient;
        let own = [
            &magnitude(&weight) * &share(ratio.numerator())?,
            &magnitude(&quotient) * &exactly(allowance(ratio.weight())),
            &magnitude(&term) * &share(ratio.denominator())?.min(exactly(5e-12)),
        ];
        Some((&value + &term, own.into_iter().chain([allowed]).sum()))
    })
}

fn allowance(number: f64) -> f64 {
    let is_exact = number == number.round() && number.abs() <= 1e22 || number.abs() < 2f64.powi(-971);
    if is_exact { 0.0 } else { number.abs() / 2f64.powi(51) }
}

/// The objective, signed so that more is better, of a selection that meets the linear constraints.
fn merit(problem: &Problem, selected: &[usize]) -> Option<Rational> {
    for constraint in problem.ratio_constraints() {
        let (value, allowed) = value_and_allowance(problem, constraint.sum(), selected)?;
        let slack = |limit: f64| &allowed + &exactly(allowance(limit));
        constraint.min().is_none_or(|min| &value + &slack(min) >= exactly(min)).then_some(())?;
        constraint.max().is_none_or(|max| &value - &slack(max) <= exactly(max)).then_some(())?;
    }
    let signed = |sum| Some(&value_and_allowance(problem, sum, selected)?.0 * &exactly(problem.sense().sign()));
    problem.objective().sums().iter().map(signed).collect::<Option<Vec<_>>>()?.into_iter().min()
}

/// The same problem with its linear constraints alone.
fn rows_alone(problem: &Problem) -> Problem {
    let (fewest, most) = problem.cardinality().into_inner();
    let builder =
        Problem::builder(Sense::Maximize, problem.variables()).constraints(problem.constraints().iter().cloned());
    let builder = builder.products(problem.products().iter().map(<[_]>::to_vec));
    builder.at_least(fewest).at_most(most).build().expect("a part of a valid problem")
}

/// A sum on the problem's own denominators, as a share of customers is, or on others.
fn companion(base: &Problem, random: &mut impl Rng) -> RatioSum {
    let own = base.ratios().unwrap().iter();
    match random.random_range(0..5) {
        0 => RatioSum::new(own.map(|ratio| ratio.clone().with_weight(ratio.weight() * random.random_range(0.2..2.0)))),
        1 => RatioSum::new(
            own.filter(|_| random.random_bool(0.7))
                .map(|ratio| Ratio::new(Affine::sparse(0.0, ratio.denominator().terms()), ratio.denominator().clone())),
        ),
        _ => RatioSum::new(problems::ratios(random.random(), base.variables())),
    }
}

/// Its limits are what some selection reaches, or nearly that, or the most that any reaches.
fn limit(base: &Problem, sum: RatioSum, candidates: &[Vec<usize>], random: &mut impl Rng) -> Option<RatioConstraint> {
    let measure = Problem::builder(Sense::Maximize, base.variables()).denominator_rule(base.denominator_rule());
    let measure = measure.products(base.products().iter().map(<[_]>::to_vec));
    let measure = measure.objective(sum.clone()).build().ok()?;
    let mut reached: Vec<f64> =
        candidates.iter().filter_map(|own| Some(measure.evaluate(own).ok()?.objective())).collect();
    reached.sort_by(f64::total_cmp);
    let mut draw = |favoured: Option<&f64>| {
        let value = if random.random_bool(0.15) { favoured } else { reached.choose(random) };
        let miss = [1e-15, 1e-15, 5e-12, 1e-9][random.random_range(0..4)];
        let factors = [1.0, 1.0, 1.0, 1.0 + miss, 1.0 - miss, 1.0 + 2.0 * miss, 1.0 - 2.0 * miss, 1.02, 0.98, 0.0];
        value.unwrap_or(&1.0) * factors[random.random_range(0..factors.len())]
    };
    let (floor, cap, constraint) = (draw(reached.last()), draw(reached.first()), RatioConstraint::from(sum));
    Some(match random.random_range(0..8) {
        0..4 => constraint.at_least(floor),
        4..6 => constraint.at_most(cap),
        6 => constraint.at_least(floor.min(cap)).at_most(floor.max(cap)),
        _ => constraint.exactly(floor),
    })
}

/// `None` where the widest ranges could overflow.
fn with_sides(base: &Problem, candidates: &[Vec<usize>], random: &mut impl Rng) -> Option<Problem> {
    let (mut builder, own) = (base.to_builder(), base.objective().sums()[0].clone());
    let goal = random.random_range(0..8);
    let mut sums: Vec<RatioSum> =
        (0..[0, 1, 1, 1, 2, 3][random.random_range(0..6)]).map(|_| companion(base, random)).collect();
    if goal < 3 {
        let others: Vec<RatioSum> = (0..random.random_range(0..4)).map(|_| companion(base, random)).collect();
        builder = builder.objective(Objective::worst_of(others.into_iter().chain([own])));
    } else if goal < 5 {
        let step = [1.0, 1.0, 0.1, random.random()][random.random_range(0..4)];
        let most = random.random_range(1..4);
        let costs = (0..base.variables()).map(|_| step * f64::from(random.random_range(1..=most)));
        let cost = RatioSum::new([Ratio::linear(Affine::dense(0.0, costs))]);
        builder = builder.objective(cost).sense(Sense::Minimize);
        sums.insert(0, own);
    } else if sums.is_empty() {
        builder = builder.objective(RatioSum::default());
        sums = vec![own, companion(base, random)];
    }
    let limits: Option<Vec<_>> = sums.into_iter().map(|sum| limit(base, sum, candidates, random)).collect();
    builder.ratio_constraints(limits?).build().ok()
}

fn candidates(base: &Problem) -> Vec<Vec<usize>> {
    feasible_selections(&rows_alone(base)).iter().map(|own| own.selected().to_vec()).collect()
}

pub(super) fn with_random_sides(base: &Problem, random: &mut impl Rng) -> Problem {
    let candidates = candidates(base);
    std::iter::repeat_with(|| with_sides(base, &candidates, random)).flatten().next().expect("a draw")
}

/// Says how it ended.
fn check(base: &Problem, seed: u64, configurations: &[Parameters]) -> Status {
    let (candidates, problem) = (candidates(base), with_random_sides(base, &mut generator(!seed)));
    let (gap, keep) = [(1e-9, 1), (1e-9, 1), (0.0, 1), (0.05, 1), (1e-9, 4)][(seed % 5) as usize];
    let mut truth = Vec::new();
    for selected in &candidates {
        let own = merit(&problem, selected);
        assert_eq!(problem.evaluate(selected).is_ok(), own.is_some(), "seed {seed}: {selected:?}");
        truth.extend(own);
    }
    // Floats put the few that matter first, and spare most comparisons of long numbers.
    let mut truth: Vec<(f64, Rational)> = truth.into_iter().map(|own| (own.to_f64(), own)).collect();
    truth.sort_by(|one, other| (other.0 + 0.0).total_cmp(&(one.0 + 0.0)).then_with(|| other.1.cmp(&one.1)));
    let truth: Vec<Rational> = truth.into_iter().take(keep).map(|(_, own)| own).collect();
    for &parameters in configurations {
        let case = format!("seed {seed}, gap {gap}, {parameters:?}");
        assert_matches(&problem, &search(&problem, parameters, gap, keep), &truth, gap, &case);
    }
    if truth.is_empty() { Status::Infeasible } else { Status::Optimal }
}

#[test]
fn limits_and_worst_cases_equal_brute_force() {
    let endings = Mutex::new(BTreeSet::new());
    for_each_seed(1500, |seed| {
        let (leader, random_multipliers) = (Some(BY_PREFERENCE[(seed / 5 % 10) as usize]), Some(seed));
        let kept: &[_] = if seed % 2 == 0 { &[Technique::Merging] } else { &[] };
        let alone = Parameters { leader, random_multipliers, ..bare(UNAIDED, kept) };
        let status = check(&problems::problem(seed), seed, &[ALL, UNAIDED, EXHAUSTIVE, alone]);
        endings.lock().expect("no panic under this lock").insert(status.as_str());
    });
    assert_eq!(endings.into_inner().expect("no panic under this lock"), ["infeasible", "optimal"].into());
}

#[test]
fn limits_and_worst_cases_in_trees_equal_brute_force() {
    for_each_seed(60, |seed| {
        let revenues = [1.0, 0.3][(seed / 2 % 2) as usize]..=1.0;
        // These seeds give markets that are small enough for the audit.
        let base = if seed % 2 == 0 { structures::problem(seed) } else { trees::market(32 * seed + 1, revenues) };
        check(&base, seed, &[UNAIDED, EXHAUSTIVE, Parameters { random_multipliers: Some(seed), ..UNAIDED }]);
    });
}
