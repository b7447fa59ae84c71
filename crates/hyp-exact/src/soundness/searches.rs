//! Whole searches, with no heuristic to hide a bad bound.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hyp_core::{Detail, Monitor, Problem, Rational, Solution, Status};

use super::problems::problem;
use super::{ample_budget, brute_force, exactly, for_each_seed, merit, structures};
use crate::Solver;
use crate::parameters::Parameters;
use crate::parameters::Technique::{self, *};
use crate::portfolio::BY_PREFERENCE;

/// Under the audit, and with every change of technique so early that small problems reach it.
pub(super) const EARLY: Parameters = Parameters {
    audit: true,
    grace_work: 0.0,
    nodes_before_challenges: 0,
    share_to_win: 0.0,
    fewest_fractional: (3, 1),
    largest_unclustered: 4,
    nodes_before_newton: 1.0,
    best_first_round: Duration::from_micros(400),
    most_open_bytes: 8 << 10,
    ..Parameters::DEFAULT
};

/// Followers are left as they are, since the tree over products would take over such problems.
pub(super) const ALL: Parameters = EARLY.without(Followers);

/// The bounds and the branching do all the work.
pub(super) const UNAIDED: Parameters = ALL.without(Enumeration);

/// The whole problem is enumerated at once.
pub(super) const EXHAUSTIVE: Parameters = Parameters { enumeration_delay: 0.0, ..ALL };

const REDUCTIONS: [Technique; 6] = [Presolve, OneChoice, Merging, Monotone, Parts, Dominance];

/// With no reduction but those listed.
pub(super) fn bare(parameters: Parameters, kept: &[Technique]) -> Parameters {
    REDUCTIONS.into_iter().filter(|own| !kept.contains(own)).fold(parameters, Parameters::without)
}

pub(super) fn led_by(bound: Technique) -> Parameters {
    Parameters { leader: Some(bound), ..bare(UNAIDED, &[]) }
}

pub(super) fn search(problem: &Problem, parameters: Parameters, gap: f64, keep: usize) -> Vec<Solution> {
    let monitor = Arc::new(Monitor::new(problem, &ample_budget()));
    let outcome = Solver::new(&monitor).parameters(parameters).gap(gap).keep(keep).run();
    outcome.expect("valid settings").ranked(&monitor, "exact", 0)
}

pub(super) fn assert_matches(problem: &Problem, solutions: &[Solution], truth: &[Rational], gap: f64, case: &str) {
    if truth.is_empty() {
        return assert_eq!(solutions[0].status(), Status::Infeasible, "{case}");
    }
    assert_eq!(solutions.len(), truth.len(), "{case}");
    for (solution, best) in solutions.iter().zip(truth) {
        assert_eq!(solution.status(), Status::Optimal, "{case}, ended by {:?}", solution.stop());
        let (objective, bound) = (solution.objective().expect("an objective"), solution.bound().expect("a bound"));
        let found = merit(problem, solution.selected().expect("a selection"));
        assert!(&found + &exactly(gap * objective.abs()) >= *best, "{case}: {objective:e} against {:e}", best.to_f64());
        // A bound that equals the objective shares its rounding.
        let bound_merit =
            &exactly(problem.sense().sign() * bound) + &exactly(1e-12 * objective.abs() + f64::from_bits(1));
        assert!(bound_merit >= *best, "{case}: the bound {bound:e} is below {:e}", best.to_f64());
        assert!(
            (bound - objective).abs() <= gap * objective.abs() + f64::from_bits(2),
            "{case}: {bound:e} is far from {objective:e}"
        );
    }
}

fn check(default_count: u64, keep: usize, configurations: &[Parameters]) {
    for_each_seed(default_count, |seed| {
        let problem = problem(seed);
        let truth = brute_force(&problem, keep, |_| true);
        let gap = [1e-9, 1e-9, 0.0, 0.05][(seed % 4) as usize];
        for &parameters in configurations {
            let case = format!("seed {seed}, gap {gap}, {parameters:?}");
            assert_matches(&problem, &search(&problem, parameters, gap, keep), &truth, gap, &case);
        }
    });
}

#[test]
fn the_whole_solver_equals_brute_force() {
    check(4000, 1, &[Parameters { audit: true, ..Parameters::DEFAULT }, UNAIDED, EXHAUSTIVE]);
}

#[test]
fn each_bound_alone_equals_brute_force() {
    // The linear bound applies only where no other is needed, so its turn goes to enumeration.
    let others = BY_PREFERENCE.into_iter().filter(|&bound| bound != Linear).chain([Diagonal]).map(led_by);
    check(3000, 1, &Vec::from_iter(others.chain([bare(ALL, &[])])));
}

#[test]
fn the_sieve_equals_brute_force() {
    let sieve = Parameters { forces_sieve: true, ..led_by(Boxes) };
    check(3000, 1, &[sieve]);
    check(1000, 5, &[sieve]);
}

#[test]
fn each_reduction_alone_equals_brute_force() {
    check(3000, 1, &REDUCTIONS.map(|own| bare(ALL, &[own])));
}

#[test]
fn the_five_best_equal_brute_force() {
    check(1500, 5, &[ALL, UNAIDED]);
}

/// With no enumeration, so that the bounds and the branching do all the work.
#[test]
fn structured_trees_equal_brute_force() {
    let branched = Mutex::new(BTreeSet::new());
    for_each_seed(350, |seed| {
        let problem = structures::problem(seed);
        let (gap, keep) = [(1e-9, 1), (1e-9, 1), (0.0, 1), (0.05, 1), (1e-9, 4)][(seed % 5) as usize];
        let truth = brute_force(&problem, keep, |_| true);
        let forced = led_by(if seed % 4 == 3 { Chords } else { Cuts });
        for parameters in [ALL, UNAIDED, EXHAUSTIVE, forced] {
            let solutions = search(&problem, parameters, gap, keep);
            assert_matches(&problem, &solutions, &truth, gap, &format!("seed {seed}, {parameters:?}"));
            let details: BTreeMap<_, _> = solutions[0].details().collect();
            if let (Detail::Text(name), Detail::Count(5..)) = (details["relaxation"], details["nodes"]) {
                branched.lock().expect("no panic under this lock").insert(name.clone());
            }
        }
    });
    let branched = branched.into_inner().expect("no panic under this lock");
    assert!(
        ["blocks", "chords", "cuts", "single-ratio"].iter().all(|&name| branched.contains(name)),
        "only {branched:?} branched"
    );
}
