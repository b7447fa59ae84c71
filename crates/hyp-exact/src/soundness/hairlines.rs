//! Rows that the optimum breaks by so little that rounding them outwards hides it.
//!
//! A rule that keeps one of several selections for being no worse must not keep one that only the rounded rows allow.

use hyp_core::{Affine, Constraint, Literal, Problem, Ratio, Sense, Status};
use rand::Rng;

use super::problems::generator;
use super::products::{ALONE, check, row, sparse, with_any_followers};
use super::searches::{EARLY, UNAIDED, search};
use super::{feasible_selections, for_each_seed, problems, rewrites, structures};
use crate::parameters::Parameters;

/// With one more row, which is broken only where up to three variables all have the values of an optimum.
fn with_hairline(base: &Problem, seed: u64) -> Problem {
    let (random, sign, variables) = (&mut generator(seed), base.sense().sign(), base.variables());
    let feasible = feasible_selections(base);
    let best = feasible.iter().max_by(|one, other| (sign * one.objective()).total_cmp(&(sign * other.objective())));
    let is_selected = |variable| best.is_some_and(|best| best.selected().contains(&variable));
    let count = random.random_range(1..=3).min(variables);
    let chosen = rand::seq::index::sample(random, variables, count);
    let terms: Vec<_> =
        chosen.iter().map(|own| (Literal::new(own, is_selected(own)), random.random_range(0.1..2.0))).collect();
    let total: f64 = terms.iter().map(|term| term.1).sum();
    let hairline = row(terms, total * (1.0 - f64::from(random.random_range(0..16)) * f64::EPSILON), 1.0);
    let builder = base.rewritten(variables, base.constraints(), sparse).constraints(base.cardinality_rows());
    builder.constraint(hairline).build().expect("the numbers are those of a problem")
}

#[test]
fn a_follower_does_not_take_a_value_that_breaks_a_row_by_a_hair() {
    let problem = Problem::builder(Sense::Maximize, 4)
        .ratio(Ratio::new(Affine::dense(1.0, [1.0, 1.0, 5.0, 2.0]), Affine::from_constant(1.0)))
        .constraints(
            [(2, 0), (2, 1), (3, 0), (3, 1)]
                .map(|(own, needed)| Constraint::sparse([(own, 1.0), (needed, -1.0)]).at_most(0.0)),
        )
        .constraint(Constraint::sparse([(2, 0.3)]).at_most(0.299_999_999_999_999_7))
        .build()
        .expect("a valid problem");
    let solutions = search(&problem, Parameters::DEFAULT, 1e-9, 1);
    assert_eq!((solutions[0].status(), solutions[0].selected()), (Status::Optimal, Some(&[0, 1, 3][..])));
}

#[test]
fn hairlines_equal_brute_force() {
    for_each_seed(2000, |seed| {
        let (base, parameters) = match seed % 3 {
            0 => (problems::problem(seed / 3), UNAIDED),
            1 => (rewrites::problem(seed / 3), EARLY),
            _ => (with_any_followers(seed / 3), ALONE),
        };
        check(&with_hairline(&base, seed), seed / 15, &[parameters]);
    });
}

#[test]
fn trees_with_hairlines_equal_brute_force() {
    for_each_seed(100, |seed| check(&with_hairline(&structures::problem(seed), seed), seed, &[UNAIDED]));
}
