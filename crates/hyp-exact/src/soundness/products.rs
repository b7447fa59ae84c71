//! Problems with products of variables, and problems whose rows make some variables follow others.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use hyp_core::{Affine, Constraint, DenominatorRule, Literal, Monitor, Problem, Ratio, Sense};
use hyp_structure::Presolved;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::problems::{self, generator};
use super::searches::{EARLY, assert_matches, search};
use super::{ample_budget, brute_force, feasible_selections, for_each_seed, merit, sides};
use crate::parameters::{Parameters, Technique};

/// The tree over products alone: with enumeration, and with only its bounds.
pub(super) const ALONE: Parameters = EARLY.without(Technique::Rows);
const BRANCHED: Parameters = ALONE.without(Technique::Enumeration);

/// The two forms take very short turns.
const IN_TURNS: Parameters =
    Parameters { first_turn: Duration::from_micros(30), ..EARLY.without(Technique::Enumeration) };

pub(super) fn check(problem: &Problem, seed: u64, configurations: &[Parameters]) {
    let (gap, keep) = [(1e-9, 1), (1e-9, 1), (0.0, 1), (0.05, 1), (1e-9, 4)][(seed % 5) as usize];
    let truth = brute_force(problem, keep, |_| true);
    for &parameters in configurations {
        assert_matches(
            problem,
            &search(problem, parameters, gap, keep),
            &truth,
            gap,
            &format!("seed {seed}, {parameters:?}"),
        );
    }
}

fn literals(random: &mut impl Rng, variables: usize, count: usize, plain_share: f64) -> Vec<Literal> {
    let chosen = rand::seq::index::sample(random, variables, count.min(variables));
    chosen.iter().map(|variable| Literal::new(variable, random.random_bool(plain_share))).collect()
}

pub(super) fn sparse(form: &Affine) -> Affine {
    Affine::sparse(form.constant(), form.terms())
}

/// Any of the small problems, whose last variables have become products of its first and of some new ones.
fn with_products(seed: u64) -> Problem {
    let (base, random) = (problems::problem(seed), &mut generator(!seed));
    let (kept, variables) = (random.random_range(0..=base.variables().min(3)), random.random_range(3..=8));
    let moved = |form: &Affine| {
        Affine::sparse(
            form.constant(),
            form.terms().map(|(old, value)| (if old < kept { old } else { old - kept + variables }, value)),
        )
    };
    let (most_factors, plain_share) = (random.random_range(2..=4), *[1.0, 0.7, 0.3].choose(random).expect("options"));
    let mut product = |_| {
        let count = random.random_range(0..=most_factors + 1).min(most_factors);
        literals(random, variables, count, plain_share)
    };
    let builder =
        base.rewritten(variables, base.constraints(), moved).products((kept..base.variables()).map(&mut product));
    let (fewest, most) = (random.random_range(0..=2), random.random_range(2..=2 * variables));
    let problem = builder.at_least(fewest).at_most(most).build().expect("the numbers are those of a problem");
    if random.random_bool(0.25) { sides::with_random_sides(&problem, random) } else { problem }
}

/// One or two ratios of dense polynomials. Those of the second degree get sums of squares.
fn dense(seed: u64, variables: usize, degree: usize) -> Problem {
    let random = &mut generator(seed);
    let plain_share = *[1.0, 1.0, 0.6].choose(random).expect("options");
    let products: Vec<_> =
        (0..4 * variables).map(|index| literals(random, variables, 2 + index % (degree - 1), plain_share)).collect();
    let (columns, step) =
        (variables + products.len(), *[1.0, 0.1, std::f64::consts::E, 1e20, 1e-20].choose(random).expect("options"));
    let mut form = |columns: usize, least: i32| {
        Affine::dense(
            step * f64::from(random.random_range(least..=9)),
            (0..columns).map(|_| step * f64::from(random.random_range(least..=9))),
        )
    };
    let count = Affine::dense(0.0, vec![1.0; variables]);
    let belows =
        [count.clone(), count, Affine::from_constant(1.0), form(variables, 0), form(columns, 0), form(columns, -3)];
    let aboves = [form(columns, -9), form(columns, -9), form(columns, 0)];
    let row = Constraint::sparse(form(columns, 0).terms()).at_most(step * 1.5 * columns as f64);
    let mut ratio = |index: usize| {
        let weight = *[1.0, 1.0, -0.3].choose(random).expect("options");
        Ratio::new(aboves[(seed as usize / 7 + index) % 3].clone(), belows.choose(random).expect("options").clone())
            .with_weight(weight)
    };
    let ratios: Vec<_> = (0..1 + usize::from(seed.is_multiple_of(3))).map(&mut ratio).collect();
    let fewest = random.random_range(0..=variables / 2);
    Problem::builder([Sense::Maximize, Sense::Minimize][random.random_range(0..2)], variables)
        .products(products)
        .ratios(ratios)
        .constraints(random.random_bool(0.2).then_some(row))
        .denominator_rule(if random.random_bool(0.8) { DenominatorRule::Positive } else { DenominatorRule::Nonzero })
        .at_least(fewest)
        .at_most(random.random_range(fewest..=variables + 3))
        .build()
        .expect("a valid problem")
}

