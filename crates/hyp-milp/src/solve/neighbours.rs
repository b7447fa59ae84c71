//! Looks for a counterexample next to HiGHS's optimum.

use hyp_core::{Choice, Problem};

/// The coefficients that may be read in all, about 10 ms' worth.
const WORK: usize = 4_000_000;

/// The best feasible selection that is not excluded and lies one flip or one swap from `centre`, which is ascending.
pub(super) fn best_neighbour(problem: &Problem, centre: &[usize], excluded: &[Vec<usize>]) -> Option<Choice> {
    let outside = || (0..problem.variables()).filter(|variable| centre.binary_search(variable).is_err());
    let drops = centre.iter().map(|&leaving| (Some(leaving), None));
    let additions = outside().map(|entering| (None, Some(entering)));
    let swaps = centre.iter().flat_map(|&leaving| outside().map(move |entering| (Some(leaving), Some(entering))));
    let cost = 1 + problem.variables() * (1 + problem.constraints().len()) + problem.nonzeros();
    let moves = drops.chain(additions).chain(swaps).filter(|&(leaving, entering)| {
        problem
            .cardinality()
            .contains(&(centre.len() + usize::from(entering.is_some()) - usize::from(leaving.is_some())))
    });
    moves
        .take(WORK / cost)
        .filter_map(|(leaving, entering)| {
            let staying = centre.iter().copied().filter(|&variable| Some(variable) != leaving);
            problem.evaluate(&staying.chain(entering).collect::<Vec<_>>()).ok()
        })
        .filter(|choice| !excluded.iter().any(|selected| selected == choice.selected()))
        .reduce(|best, other| if problem.sense().prefers(other.objective(), best.objective()) { other } else { best })
}
