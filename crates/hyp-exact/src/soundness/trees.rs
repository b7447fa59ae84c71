//! Problems large enough for every kind of branching, against plain enumeration.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use std::sync::atomic::{AtomicU64, Ordering};

use hyp_core::{Affine, Budget, Constraint, Detail, Monitor, Problem, Ratio, Sense, Solution, Status};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::problems::generator;
use super::searches::UNAIDED;
use super::{ample_budget, for_each_seed};
use crate::Solver;
use crate::parameters::{Parameters, Technique};

/// The audit reads every selection at every step, which takes too long with more variables.
const MAX_AUDITED: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Uniform,
    Signed,
    Logit,
    Capture,
    Sparse,
}

fn problem(seed: u64) -> Problem {
    use Family::*;
    let mut random = generator(seed);
    let family =
        *[Uniform, Uniform, Uniform, Signed, Logit, Logit, Capture, Sparse].choose(&mut random).expect("options");
    let variables = random.random_range(12..=if family == Signed { 14 } else { 18 });
    let count =
        if matches!(family, Uniform | Signed) { random.random_range(2..=4) } else { random.random_range(3..=40) };
    let spread = *[1.0, 3.0, 12.0, 80.0].choose(&mut random).expect("options");
    let revenues: Vec<f64> = (0..variables).map(|_| random.random_range(1.0..10.0)).collect();
    let mut ratio = || {
        let mut integers = |lowest: i32| {
            let mut draw = || f64::from(random.random_range(lowest..=100));
            Affine::dense(draw(), (0..variables).map(|_| draw()).collect::<Vec<_>>())
        };
        match family {
            Uniform => return Ratio::new(integers(1), integers(1)),
            Signed => return Ratio::new(integers(-100), integers(-60)),
            _ => {}
        }
        let density = if family == Sparse { 0.3 } else { 1.0 };
        let mut weight = || f64::from(random.random_bool(density)) * f64::exp(random.random_range(-spread..spread));
        let weights: Vec<f64> = (0..variables).map(|_| weight()).collect();
        let gains = weights
            .iter()
            .zip(&revenues)
            .map(|(weight, revenue)| weight * if family == Capture { 1.0 } else { *revenue });
        Ratio::new(Affine::dense(0.0, gains), Affine::dense(2.0, weights.iter().copied()))
            .with_weight(random.random_range(0.1..1.0))
    };
    let ratios: Vec<Ratio> = (0..count).map(|_| ratio()).collect();
    let sense = if family == Uniform && random.random() { Sense::Minimize } else { Sense::Maximize };
    let mut builder = Problem::builder(sense, variables).ratios(ratios);
    if random.random_bool(0.3) {
        let sizes = Constraint::dense((0..variables).map(|_| random.random_range(1.0..9.0)));
        builder = builder.constraint(if random.random() { sizes.at_most(20.0) } else { sizes.at_least(15.0) });
    }
    let size = random.random_range(2..=variables / 2);
    match random.random_range(0..4) {
        0 => builder,
        1 => builder.at_most(size),
        _ => builder.exactly(size),
    }
    .build()
    .expect("a valid problem")
}

/// A market on a map, whose relaxation opens most sites in part. Some have more customers than one run of single floats sums.
/// The sites' revenues are drawn from the range.
pub(super) fn market(seed: u64, revenues: RangeInclusive<f64>) -> Problem {
    let mut random = generator(seed);
    let (sites, customers) = match seed % 32 {
        0 => (MAX_AUDITED + 1, random.random_range(1025..1100)),
        1..8 => (random.random_range(8..=10), random.random_range(10..=30)),
        _ => (random.random_range(13..=15), random.random_range(20..=60)),
    };
    let (decay, rivals) = (random.random_range(1.0..4.0), random.random_range(-3.0..6.0_f64).exp());
    let places: Vec<[f64; 2]> = (0..sites).map(|_| random.random()).collect();
    let revenues: Vec<f64> = (0..sites).map(|_| random.random_range(revenues.clone())).collect();
    let mut builder = Problem::builder(Sense::Maximize, sites);
    for _ in 0..customers {
        let [x, y]: [f64; 2] = random.random();
        let pulls = || places.iter().map(|place| (place[0] - x).hypot(place[1] - y).powf(-decay));
        let earnings = pulls().zip(&revenues).map(|(pull, revenue)| pull * revenue);
        let ratio = Ratio::new(Affine::dense(0.0, earnings), Affine::dense(rivals, pulls()));
        builder = builder.ratio(ratio.with_weight(random.random_range(0.1..1.0)));
    }
    let (open, costs) = (random.random_range(3..=sites / 2), [(); 15].map(|()| random.random_range(0.5..1.5)));
    let rent = Affine::dense(0.0, costs[..sites].iter().map(|cost| -0.01 * cost * customers as f64));
    match random.random_range(0..4) {
        0 => builder.constraint(Constraint::dense(costs[..sites].iter().copied()).at_most(open as f64)),
        1 => builder.ratio(Ratio::new(rent, Affine::sparse(1.0, []))),
        2 => builder.exactly(open),
        _ => builder.at_most(open),
    }
    .build()
    .expect("a valid problem")
}

