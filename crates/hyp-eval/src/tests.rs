//! Every kernel, on every instruction set of this machine, against exact evaluation after long sequences of moves.

use hyp_core::{Affine, Constraint, DenominatorRule, Objective, Problem, Ratio, RatioConstraint, RatioSum, Sense};
use hyp_simd::instruction_sets;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::profile::{Extent, Include};
use crate::sum::Sum;
use crate::{Mask, Model, Score, Scores, Selection};

/// Seeds cycle through positive, signed, extreme and decimal data without constants, both dense and sparse.
fn problem(seed: u64) -> Problem {
    let rng = &mut Random::seed_from_u64(seed);
    let variables = rng.random_range(2..28);
    let width = if seed % 8 < 4 { variables } else { 2 };
    let ratio = |rng: &mut Random| {
        let members = rand::seq::index::sample(rng, variables, width).into_vec();
        let mut draw = || match seed % 4 {
            0 => rng.random_range(1.0..100.0),
            1 => f64::from(rng.random_range(-4..=8)),
            2 => 10_f64.powf(rng.random_range(-177.0..34.0)),
            _ => f64::from(rng.random_range(1..30)) / 10.0,
        };
        let b: Vec<_> = members.iter().map(|&variable| (variable, draw())).collect();
        let a: Vec<_> =
            b.iter().map(|&(variable, b)| (variable, if seed % 4 == 2 { 3.0 * b } else { draw() })).collect();
        let constant = if seed % 4 == 3 { 0.0 } else { 1.0 };
        Ratio::new(Affine::sparse(constant, a), Affine::sparse(constant, b)).with_weight(rng.random_range(-1.0..2.0))
    };
    let ratios: Vec<_> = (0..rng.random_range(1..12)).map(|_| ratio(rng)).collect();
    let row = Constraint::dense((0..variables).map(|_| f64::from(rng.random_range(-2..9)) / 10.0));
    let sum = |rng: &mut Random| RatioSum::new((0..rng.random_range(1..4)).map(|_| ratio(rng)).collect::<Vec<_>>());
    let objective = match seed % 3 {
        0 => Objective::worst_of([RatioSum::new(ratios), sum(rng), sum(rng)]),
        _ => RatioSum::new(ratios).into(),
    };
    let limits = if seed % 5 < 2 && seed % 4 != 2 { 1 + seed / 5 % 3 } else { 0 };
    let limited: Vec<_> = (0..limits).map(|_| RatioConstraint::from(sum(rng)).at_least(0.123).at_most(2.345)).collect();
    Problem::builder([Sense::Maximize, Sense::Minimize][rng.random_range(0..2)], variables)
        .objective(objective)
        .ratio_constraints(limited)
        .constraints(rng.random_bool(0.5).then(|| row.at_least(0.0).at_most((variables / 4) as f64)))
        .denominator_rule([DenominatorRule::Positive, DenominatorRule::Nonzero][rng.random_range(0..2)])
        .build()
        .unwrap()
}

fn flipped(selection: &Selection, flips: &[usize]) -> Vec<usize> {
    (0..selection.model().variables()).filter(|i| selection.contains(*i) != flips.contains(i)).collect()
}

#[track_caller]
fn assert_exact(problem: &Problem, selected: &[usize], scores: &[Score]) {
    let exact = problem.evaluate_exact(selected).map(|objective| problem.sense().sign() * objective.to_f64());
    for score in scores {
        assert_eq!(score.penalty.abs() < 1e-9, exact.is_ok(), "{score:?} at {selected:?}: {exact:?}");
        if let Ok(exact) = exact {
            assert!((score.value - exact).abs() <= 1e-10 * (1.0 + exact.abs()), "{score:?} is not {exact}");
        }
    }
}

fn wander(selection: &mut Selection, moves: usize, rng: &mut Random) {
    (0..moves).for_each(|_| selection.flip(rng.random_range(0..selection.model().variables())));
}

fn assert_neighbourhoods(problem: &Problem, selection: &Selection) {
    let models: Vec<_> =
        instruction_sets().into_iter().map(|arch| Model { arch, ..selection.model().clone() }).collect();
    let drops: Vec<usize> = selection.selected().iter().copied().take(2).collect();
    let score_all = |model| {
        let (selection, mut flips) = (selection.on(model), Scores::new(model));
        let mut swaps = vec![flips.clone(); 2];
        selection.score_flips(&mut flips);
        selection.score_swaps(&drops, &flips, &mut swaps);
        (flips, swaps)
    };
    let scored: Vec<_> = models.iter().map(score_all).collect();
    for i in (0..problem.variables()).step_by(problem.variables().div_ceil(30)) {
        let flips: Vec<_> = scored.iter().map(|(flips, _)| flips.get(i)).chain([selection.score_flip(i)]).collect();
        assert_exact(problem, &flipped(selection, &[i]), &flips);
        for (k, &out) in drops.iter().enumerate().filter(|_| !selection.contains(i)) {
            let swaps: Vec<_> = scored.iter().map(|(_, s)| s[k].get(i)).chain([selection.score_swap(out, i)]).collect();
            assert_exact(problem, &flipped(selection, &[out, i]), &swaps);
        }
    }
}

#[test]
fn scores_are_exact_across_blocks_of_ratios() {
    for low in [1, -20] {
        let rng = &mut Random::seed_from_u64(0);
        let mut affine = || Affine::dense(50.0, (0..1500).map(|_| f64::from(rng.random_range(low..100))));
        let ratios = (0..31).map(|_| Ratio::new(affine(), affine()));
        let problem = Problem::builder(Sense::Minimize, 1500).ratios(ratios).build().unwrap();
        let model = Model::new(&problem);
        let mut selection = Selection::new(&model);
        wander(&mut selection, 9, rng);
        assert_neighbourhoods(&problem, &selection);
    }
}

