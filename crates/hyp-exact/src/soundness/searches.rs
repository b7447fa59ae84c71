//! Whole searches, with no heuristic to hide a bad bound.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use hyp_core::{Detail, Monitor, Problem, Rational, Solution, Status};

use super::problems::problem;
use super::{ample_budget, brute_force, exactly, for_each_seed, merit, structures};
use crate::Search;
use crate::bounds::Kind;
use crate::techniques::Techniques;

pub(super) const NONE: Techniques = Techniques {
    one_hot: false,
    merge: false,
    monotone: false,
    components: false,
    exact_parts: false,
    dominance: false,
    enumeration: false,
    threads: true,
    most_nodes: u64::MAX,
    bound: None,
    random_multipliers: None,
    audit: true,
    forces_sieve: false,
};

pub(super) const ALL: Techniques = Techniques { audit: true, ..Techniques::ALL };

pub(super) fn search(problem: &Problem, techniques: Techniques, gap: f64, keep: usize) -> Vec<Solution> {
    let monitor = Monitor::new(problem, &ample_budget());
    Search::new(&monitor).techniques(techniques).gap(gap).keep(keep).run().expect("valid settings").ranked("exact", 0)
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

fn check(default_count: u64, keep: usize, configurations: &[Techniques]) {
    for_each_seed(default_count, |seed| {
        let problem = problem(seed);
        let truth = brute_force(&problem, keep, |_| true);
        let gap = [1e-9, 1e-9, 0.0, 0.05][(seed % 4) as usize];
        for &techniques in configurations {
            let case = format!("seed {seed}, gap {gap}, {techniques:?}");
            assert_matches(&problem, &search(&problem, techniques, gap, keep), &truth, gap, &case);
        }
    });
}

#[test]
fn the_whole_solver_equals_brute_force() {
    check(4000, 1, &[ALL, Techniques { enumeration: false, ..ALL }]);
}

#[test]
fn each_bound_alone_equals_brute_force() {
    let mut configurations = Kind::BY_PREFERENCE.map(|kind| Techniques { bound: Some(kind), ..NONE });
    // The linear bound applies only where no other is needed, so its turn goes to enumeration.
    configurations[1] = Techniques { enumeration: true, ..NONE };
    check(3000, 1, &configurations);
}

#[test]
fn the_sieve_equals_brute_force() {
    let sieve = Techniques { bound: Some(Kind::Boxes), forces_sieve: true, ..NONE };
    check(3000, 1, &[sieve]);
    check(1000, 5, &[sieve]);
}

#[test]
fn each_presolve_rule_alone_equals_brute_force() {
    let base = Techniques { enumeration: true, ..NONE };
    check(
        3000,
        1,
        &[
            Techniques { one_hot: true, ..base },
            Techniques { merge: true, ..base },
            Techniques { monotone: true, ..base },
            Techniques { components: true, ..base },
            Techniques { dominance: true, ..base },
        ],
    );
}

#[test]
fn the_five_best_equal_brute_force() {
    check(1500, 5, &[ALL, Techniques { enumeration: false, ..ALL }]);
}

/// With no enumeration, so that the bounds and the branching do all the work.
#[test]
fn structured_trees_equal_brute_force() {
    let branched = Mutex::new(BTreeSet::new());
    for_each_seed(350, |seed| {
        let problem = structures::problem(seed);
        let (gap, keep) = [(1e-9, 1), (1e-9, 1), (0.0, 1), (0.05, 1), (1e-9, 4)][(seed % 5) as usize];
        let truth = brute_force(&problem, keep, |_| true);
        let forced = Techniques { bound: Some(if seed % 4 == 3 { Kind::Chords } else { Kind::Cuts }), ..NONE };
        for techniques in [ALL, Techniques { enumeration: false, ..ALL }, forced] {
            let solutions = search(&problem, techniques, gap, keep);
            assert_matches(&problem, &solutions, &truth, gap, &format!("seed {seed}, {techniques:?}"));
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