/// `Σ weight · literal ≤ most`, times a factor.
pub(super) fn row(terms: impl IntoIterator<Item = (Literal, f64)>, most: f64, factor: f64) -> Constraint {
    let terms: Vec<_> = terms.into_iter().collect();
    let offset: f64 = terms.iter().filter(|term| !term.0.value()).map(|term| term.1).sum();
    let signed = terms
        .iter()
        .map(|&(literal, weight)| (literal.variable(), factor * if literal.value() { weight } else { -weight }));
    let (row, limit) = (Constraint::sparse(signed), factor * (most - offset));
    if factor > 0.0 { row.at_most(limit) } else { row.at_least(limit) }
}

/// Rows that tie a variable to earlier ones, in one of the usual styles or in none.
fn ties(variable: usize, random: &mut impl Rng) -> Vec<Constraint> {
    let (own, count) = (Literal::new(variable, random.random_bool(0.8)), random.random_range(1..=4));
    let (factors, scale) =
        (literals(random, variable, count, 0.8), *[1.0, 1.0, 0.1, -3.0].choose(random).expect("options"));
    let (length, ones) =
        (factors.len() as f64, |value: bool| factors.iter().map(move |&own| (if value { own } else { !own }, 1.0)));
    let needs = || factors.iter().map(|&factor| row([(own, 1.0), (!factor, 1.0)], 1.0, scale));
    let forces = || row(ones(true).chain([(!own, 1.0)]), length, scale);
    let bundle = || row(ones(false).chain([(own, length)]), length, scale);
    match (random.random_range(0..8), &factors[..]) {
        (0, _) => needs().chain([forces()]).collect(),
        (1, _) => vec![bundle(), forces()],
        (2, _) => vec![forces()],
        (3, _) => vec![bundle()],
        (4, &[one, other, ..]) => {
            [[one, !other, !own], [!one, other, !own]].map(|all| row(all.map(|own| (own, 1.0)), 2.0, scale)).into()
        }
        // Two followers that share a difference.
        (5, &[one, other, ..]) if one.variable().max(other.variable()) + 1 < variable => {
            let terms = [(one.variable(), 1.0), (other.variable(), -1.0), (variable - 1, -1.0), (variable, 1.0)];
            vec![Constraint::sparse(terms).exactly(0.0)]
        }
        (6, _) => {
            let terms: Vec<_> =
                factors.iter().chain([&own]).map(|&literal| (literal, random.random_range(0.5..2.0))).collect();
            vec![row(terms, 1.3 * length, scale)]
        }
        _ => needs().collect(),
    }
}

/// Any of the small problems, with rows that tie its last variables to earlier ones.
fn with_followers(seed: u64) -> Problem {
    let (base, random) = (problems::problem(seed), &mut generator(!seed));
    let (leaders, variables) = (random.random_range(2..=4), base.variables().max(6));
    let rows = base.constraints().iter().filter(|_| seed.is_multiple_of(4));
    let mut builder = base.rewritten(variables, rows, sparse);
    for variable in leaders..variables {
        builder = builder.constraints(ties(variable, random));
    }
    let count = Constraint::sparse((0..leaders).map(|leader| (leader, 1.0))).at_most(2.0);
    builder = builder.constraints(random.random_bool(0.5).then_some(count));
    let problem = builder.build().expect("the numbers are those of a problem");
    if random.random_bool(0.15) { sides::with_random_sides(&problem, random) } else { problem }
}

/// Customers who ignore a site if a better one is open, with a big M that is large enough under the count or too small.
fn screened(seed: u64) -> Problem {
    let random = &mut generator(seed);
    let (sites, count) = (random.random_range(4..=5), random.random_range(1..=3));
    let most = f64::from(if seed.is_multiple_of(3) { 1 } else { count });
    let mut builder = Problem::builder(Sense::Maximize, 3 * sites);
    for first in [sites, 2 * sites] {
        let pulls = Affine::sparse(0.0, (first..first + sites).map(|used| (used, random.random_range(0.1..3.0))));
        builder = builder
            .ratio(Ratio::new(pulls.clone(), pulls.with_constant(1.0)).with_weight(random.random_range(1.0..9.0)));
        for site in 0..sites {
            let hidden =
                (0..sites).filter(|&other| other != site && random.random_bool(0.4)).map(|other| (first + other, 1.0));
            builder = builder.constraint(Constraint::sparse(hidden.chain([(site, most)])).at_most(most));
            builder = builder.constraint(Constraint::sparse([(site, -1.0), (first + site, 1.0)]).at_most(0.0));
        }
    }
    builder
        .constraint(Constraint::sparse((0..sites).map(|site| (site, 1.0))).exactly(count.into()))
        .build()
        .expect("a valid problem")
}

