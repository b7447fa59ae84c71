//! Problems written in roundabout ways, which presolve undoes and maps back, and problems that fall into parts.

use std::sync::atomic::{AtomicUsize, Ordering};

use hyp_core::{Affine, Constraint, Monitor, Objective, Problem, Ratio, RatioConstraint, RatioSum, Sense};
use hyp_structure::{Penalties, Presolved};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::problems::{self, generator};
use super::searches::{ALL, UNAIDED, assert_matches, search};
use super::{ample_budget, brute_force, exactly, feasible_selections, for_each_seed, sides};
use crate::parameters::Parameters;

/// Each variable's spellings: a variable of the new problem, and whether that is its opposite.
struct Spellings(Vec<Vec<(usize, bool)>>);

impl Spellings {
    /// A coefficient may be shared between two spellings. Sums round as they would in a user's program.
    fn form(&self, old: &Affine, random: &mut impl Rng) -> Affine {
        let (mut constant, mut terms) = (old.constant(), Vec::new());
        for (variable, value) in old.terms() {
            let count = random.random_range(1..=2);
            let chosen: Vec<_> = self.0[variable].choose_multiple(random, count).collect();
            for (&&(new, is_opposite), share) in chosen.iter().zip(if chosen.len() > 1 { [0.3, 0.7] } else { [1.0; 2] })
            {
                constant += if is_opposite { share * value } else { 0.0 };
                terms.push((new, if is_opposite { -share * value } else { share * value }));
            }
        }
        Affine::sparse(constant, terms)
    }

    fn sum(&self, old: &RatioSum, random: &mut impl Rng) -> RatioSum {
        RatioSum::new(old.ratios().iter().map(|ratio| {
            let (above, below) = (self.form(ratio.numerator(), random), self.form(ratio.denominator(), random));
            Ratio::new(above, below).with_weight(ratio.weight())
        }))
    }

    fn row(&self, old: &Constraint, random: &mut impl Rng) -> Constraint {
        let form = self.form(old.coefficients(), random);
        old.sides().fold(Constraint::sparse(form.terms()), |new, (sign, limit)| match sign > 0.0 {
            true => new.at_least(limit - form.constant()),
            false => new.at_most(limit - form.constant()),
        })
    }
}

/// The rows that make one variable equal to another or to its opposite, in one of several styles.
fn tie(one: usize, other: usize, is_opposite: bool, random: &mut impl Rng) -> Vec<Constraint> {
    let factor = [1.0, 1.0, 0.1, -3.0][random.random_range(0..4)];
    let row = Constraint::sparse([(one, factor), (other, if is_opposite { factor } else { -factor })]);
    let value = if is_opposite { factor } else { 0.0 };
    if random.random() { vec![row.exactly(value)] } else { vec![row.clone().at_least(value), row.at_most(value)] }
}

/// `None` where the widest ranges could overflow.
fn rewritten(base: &Problem, random: &mut impl Rng) -> Option<Problem> {
    let (old, turning) = (base.variables(), [0.0, 0.3, 1.0][random.random_range(0..3)]);
    let mut spellings = Spellings((0..old).map(|own| vec![(own, random.random_bool(turning))]).collect());
    let (mut rows, mut variables) = (Vec::new(), old);
    for _ in 0..random.random_range(0..=old.min(3)) {
        let (own, is_opposite) = (&mut spellings.0[random.random_range(0..old)], random.random());
        let &(original, is_turned) = own.choose(random)?;
        rows.extend(tie(original, variables, is_opposite, random));
        own.push((variables, is_turned != is_opposite));
        variables += 1;
    }
    if old > 0 && random.random_bool(0.3) {
        rows.push(
            Constraint::sparse([(random.random_range(0..variables), 1.0)]).exactly(f64::from(random.random_bool(0.5))),
        );
    }
    rows.push(Constraint::dense((0..variables).map(|_| random.random_range(0.0..2.0))).at_most(1.2 * old as f64));
    rows.extend(base.constraints().iter().map(|row| spellings.row(row, random)));

    // The count becomes a row, perhaps with a slack that has a penalty. Constants that cancel may join the objective.
    let (fewest, most) = base.cardinality().into_inner();
    let count = Constraint::dense(vec![1.0; old]).at_least(fewest as f64).at_most(most as f64);
    let count = spellings.row(&count, random);
    let (slack, mut extras) = (random.random_bool(0.4).then_some((variables, -1.0)), Vec::new());
    let soft = Constraint::sparse(count.coefficients().terms().chain(slack));
    let mut rows: Vec<_> = rows.iter().map(sparse).chain([soft.at_least(count.min()?).at_most(count.max()?)]).collect();
    rows.rotate_right(1);
    let penalty = -base.sense().sign() * [10.0, 1e4, 1e9, 1e30].choose(random)?;
    extras.extend(slack.map(|(own, _)| Ratio::linear(Affine::sparse(0.0, [(own, penalty)]))));
    if random.random_bool(0.2) {
        let below = Affine::sparse(3.0, (0..old).map(|own| (own, random.random_range(0.0..1e-3))));
        let above = Affine::sparse(1e9, below.terms().map(|(own, value)| (own, 1e9 / 3.0 * value)));
        extras.extend([Ratio::new(above, below), Ratio::linear(Affine::from_constant(-1e9 / 3.0))]);
    }

    let sum = |own: &RatioSum| RatioSum::new(spellings.sum(own, random).ratios().iter().chain(&extras).cloned());
    let mut sums: Vec<RatioSum> = base.objective().sums().iter().map(sum).collect();
    let objective = if base.scenarios().is_empty() { sums.pop()?.into() } else { Objective::worst_of(sums) };
    let limits = base.ratio_constraints().iter().map(|own| {
        let new = RatioConstraint::from(spellings.sum(own.sum(), random));
        own.sides().fold(new, |new, (sign, limit)| if sign > 0.0 { new.at_least(limit) } else { new.at_most(limit) })
    });
    let builder =
        Problem::builder(base.sense(), variables + slack.iter().len()).denominator_rule(base.denominator_rule());
    builder.objective(objective).constraints(rows).ratio_constraints(limits).build().ok()
}

