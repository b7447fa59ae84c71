//! Each fact against all selections of seeded small problems, and that the usual ways to write a rule are recognised.

use hyp_core::{Affine, Constraint, Problem, Ratio, Sense};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Link, Structure};

fn row(terms: &[(usize, f64)]) -> Constraint {
    Constraint::sparse(terms.iter().copied())
}

fn structure(variables: usize, constraints: impl IntoIterator<Item = Constraint>) -> Structure {
    Structure::of(&Problem::builder(Sense::Maximize, variables).constraints(constraints).build().unwrap())
}

fn constraint(random: &mut impl Rng, variables: usize) -> Constraint {
    let (size, step) =
        (random.random_range(2..=4), *[1.0, 1.0, 0.1, 1.2, 1.0 / 3.0, -1.0, 1e-9].choose(random).unwrap());
    let members = rand::seq::index::sample(random, variables, size);
    let mut multiple = || f64::from(*[1, 1, 1, 1, -1, -1, 2, -3].choose(random).unwrap());
    let own = Constraint::sparse(members.iter().map(|variable| (variable, step * multiple())).collect::<Vec<_>>());
    let limit = step * *[0.0, 0.0, 1.0, 1.0, 1.0 - 1e-9, 1.0 - 9e-16, 1.5, 2.0].choose(random).unwrap();
    match random.random_range(0..8) {
        0 => own.exactly(limit),
        1 => own.at_least(limit),
        _ => own.at_most(limit),
    }
}

#[test]
fn every_fact_holds_for_every_feasible_selection() {
    let (mut groups, mut links) = (0, 0);
    for seed in 0..6000 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let variables = random.random_range(4..=7);
        let mut constraints: Vec<_> = (0..random.random_range(1..=6)).map(|_| constraint(random, variables)).collect();
        constraints.extend((seed % 3 == 0).then(|| row(&[(0, 2.0), (1, -1.0)]).at_most(1.0)));
        constraints.extend((seed % 3 == 0).then(|| row(&[(0, 1.0), (2, -1.0)]).at_most(0.0)));
        constraints.extend((seed % 6 == 0).then(|| row(&[(0, -1.0), (1, 1.0), (2, 1.0)]).at_most(1.0)));
        let problem = Problem::builder(Sense::Maximize, variables).constraints(constraints).build().unwrap();
        let found = Structure::of(&problem);
        (groups, links) = (groups + found.groups.len(), links + found.links.len());
        for bits in 0..1u32 << variables {
            let has = |variable: usize| bits >> variable & 1 == 1;
            let selected: Vec<usize> = (0..variables).filter(|&variable| has(variable)).collect();
            if problem.evaluate(&selected).is_err() {
                continue;
            }
            assert!(found.counts.contains(&selected.len()), "seed {seed}");
            for row in &found.rows {
                let sum: f64 = row.coefficients.iter().filter(|term| has(term.0)).map(|term| term.1).sum();
                assert!((row.lower..=row.upper).contains(&sum), "seed {seed}");
            }
            assert!(
                found.groups.iter().all(|own| own.options.iter().filter(|&&option| has(option)).count() <= 1),
                "seed {seed}"
            );
            assert!(found.links.iter().all(|link| !has(link.follower) || has(link.leader)), "seed {seed}");
        }
    }
    assert!(groups > 100 && links > 100, "{groups}, {links}");
}

#[test]
fn a_budget_implies_a_count_and_decimals_a_grid() {
    assert_eq!(structure(4, [Constraint::dense([3.0, 9.0, 4.0, 5.0]).at_most(11.0)]).counts, 0..=2);
    let odd = structure(3, [Constraint::dense([1.2, 2.4, 3.6]).exactly(3.0)]);
    assert!(odd.rows[0].lower > odd.rows[0].upper);
}

#[test]
fn a_triangle_of_exclusions_is_one_group() {
    let found =
        structure(3, [[0, 1], [1, 2], [0, 2]].map(|[one, other]| row(&[(one, 1.0), (other, 1.0)]).at_most(1.0)));
    assert_eq!((found.groups.len(), found.groups[0].options.len()), (1, 3));
}

#[test]
fn a_bundled_link_is_taken_apart_and_ties_blocks() {
    let share = |variables: [usize; 2]| {
        let terms = variables.map(|variable| (variable, 1.0));
        Ratio::new(Affine::sparse(0.0, terms), Affine::sparse(1.0, terms))
    };
    let opens = |leader: usize| row(&[(leader, -2.0), (leader + 2, 1.0), (leader + 4, 1.0)]).at_most(0.0);
    let builder = Problem::builder(Sense::Maximize, 6).ratios([share([2, 3]), share([4, 5])]);
    let found = Structure::of(&builder.constraints([opens(0), opens(1)]).build().unwrap());
    assert_eq!(found.links, [2, 3, 4, 5].map(|follower| Link { follower, leader: follower % 2 }));
    let blocks = found.blocks.unwrap();
    assert_eq!((blocks.leading.variables.to_vec(), blocks.following.len()), (vec![0, 1], 2));
}