/// Any of the small problems, whose last variables are options that need some of the first. Some rows force the nearest open one.
fn with_choices(seed: u64) -> Problem {
    let (base, random) = (problems::problem(seed), &mut generator(!seed));
    let (leaders, options) = (random.random_range(2..=4), random.random_range(3..=4));
    let (first, variables) = (leaders, base.variables().max(leaders + options * random.random_range(1..=2)).min(11));
    // Options that are in no denominator more often have an order.
    let is_kept = |form: &Affine, column: usize| column < first || seed.is_multiple_of(2) || form.constant() == 0.0;
    let thinned = |form: &Affine| Affine::sparse(form.constant(), form.terms().filter(|term| is_kept(form, term.0)));
    let mut builder = base.rewritten(variables, base.constraints().iter().filter(|_| seed.is_multiple_of(7)), thinned);
    for choice in Vec::from_iter(first..variables).chunks(options) {
        let (is_forced, mut gates) = (random.random_bool(0.3), literals(random, leaders, leaders, 0.9));
        gates.extend_from_within(..);
        for (place, (&option, &gate)) in choice.iter().zip(&gates).enumerate() {
            let farther = choice[place + 1..].iter().map(|&other| (other.into(), 1.0));
            builder = builder.constraint(row([(option.into(), 1.0), (!gate, 1.0)], 1.0, 1.0));
            builder = builder.constraints(is_forced.then(|| row(farther.chain([(gate, 1.0)]), 1.0, 1.0)));
        }
        let one = Constraint::sparse(choice.iter().map(|&option| (option, 1.0))).at_most(1.0);
        builder = builder.constraint(if random.random() { one.at_least(1.0) } else { one });
    }
    // A thinner denominator may let the objective pass the limit on magnitudes.
    builder.build().unwrap_or_else(|_| with_choices(seed + (1 << 40) + 1))
}

pub(super) fn with_any_followers(seed: u64) -> Problem {
    if seed % 5 < 3 { with_followers(seed / 5 * 3 + seed % 5) } else { with_choices(seed / 5 * 2 + seed % 5) }
}

#[test]
fn products_equal_brute_force() {
    for_each_seed(2000, |seed| {
        check(&with_products(seed), seed, &[ALONE, BRANCHED, EARLY.without(Technique::Products)])
    });
}

#[test]
fn followers_equal_brute_force() {
    for_each_seed(2000, |seed| check(&with_any_followers(seed), seed / 5, &[ALONE, IN_TURNS]));
}

#[test]
fn each_selection_has_an_image_over_the_leaders_that_is_as_good() {
    let (cases, found) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_each_seed(2000, |seed| {
        let (problem, may_choose) =
            (if seed % 50 == 0 { screened(seed) } else { with_any_followers(seed) }, seed % 3 != 1);
        cases.fetch_add(1, Ordering::Relaxed);
        let Some(leaders) = Presolved::over_leaders(&Monitor::new(&problem, &ample_budget()), may_choose) else {
            return;
        };
        found.fetch_add(1, Ordering::Relaxed);
        for choice in feasible_selections(&problem) {
            let image = leaders.project(choice.selected());
            let (own, restored) = (merit(&leaders.problem, &image), leaders.restore(&image));
            assert!(own >= merit(&problem, choice.selected()), "seed {seed}");
            assert!(may_choose || restored == choice.selected(), "seed {seed}");
            assert!(problem.evaluate(&restored).is_err() || merit(&problem, &restored) == own, "seed {seed}");
        }
    });
    assert!(3 * found.into_inner() > cases.into_inner());
}

#[test]
fn trees_over_products_equal_brute_force() {
    for_each_seed(200, |seed| {
        check(&dense(seed, 9, 2), seed, &[BRANCHED, BRANCHED.without(Technique::Squares)]);
        check(&screened(seed), seed, &[BRANCHED, IN_TURNS]);
        // Fourteen variables need more than one table.
        if seed % 8 == 0 {
            check(&dense(seed, 14, 4), seed, &[Parameters { product_leaves: f64::INFINITY, ..ALONE }]);
        }
    });
}