fn sparse(row: &Constraint) -> Constraint {
    let new = Constraint::sparse(row.coefficients().terms());
    row.sides().fold(new, |new, (sign, limit)| if sign > 0.0 { new.at_least(limit) } else { new.at_most(limit) })
}

/// Every third has limits on ratios or a worst case.
pub(super) fn problem(seed: u64) -> Problem {
    let draw = |attempt: u64| {
        let (base, random) = (problems::problem(seed ^ attempt << 40), &mut generator(!seed ^ attempt));
        (base.variables() <= 8).then_some(())?;
        rewritten(&if seed.is_multiple_of(3) { sides::with_random_sides(&base, random) } else { base }, random)
    };
    (0..).find_map(draw).expect("some draw is valid")
}

#[test]
fn each_feasible_selection_has_a_feasible_image_within_the_error() {
    let [changed, rounded, penalised] = [(); 3].map(|()| AtomicUsize::new(0));
    for_each_seed(2000, |seed| {
        let problem = problem(seed);
        let (feasible, sign) = (feasible_selections(&problem), exactly(problem.sense().sign()));
        let incumbent = feasible.choose(&mut generator(seed));
        let fixings = Penalties::of(&problem).fixings(incumbent.map(|own| own.objective()));
        let presolved = Presolved::of(&Monitor::new(&problem, &ample_budget()), &fixings, seed % 4 != 0);
        assert!(seed % 4 != 0 || presolved.error == 0.0, "seed {seed}");

        let images = feasible_selections(&presolved.problem);
        let mut images: Vec<_> = images.iter().map(|own| (presolved.restore(own.selected()), own.selected())).collect();
        images.sort();
        let value = |selected: &[usize]| problem.evaluate_exact(selected).expect("feasible");
        for selected in feasible.iter().map(|own| own.selected()) {
            let Ok(index) = images.binary_search_by(|own| own.0[..].cmp(selected)) else {
                let incumbent = incumbent.filter(|_| !fixings.is_empty()).expect("only a penalty drops selections");
                assert!(
                    &value(selected) * &sign < &value(incumbent.selected()) * &sign,
                    "seed {seed}: {selected:?} is lost"
                );
                continue;
            };
            let difference = &value(selected) - &presolved.problem.evaluate_exact(images[index].1).expect("feasible");
            assert!((-&difference).max(difference) <= exactly(presolved.error), "seed {seed}: {selected:?}");
        }
        let facts = [presolved.problem.variables() < problem.variables(), presolved.error > 0.0, !fixings.is_empty()];
        [&changed, &rounded, &penalised]
            .into_iter()
            .zip(facts)
            .for_each(|(count, fact)| _ = count.fetch_add(fact.into(), Ordering::Relaxed));
    });
    assert!([changed, rounded, penalised].into_iter().all(|count| count.into_inner() > 0));
}

fn check(problem: &Problem, seed: u64, configurations: &[Parameters]) {
    let (gap, keep) = [(1e-9, 1), (1e-9, 1), (0.0, 1), (0.05, 1), (1e-9, 4)][(seed % 5) as usize];
    let truth = brute_force(problem, keep, |_| true);
    for &parameters in configurations {
        let case = format!("seed {seed}, gap {gap}, {parameters:?}");
        assert_matches(problem, &search(problem, parameters, gap, keep), &truth, gap, &case);
    }
}

#[test]
fn rewritten_problems_equal_brute_force() {
    for_each_seed(2000, |seed| check(&problem(seed), seed, &[ALL, UNAIDED]));
}

#[test]
fn trees_of_parts_under_a_count_equal_brute_force() {
    for_each_seed(300, |seed| {
        let (random, size) = (&mut generator(!seed), 3 + seed as usize % 2);
        let draw = |attempt: u64| {
            let part = |index: usize| {
                let shifted = move |form: &Affine| {
                    Affine::sparse(form.constant(), form.terms().map(|(own, value)| (3 * own + index, value)))
                };
                let ratios = problems::ratios(seed ^ attempt << 40 ^ (index as u64) << 32, size).into_iter();
                ratios.map(move |own| {
                    Ratio::new(shifted(own.numerator()), shifted(own.denominator())).with_weight(own.weight())
                })
            };
            let (most, sense) =
                (random.random_range(1..3 * size), if random.random() { Sense::Maximize } else { Sense::Minimize });
            let fixed = random.random_bool(0.3).then(|| Constraint::sparse([(0, 1.0)]).at_least(1.0));
            let builder = Problem::builder(sense, 3 * size).ratios((0..3).flat_map(part)).constraints(fixed);
            builder.at_least(random.random_range(0..=most)).at_most(most).build().ok()
        };
        let problem = (0..).find_map(draw).expect("some draw is valid");
        check(&problem, seed, &[UNAIDED, UNAIDED.without(crate::Technique::Presolve)]);
    });
}