#[test]
fn scores_are_exact_after_long_move_sequences() {
    for seed in 0..96 {
        let (problem, rng) = (problem(seed), &mut Random::seed_from_u64(seed));
        let model = Model::new(&problem);
        let mut selection = Selection::new(&model);
        for moves in [0, 1, 20_000] {
            wander(&mut selection, moves, rng);
            assert_exact(&problem, selection.selected(), &[selection.score()]);
            assert_eq!(selection.violation() == 0.0, problem.evaluate(selection.selected()).is_ok());
            assert_neighbourhoods(&problem, &selection);
        }
    }
}

#[test]
fn the_test_problems_reach_every_kernel() {
    let kind = |model: Model| (model.is_sparse(), model.ratios.profile.can_pair, model.ratios.profile.can_subtract);
    let kinds: std::collections::BTreeSet<_> = (0..96).map(|seed| kind(Model::new(&problem(seed)))).collect();
    assert_eq!(kinds.len(), 8);
}

#[test]
fn the_best_move_is_the_best_that_the_mask_allows() {
    for (seed, arch) in (0..64).zip(instruction_sets().into_iter().cycle()) {
        let (model, rng) = (Model { arch, ..Model::new(&problem(seed)) }, &mut Random::seed_from_u64(seed));
        let (mut selection, mut flips, mut mask) = (Selection::new(&model), Scores::new(&model), Mask::new(&model));
        wander(&mut selection, 50, rng);
        selection.score_flips(&mut flips);
        let allowed: Vec<usize> = (0..model.variables()).filter(|_| rng.random_bool(0.7)).collect();
        allowed.iter().for_each(|&variable| mask.allow(variable, 0.0));
        for (found, limit) in [(flips.best(&mask, f64::MIN), f64::MAX), (flips.best_feasible(&mask, f64::MIN), 1e-9)] {
            let scores = allowed.iter().map(|&variable| flips.get(variable)).filter(|score| score.penalty < limit);
            assert_eq!(
                found.map(|(variable, _)| flips.get(variable).merit()),
                scores.map(Score::merit).reduce(f64::max)
            );
            assert!(found.is_none_or(|(variable, _)| allowed.contains(&variable)));
        }
        assert_eq!(flips.best(&mask, f64::MAX), None);
    }
}

#[test]
fn a_restriction_changes_as_the_whole_does() {
    for seed in 0..64 {
        let (model, rng) = (Model::new(&problem(seed)), &mut Random::seed_from_u64(seed));
        let mut whole = Selection::new(&model);
        wander(&mut whole, 100, rng);
        let free = rand::seq::index::sample(rng, model.variables(), model.variables() / 2).into_vec();
        let restricted = whole.restrict(&free);
        let mut part = Selection::new(&restricted);
        (0..free.len()).filter(|&place| whole.contains(free[place])).for_each(|place| part.flip(place));
        let offset = whole.score().value - part.score().value;
        for place in (0..30).map(|_| rng.random_range(0..free.len())) {
            part.flip(place);
            whole.flip(free[place]);
            assert!((whole.score().value - part.score().value - offset).abs() < 1e-9, "seed {seed}");
            assert!(part.violation() == 0.0 || whole.violation() > 0.0, "seed {seed}");
        }
    }
}

#[test]
fn a_weighted_numerator_may_pass_the_range_of_doubles() {
    let ratio = Ratio::new(Affine::dense(0.0, [1e200, 3e200]), Affine::dense(1e200, [0.0, 1e200])).with_weight(1e150);
    let model = Model::new(&Problem::builder(Sense::Maximize, 2).ratio(ratio).build().unwrap());
    assert!((Selection::new(&model).score_flip(1).value / 1.5e150 - 1.0).abs() < 1e-12);
}

#[test]
fn rows_are_measured_alike_by_vector_and_by_term() {
    let terms: Vec<f64> = (0..24).map(|i| f64::from(i * 7 % 11 - 4) / 4.0).collect();
    let mut expected = Extent::new(-3.0);
    terms.iter().for_each(|&term| expected.include(term));
    for arch in instruction_sets() {
        let mut extent = Extent::new(-3.0);
        arch.dispatch(Include(&mut extent, &terms));
        assert_eq!(extent, expected);
    }
}

#[test]
fn only_rounded_sums_are_rebuilt() {
    let total = |terms: &[f64]| terms.iter().fold(Sum::default(), |sum, &term| sum.plus(term));
    assert!(!total(&[3.0, 4.0, -7.0]).is_noisy());
    assert!(total(&[0.1, 0.2, -0.3]).is_noisy());
    assert!(total(&[1.0, 1e34, -1e34]).is_noisy());
    assert!(total(&[1e34, 1.0, -1e34]).is_noisy());
}

#[test]
fn the_copy_stops_when_told() {
    let ratios = (0..4).map(|_| Ratio::new(Affine::dense(0.0, vec![1.0; 50_000]), Affine::from_constant(1.0)));
    let problem = Problem::builder(Sense::Maximize, 50_000).ratios(ratios).build().unwrap();
    assert!(Model::new_until(&problem, || true).is_none());
}

impl Selection<'_> {
    /// The same running sums on a copy of the model.
    fn on<'m>(&self, model: &'m Model) -> Selection<'m> {
        let mut copy = Selection::new(model);
        self.selected.iter().for_each(|&variable| copy.flip(variable));
        (copy.fractions, copy.sums, copy.terms) = (self.fractions.clone(), self.sums.clone(), self.terms.clone());
        copy
    }
}