/// The best objective, times the sense's sign, in plain floats.
fn plain_optimum(problem: &Problem) -> Option<f64> {
    let table = |form: &Affine| {
        (0..problem.variables()).fold(vec![form.constant()], |mut sums, variable| {
            let (known, coefficient) = (sums.len(), form.coefficient(variable));
            sums.extend_from_within(..);
            sums[known..].iter_mut().for_each(|sum| *sum += coefficient);
            sums
        })
    };
    let start = |bits: u32| if problem.cardinality().contains(&(bits.count_ones() as usize)) { 0.0 } else { f64::NAN };
    let mut values: Vec<f64> = (0..1 << problem.variables()).map(start).collect();
    for ratio in problem.ratios().unwrap() {
        let weight = problem.sense().sign() * ratio.weight();
        for ((value, above), below) in values.iter_mut().zip(table(ratio.numerator())).zip(table(ratio.denominator())) {
            *value += if below > 0.0 { weight * above / below } else { f64::NAN };
        }
    }
    for constraint in problem.constraints() {
        let allowed = constraint.min().unwrap_or(f64::MIN)..=constraint.max().unwrap_or(f64::MAX);
        let broken = values.iter_mut().zip(table(constraint.coefficients())).filter(|(_, sum)| !allowed.contains(sum));
        broken.for_each(|(value, _)| *value = f64::NAN);
    }
    values.into_iter().filter(|value| !value.is_nan()).reduce(f64::max)
}

fn search(problem: &Problem, leader: Option<Technique>, audit: bool, budget: &Budget) -> Solution {
    let monitor = Arc::new(Monitor::new(problem, budget));
    let outcome = Solver::new(&monitor).parameters(Parameters { leader, audit, ..UNAIDED }).run();
    outcome.expect("valid settings").best(&monitor, "exact", 0)
}

/// Checks a whole search, and one that a time limit cuts short. Returns the nodes of the first, if `kind` led it.
fn check(problem: &Problem, optimum: Option<f64>, kind: Option<Technique>, seed: u64) -> u64 {
    let solution = search(problem, kind, problem.variables() <= MAX_AUDITED, &ample_budget());
    let Some(optimum) = optimum else {
        assert_eq!(solution.status(), Status::Infeasible, "seed {seed}");
        return 0;
    };
    assert_eq!(solution.status(), Status::Optimal, "seed {seed}, {kind:?}");
    let sign = problem.sense().sign();
    let found = sign * solution.objective().expect("an objective");
    assert!((found - optimum).abs() <= 1.001e-9 * optimum.abs(), "seed {seed}, {kind:?}: {found} against {optimum}");

    // Wherever the limit happens to fall, the bound must hold.
    let cut = search(problem, kind, false, &Budget::default().with_time_limit(Duration::from_micros(50 << (seed % 6))));
    let bound = cut.bound().map_or(f64::INFINITY, |bound| sign * bound);
    assert!(cut.status() != Status::Infeasible && bound >= optimum - 1e-12 * optimum.abs(), "seed {seed}, {kind:?}");

    let details: BTreeMap<_, _> = solution.details().collect();
    match (details["relaxation"], details["nodes"]) {
        (Detail::Text(name), &Detail::Count(nodes)) if kind.is_some_and(|kind| kind.name() == name) => nodes,
        _ => 0,
    }
}

#[test]
fn deep_trees_find_the_optimum_and_cut_ones_bound_it() {
    for_each_seed(400, |seed| {
        let problem = problem(seed);
        let optimum = plain_optimum(&problem);
        // The chords' tree grows exponentially with the number of ratios.
        let chords = (problem.ratios().unwrap().len() <= 12).then_some(Technique::Chords);
        let slower = chords.into_iter().chain((seed % 4 == 0).then_some(Technique::Cuts));
        for kind in [None, Some(Technique::Cone)].into_iter().chain(slower.map(Some)) {
            check(&problem, optimum, kind, seed);
        }
    });
}

#[test]
fn trees_of_sites_find_the_optimum_and_cut_ones_bound_it() {
    for_each_seed(200, |seed| {
        let problem = market(seed, 1.0..=1.0);
        check(&problem, plain_optimum(&problem), Some(Technique::Capture), seed);
    });
}

