//! Every formulation against enumeration.

use hyp_core::{Solution, Status, Stop};
use hyp_milp::{Error, Formulation, Settings, solve};

use crate::problems::{self, Family, ORDINARY, brute_force};
use crate::settings;

/// With seven families, 504 problems.
const SEEDS: u64 = 72;

/// Whatever a solution claims must be true, whether or not it claims a proof.
fn assert_truthful(problem: &hyp_core::Problem, solution: &Solution, gap: f64, case: &str) {
    let Some(optimum) = brute_force(problem) else { return assert_eq!(solution.objective(), None, "{case}") };
    assert_ne!(solution.status(), Status::Infeasible, "{case}");
    if let Some(bound) = solution.bound() {
        assert!(problem.sense().sign() * (optimum - bound) <= 1e-9 * optimum.abs(), "{case}: {bound} and {optimum}");
    }
    if let (Status::Optimal, Some(objective)) = (solution.status(), solution.objective()) {
        assert!((objective - optimum).abs() <= gap * objective.abs(), "{case}: {objective} and {optimum}");
    }
}

/// Returns how many of the problems are infeasible.
fn assert_proves_all(settings: &Settings, seeds: u64, gap: f64) -> usize {
    let mut infeasible = 0;
    for (family, seed) in ORDINARY.into_iter().flat_map(|family| (0..seeds).map(move |seed| (family, seed))) {
        let (problem, case) = (problems::random(family, 8, seed), format!("{family:?} {seed}"));
        let solution = solve(&problem, &settings.clone().with_gap(gap)).expect(&case);
        assert_eq!(solution.stop(), Stop::Proved, "{case}: {:?}", solution.notes());
        assert_truthful(&problem, &solution, gap, &case);
        infeasible += usize::from(solution.status() == Status::Infeasible);
    }
    infeasible
}

fn assert_equals_brute_force(formulation: Formulation) {
    let infeasible = assert_proves_all(&settings(formulation), SEEDS, 1e-9);
    assert!((25..250).contains(&infeasible), "{infeasible} infeasible problems");
}

#[test]
fn wu() {
    assert_equals_brute_force(Formulation::Wu);
}

#[test]
fn bounds() {
    assert_equals_brute_force(Formulation::Bounds);
}

#[test]
fn ratio() {
    assert_equals_brute_force(Formulation::Ratio);
}

#[test]
fn paired() {
    assert_equals_brute_force(Formulation::Paired);
}

#[test]
fn strong() {
    assert_equals_brute_force(Formulation::Strong);
}

#[test]
fn other_block_sizes() {
    for block in [1, 3, 4] {
        assert_proves_all(&settings(Formulation::Paired).with_block(block), 12, 1e-9);
    }
}

#[test]
fn other_gaps_and_threads() {
    assert_proves_all(&settings(Formulation::Strong), 8, 0.0);
    assert_proves_all(&settings(Formulation::Wu), 12, 0.2);
    assert_proves_all(&settings(Formulation::Bounds).with_threads(2), 8, 1e-9);
}

/// The better the start, the more `strong` narrows the model around it.
#[test]
fn no_start_hides_the_optimum() {
    for (family, seed) in ORDINARY.into_iter().flat_map(|family| (0..25).map(move |seed| (family, seed))) {
        let problem = problems::random(family, 8, seed);
        let gain = |choice: &hyp_core::Choice| problem.sense().sign() * choice.objective();
        let mut ranked: Vec<_> = problems::feasible_selections(&problem).collect();
        ranked.sort_by(|a, b| gain(b).total_cmp(&gain(a)));
        for (start, gap) in ranked.iter().take(3).chain(ranked.last()).zip([0.0, 1e-9, 1e-9, 1e-9]) {
            let case = format!("{family:?} {seed} from {:?}", start.selected());
            let solution = solve(&problem, &Settings::default().with_start(start.selected()).with_gap(gap)).unwrap();
            assert_eq!(solution.status(), Status::Optimal, "{case}: {:?}", solution.notes());
            assert_truthful(&problem, &solution, 1e-9, &case);
        }
    }
}

/// HiGHS 1.16 answers some of these wrongly, seeds 32, 56, 86, 89, 97 and 98 among them.
#[test]
fn badly_scaled_data_is_refused_or_answered_truthfully() {
    let (mut refused, mut proved) = (0, 0);
    for family in [Family::Wide(9), Family::WideCapture(9), Family::WideSigned(9), Family::WideCapture(40)] {
        for seed in (0..6).chain([32, 56, 86, 89, 97, 98]) {
            let problem = problems::random(family, 8, seed);
            for &formulation in Formulation::ALL {
                match solve(&problem, &settings(formulation)) {
                    Ok(solution) => {
                        assert_truthful(&problem, &solution, 1e-9, &format!("{family:?} {seed} {formulation}"));
                        assert!(solution.stop() == Stop::Proved || !solution.notes().is_empty());
                        proved += usize::from(solution.stop() == Stop::Proved);
                    }
                    Err(Error::Unsupported { .. }) => refused += 1,
                    Err(other) => panic!("{other}"),
                }
            }
        }
    }
    assert!(refused > 20 && proved > 100, "{refused} refused, {proved} proved");
}
