use hyp::{Affine, Constraint, Method, Problem, ProblemBuilder, Ratio, Sense, Status, solve, sweep, top};

use crate::{HEURISTICS, methods, settings};

/// `(3 + 2 Σ x) / (2 + Σ x)`, which grows with each selected variable.
fn growing(variables: usize) -> ProblemBuilder {
    let ratio = Ratio::new(Affine::dense(3.0, vec![2.0; variables]), Affine::dense(2.0, vec![1.0; variables]));
    Problem::builder(Sense::Maximize, variables).ratio(ratio)
}

#[test]
fn every_method_solves_the_degenerate_problems() {
    for (builder, size, objective) in [
        (Problem::builder(Sense::Minimize, 0), 0, 0.0),
        (Problem::builder(Sense::Maximize, 3).exactly(2), 2, 0.0),
        (growing(0), 0, 1.5),
        (growing(2).exactly(0), 0, 1.5),
        (growing(2).exactly(2), 2, 1.75),
    ] {
        let problem = builder.build().unwrap();
        for method in methods() {
            let solution = solve(&problem, &settings(method)).unwrap();
            let status = if HEURISTICS.contains(&method) { Status::Feasible } else { Status::Optimal };
            let found = (solution.status(), solution.selected().map(<[usize]>::len), solution.objective());
            assert_eq!(found, (status, Some(size), Some(objective)), "{method} on {problem:?}");
        }
    }
}

#[test]
fn only_a_prover_says_infeasible() {
    for builder in [
        growing(2).at_least(3),
        growing(3).constraint(Constraint::dense([2.0; 3]).exactly(3.0)),
        growing(0).constraint(Constraint::dense([]).at_least(1.0)),
        growing(2).ratio(Ratio::new(Affine::from_constant(1.0), Affine::default())),
    ] {
        let problem = builder.build().unwrap();
        for method in methods() {
            let solution = solve(&problem, &settings(method)).unwrap();
            let status = if HEURISTICS.contains(&method) { Status::Unknown } else { Status::Infeasible };
            assert_eq!((solution.status(), solution.bound()), (status, None), "{method} on {problem:?}");
        }
        let settings = settings(Method::Auto);
        assert_eq!(top(&problem, 2, &settings).unwrap()[0].status(), Status::Infeasible);
        assert_eq!(sweep(&problem, &settings).unwrap().best().status(), Status::Infeasible);
    }
}
