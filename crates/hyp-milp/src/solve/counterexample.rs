//! A short search, independent of HiGHS, for a selection that disproves its claim.

use hyp_core::{Choice, Problem};
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The coefficients that each of the two phases may read, a few milliseconds' worth.
const WORK: usize = 1_000_000;

/// The best feasible selection found that is not excluded: first next to `centre`, which is ascending, and then by
/// descents from random starts.
pub(super) fn search(problem: &Problem, centre: &[usize], excluded: &[Vec<usize>]) -> Option<Choice> {
    let in_constraints: usize = problem.constraints().iter().map(|row| row.coefficients().terms().count()).sum();
    let trials = WORK / (1 + problem.variables() + problem.all_ratios().count() + problem.nonzeros() + in_constraints);
    let near = neighbours(problem, centre).take(trials).filter_map(|selected| problem.evaluate(&selected).ok());
    near.chain(descents(problem, trials.min(problem.variables().saturating_pow(2).saturating_mul(8))))
        .filter(|choice| !excluded.iter().any(|selected| selected == choice.selected()))
        .reduce(|best, other| if problem.sense().prefers(other.objective(), best.objective()) { other } else { best })
}

/// The selections of an allowed size that lie one flip or one swap from `centre`.
fn neighbours<'a>(problem: &'a Problem, centre: &'a [usize]) -> impl Iterator<Item = Vec<usize>> + 'a {
    let outside = || (0..problem.variables()).filter(|variable| centre.binary_search(variable).is_err());
    let allows = |count: usize| problem.cardinality().contains(&count);
    let drops = centre.iter().filter(move |_| allows(centre.len() - 1)).map(|&leaving| (Some(leaving), None));
    let additions = outside().filter(move |_| allows(centre.len() + 1)).map(|entering| (None, Some(entering)));
    let swaps = centre.iter().flat_map(move |&leaving| outside().map(move |entering| (Some(leaving), Some(entering))));
    drops.chain(additions).chain(swaps).map(|(leaving, entering)| moved(centre, leaving, entering))
}

/// Each improvement of some random descents. While its selection is infeasible, a descent takes any move.
fn descents(problem: &Problem, trials: usize) -> Vec<Choice> {
    let (variables, mut random) = (problem.variables(), Xoshiro256PlusPlus::seed_from_u64(0));
    let (mut current, mut value, mut patience) = (Vec::new(), None, 0);
    let mut improvements = Vec::new();
    for _ in 0..if problem.cardinality().is_empty() { 0 } else { trials } {
        if patience == 0 {
            let count = random.random_range(problem.cardinality());
            (current, value, patience) = (sample(&mut random, variables, count).into_vec(), None, 4 * variables);
        }
        patience -= 1;
        let entering = Some(random.random_range(0..variables)).filter(|variable| !current.contains(variable));
        let leaving = current.get(random.random_range(0..=current.len() * 3 / 2)).copied();
        let trial = moved(&current, leaving, entering);
        match problem.evaluate(&trial) {
            Ok(choice) if value.is_none_or(|value| problem.sense().prefers(choice.objective(), value)) => {
                (current, value, patience) = (trial, Some(choice.objective()), 4 * variables);
                improvements.push(choice);
            }
            Err(_) if value.is_none() && problem.cardinality().contains(&trial.len()) => current = trial,
            _ => {}
        }
    }
    improvements
}

fn moved(selected: &[usize], leaving: Option<usize>, entering: Option<usize>) -> Vec<usize> {
    selected.iter().copied().filter(|&variable| Some(variable) != leaving).chain(entering).collect()
}
