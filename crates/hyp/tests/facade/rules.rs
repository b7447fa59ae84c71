//! Problems too large to enumerate, which close only if the solver sees what their rows and numbers mean.

use hyp::{
    Affine, Constraint, Detail, Method, Problem, ProblemBuilder, Ratio, Sense, Solution, Status, solve, sweep, top,
};

use crate::{PROVERS, settings};

/// Far more than any of these needs, and far fewer than blind branching would.
const MOST_NODES: u64 = 2000;

fn share(pulls: impl IntoIterator<Item = (usize, f64)> + Clone, rival: f64) -> Ratio {
    Ratio::new(Affine::sparse(0.0, pulls.clone()), Affine::sparse(rival, pulls))
}

fn market(variables: usize) -> ProblemBuilder {
    Problem::builder(Sense::Maximize, variables).ratio(share((0..variables).map(|i| (i, 1.0)), 1.0))
}

#[track_caller]
fn assert_closes(builder: ProblemBuilder, optimum: Option<f64>) {
    let problem = builder.build().unwrap();
    for method in PROVERS {
        let solution = solve(&problem, &settings(method)).unwrap();
        assert_eq!(solution.status(), if optimum.is_some() { Status::Optimal } else { Status::Infeasible });
        assert!(optimum.is_none_or(|optimum| (solution.objective().unwrap() - optimum).abs() <= 1e-9 * optimum));
        assert_few_nodes(&solution);
    }
}

#[track_caller]
fn assert_few_nodes(solution: &Solution) {
    assert!(matches!(solution.detail("nodes"), Some(&Detail::Count(..=MOST_NODES))), "{solution:?}");
}

#[test]
fn exclusions_in_fours_are_groups() {
    let pairs = (0..100).flat_map(|one| (one - one % 4..one).map(move |other| [(one, 1.0), (other, 1.0)]));
    assert_closes(market(100).constraints(pairs.map(|pair| Constraint::sparse(pair).at_most(1.0))), Some(25.0 / 26.0));
}

#[test]
fn a_budget_implies_a_count() {
    let costs = (0..70).map(|i| 50.0 + f64::from(i).sqrt() / 9.0);
    assert_closes(market(70).constraint(Constraint::dense(costs).at_most(645.0)), Some(12.0 / 13.0));
}

#[test]
fn decimal_widths_lie_on_a_grid() {
    let widths = || Constraint::dense((0..60).map(|i| 0.7 * f64::from(1 + i % 5)));
    assert_closes(market(60).constraint(widths().exactly(21.35)), None);
    let filled = share((0..60).map(|i| (i, (1 + i % 5) as f64)), 10.0);
    assert_closes(Problem::builder(Sense::Maximize, 60).ratio(filled).constraint(widths().at_most(21.35)), Some(0.75));
}

#[test]
fn independent_parts_with_many_ties_are_proved() {
    let sizes = |first: usize| (first..first + 45).map(|i| (i, (11 + i * 37 % 83) as f64));
    let parts = [0, 45];
    let builder = Problem::builder(Sense::Maximize, 90)
        .ratios(parts.map(|first| share(sizes(first), 300.0)))
        .constraints(parts.map(|first| Constraint::sparse(sizes(first)).at_most(900.0)));
    assert_closes(builder, Some(1.5));
}

#[test]
fn an_optimum_of_zero_is_proved() {
    let unmet = Ratio::new(Affine::dense(24.0, [-1.0; 50]), Affine::dense(2.0, (1..=50).map(f64::from)));
    assert_closes(Problem::builder(Sense::Minimize, 50).ratio(unmet).at_most(24), Some(0.0));
}

#[test]
fn a_sweep_ranks_sizes_that_floats_cannot_tell_apart() {
    for (sense, gain, best) in
        [(Sense::Maximize, 1e-20, &[0][..]), (Sense::Maximize, -1e-20, &[]), (Sense::Minimize, -1e-20, &[0])]
    {
        let ratio = Ratio::new(Affine::dense(3.0, [gain]), Affine::from_constant(1.0));
        let mut settings = settings(Method::Auto);
        settings.gap = 0.0;
        let swept = sweep(&Problem::builder(sense, 1).ratio(ratio).build().unwrap(), &settings).unwrap();
        assert_eq!((swept.best().status(), swept.best().selected()), (Status::Optimal, Some(best)));
    }
}

/// All products pull alike, so the best selections are the dearest ten with at most a few places exchanged.
#[test]
fn the_best_few_keep_what_they_can_of_dominance() {
    let price = |segment: i32, i: i32| f64::from(segment + 300 - i);
    let segment = |own: i32| {
        Ratio::new(Affine::dense(0.0, (0..200).map(|i| price(own, i))), Affine::dense(own.into(), [1.0; 200]))
    };
    let problem = Problem::builder(Sense::Maximize, 200).ratios((1..=8).map(segment)).exactly(10).build().unwrap();
    let listed = top(&problem, 4, &settings(Method::Exact)).unwrap();
    let sums: Vec<usize> = listed.iter().map(|solution| solution.selected().unwrap().iter().sum()).collect();
    assert_eq!(sums, [45, 46, 47, 47]);
    assert!(listed.iter().all(|solution| solution.status() == Status::Optimal));
    assert_few_nodes(&listed[0]);
}

#[test]
fn a_big_m_leaves_the_rest_of_its_row_in_force() {
    // Variable 60 is worth having, and leaves room for eight of the others, which take one to three units each.
    for (big, unit) in [(1e12, 1.0), (-1e12, -1.0), (1e9, 0.1)] {
        let row = Constraint::dense((0..60).map(|i| unit * f64::from(1 + i % 3)).chain([big]));
        let row = if big > 0.0 { row.at_most(big + 8.0 * unit) } else { row.at_least(big + 8.0 * unit) };
        let bonus = Ratio::linear(Affine::sparse(0.0, [(60, 1.0)]));
        let shares = share((0..60).map(|i| (i, 1.0 + 1e-3 * (i % 3) as f64)), 1.0);
        let builder = Problem::builder(Sense::Maximize, 61).ratios([shares, bonus]);
        assert_closes(builder.constraint(row), Some(1.0 + 8.0 / 9.0));
    }
}