#[test]
fn trees_of_products_find_the_optimum_and_cut_ones_bound_it() {
    for_each_seed(100, |seed| {
        let problem = market(seed, [-0.5, 0.3, 0.9][seed as usize % 3]..=1.0);
        let optimum = plain_optimum(&problem);
        [Technique::Revenue, Technique::Cone]
            .into_iter()
            .for_each(|kind| _ = check(&problem, optimum, Some(kind), seed));
    });
}

/// Each customer sees three or four products, with pulls that may span many orders of magnitude.
fn sparse_market(seed: u64) -> Problem {
    let mut random = generator(seed);
    let (products, spread) = (random.random_range(MAX_AUDITED - 1..=16), [0.5_f64, 3.0, 10.0][seed as usize % 3]);
    let revenues: Vec<f64> = (0..products).map(|_| random.random_range(0.3..1.0)).collect();
    let mut builder = Problem::builder(Sense::Maximize, products);
    for _ in 0..random.random_range(8..40) {
        let count = random.random_range(3..=4);
        let seen = rand::seq::index::sample(&mut random, products, count);
        let pulls: Vec<_> = seen.iter().map(|own| (own, random.random_range(-spread..spread).exp())).collect();
        let earnings = Affine::sparse(0.0, pulls.iter().map(|&(own, pull)| (own, pull * revenues[own])));
        builder =
            builder.ratio(Ratio::new(earnings, Affine::sparse(0.5, pulls)).with_weight(random.random_range(0.1..1.0)));
    }
    let sizes = Constraint::dense((0..products).map(|_| random.random_range(0.5..1.5))).at_most(5.0);
    let builder = [builder.clone().at_most(products / 3), builder.clone().constraint(sizes), builder];
    builder[random.random_range(0..3)].clone().build().expect("a valid problem")
}

#[test]
fn trees_of_sparse_markets_find_the_optimum_and_cut_ones_bound_it() {
    let most_nodes = AtomicU64::new(0);
    for_each_seed(150, |seed| {
        let problem = sparse_market(seed);
        most_nodes
            .fetch_max(check(&problem, plain_optimum(&problem), Some(Technique::Revenue), seed), Ordering::Relaxed);
    });
    assert!(most_nodes.into_inner() > 20);
}

/// Stores that each offer one or two of a range, and like a few products far more than the others, so that no prices settle the
/// range. The range's variables come first. Also gives the optimum, from each store's best shelf under each range.
fn stores(seed: u64) -> (Problem, f64) {
    let mut random = generator(seed);
    let (products, stores) = (random.random_range(11..=13), random.random_range(35..=55));
    let (size, cost) = if random.random() { (products / 3, 0.0) } else { (products, 2.0) };
    let count = |first: usize| Constraint::sparse((first..first + products).map(|own| (own, 1.0)));
    let mut builder =
        Problem::builder(Sense::Maximize, products * (stores + 1)).constraint(count(0).at_most(size as f64));
    builder = builder.ratio(Ratio::linear(Affine::sparse(0.0, (0..products).map(|own| (own, -cost)))));
    let mut values: Vec<f64> = (0..1u32 << products).map(|range| -cost * f64::from(range.count_ones())).collect();
    for first in (1..=stores).map(|store| store * products) {
        let liked = rand::seq::index::sample(&mut random, products, 2).into_vec();
        let pulls: Vec<f64> = (0..products)
            .map(|own| random.random_range(0.9..1.1) * if liked.contains(&own) { 20.0 } else { 0.01 })
            .collect();
        let space = random.random_range(1..=2);
        let form = |constant| Affine::sparse(constant, (first..).zip(pulls.iter().copied()));
        let links = (0..products).map(|own| Constraint::sparse([(own, -1.0), (first + own, 1.0)]).at_most(0.0));
        builder = builder
            .ratio(Ratio::new(form(0.0), form(1.0)))
            .constraint(count(first).at_most(space as f64))
            .constraints(links);
        for (range, value) in values.iter_mut().enumerate() {
            let mut open: Vec<f64> = (0..products).filter(|own| range >> own & 1 == 1).map(|own| pulls[own]).collect();
            open.sort_by(|one, other| other.total_cmp(one));
            let pull: f64 = open.iter().take(space).sum();
            *value += pull / (1.0 + pull);
        }
    }
    let allowed = values.into_iter().enumerate().filter(|(range, _)| range.count_ones() as usize <= size);
    (builder.build().expect("a valid problem"), allowed.map(|(_, value)| value).fold(0.0, f64::max))
}

#[test]
fn trees_of_blocks_find_the_optimum_and_cut_ones_bound_it() {
    let most_nodes = AtomicU64::new(0);
    for_each_seed(20, |seed| {
        let (problem, optimum) = stores(seed);
        most_nodes.fetch_max(check(&problem, Some(optimum), Some(Technique::Blocks), seed), Ordering::Relaxed);
    });
    assert!(most_nodes.into_inner() > 10);
}
