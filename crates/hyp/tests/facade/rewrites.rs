//! The search is as short however a problem is written. Its length is counted in nodes, on one thread.

use hyp::{
    Affine, Constraint, DenominatorRule, Detail, Method, Problem, ProblemBuilder, Ratio, RatioConstraint, Sense,
    Solution, Status, solve,
};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::settings;

const VARIABLES: usize = 45;
const COUNT: f64 = 14.0;

fn solved(problem: ProblemBuilder, method: Method) -> Solution {
    let mut settings = settings(method);
    settings.threads = Some(1);
    solve(&problem.build().unwrap(), &settings).unwrap()
}

fn detail(solution: &Solution, key: &str) -> Detail {
    solution.details().find(|own| own.0 == key).unwrap().1.clone()
}

fn assert_short(solution: &Solution, objective: f64, most_nodes: u64, case: &str) {
    assert_eq!(solution.status(), Status::Optimal, "{case}");
    assert!((solution.objective().unwrap() - objective).abs() <= 1e-8 * objective.abs(), "{case}: {solution:?}");
    assert!(matches!(detail(solution, "nodes"), Detail::Count(nodes) if nodes <= most_nodes), "{case}: {solution:?}");
}

/// Eight ratios. Each side of one reads variable `i` through its own function, which gives a variable and says if it is opposite.
fn ratios(above: impl Fn(usize) -> (usize, bool), below: impl Fn(usize) -> (usize, bool)) -> Vec<Ratio> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let mut form = |read: &dyn Fn(usize) -> (usize, bool)| {
        let terms: Vec<_> = (0..VARIABLES).map(|own| (read(own), random.random_range(1.0..100.0))).collect();
        let moved: f64 = terms.iter().filter(|own| own.0.1).map(|own| own.1).sum();
        Affine::sparse(
            20.0 + moved,
            terms.iter().map(|&((own, is_opposite), value)| (own, if is_opposite { -value } else { value })),
        )
    };
    (0..8).map(|_| Ratio::new(form(&above), form(&below))).collect()
}

fn same(variable: usize) -> (usize, bool) {
    (variable, false)
}

fn plain(variables: usize) -> ProblemBuilder {
    Problem::builder(Sense::Minimize, variables).ratios(ratios(same, same))
}

fn count() -> Constraint {
    Constraint::sparse((0..VARIABLES).map(|own| (own, 1.0))).exactly(COUNT)
}

fn rewrites() -> Vec<(&'static str, ProblemBuilder)> {
    let few = |own: usize| (own, own < 5);
    let turned =
        Constraint::sparse((0..VARIABLES).map(|own| (own, if own < 5 { -1.0 } else { 1.0 }))).exactly(COUNT - 5.0);
    let idle = (0..60).map(|row| Constraint::sparse([(row % 40, 3.0), (row % 40 + 2, 4.5)]).at_most(9.0));
    let tied = |sign: f64| {
        (0..VARIABLES).map(move |own| Constraint::sparse([(own, 1.0), (VARIABLES + own, sign)]).exactly(sign.max(0.0)))
    };
    let twice = |is_opposite: bool| {
        let ratios = ratios(|own| (VARIABLES + own, is_opposite), same);
        Problem::builder(Sense::Minimize, 2 * VARIABLES).ratios(ratios).constraint(count())
    };
    let soft =
        Constraint::sparse((0..=VARIABLES).map(|own| (own, if own < VARIABLES { 1.0 } else { -1.0 }))).exactly(COUNT);
    let penalty = Ratio::linear(Affine::sparse(0.0, [(VARIABLES, 1e9)]));
    let signed = Ratio::new(Affine::from_constant(1e-12), Affine::sparse(0.5, [(3, -1.0), (7, 1.0)]));
    let offset = |sign: f64| {
        let below = Affine::sparse(7.0, (0..VARIABLES).map(|own| (own, 0.25)));
        Ratio::new(Affine::sparse(7e12, below.terms().map(|(own, value)| (own, 1e12 * value))), below).with_weight(sign)
    };
    vec![
        ("turned", Problem::builder(Sense::Minimize, VARIABLES).ratios(ratios(few, few)).constraint(turned)),
        ("idle rows", plain(VARIABLES).constraint(count()).constraints(idle)),
        ("copies", twice(false).constraints(tied(-1.0))),
        ("opposites", twice(true).constraints(tied(1.0))),
        ("a penalty", plain(VARIABLES + 1).constraint(soft).ratio(penalty)),
        (
            "a signed ratio",
            plain(VARIABLES).constraint(count()).ratio(signed).denominator_rule(DenominatorRule::Nonzero),
        ),
        ("unused variables", plain(VARIABLES + 9).constraint(count())),
        ("values that cancel", plain(VARIABLES).constraint(count()).ratios([offset(1.0), offset(-1.0)])),
    ]
}

#[test]
fn each_rewrite_has_the_same_optimum_and_as_small_a_tree() {
    let original = solved(plain(VARIABLES).exactly(COUNT as usize), Method::Auto);
    let (objective, Detail::Count(nodes)) = (original.objective().unwrap(), detail(&original, "nodes")) else {
        panic!()
    };
    for (name, problem) in rewrites() {
        let solution = solved(problem.clone(), Method::Auto);
        assert_short(&solution, objective, 5 * nodes + 20, name);
        assert_eq!(detail(&solution, "relaxation"), detail(&original, "relaxation"), "{name}");

        let found = solved(problem.clone(), Method::Grasp);
        assert!((found.objective().unwrap() - objective).abs() <= 1e-8 * objective, "{name}: {found:?}");
        assert_eq!(
            problem.build().unwrap().evaluate(found.selected().unwrap()).map(|own| own.objective()).ok(),
            found.objective()
        );
    }
}

#[test]
fn a_selection_that_only_the_presolved_problem_allows_is_not_the_answer() {
    // Merging the two rounds their coefficients, so the limit is widened past their sum, which is a little too high.
    let both = Ratio::new(Affine::dense(0.0, [0.1, 0.7, 0.0]), Affine::dense(1.0, [0.0, 0.0, 0.3]));
    let problem = Problem::builder(Sense::Maximize, 3)
        .ratio(Ratio::linear(Affine::dense(0.0, [5.0, 5.0, -1.0])))
        .constraint(Constraint::dense([1.0, -1.0, 0.0]).exactly(0.0))
        .ratio_constraint(RatioConstraint::new([both]).at_most(0.8 - 1e-13));
    for method in [Method::Auto, Method::Exact, Method::Grasp] {
        assert_eq!(solved(problem.clone(), method).selected(), Some(&[0, 1, 2][..]), "{method}");
    }
}

/// Each customer's pulls are the same numbers in another order, so very many selections nearly tie.
fn market(sites: std::ops::Range<usize>) -> impl Iterator<Item = Ratio> {
    (0..2 * sites.len()).map(move |customer| {
        let pull = |site: usize| {
            ((site * (1 + customer / sites.len()) + customer) % sites.len()).pow(2) as f64 / 50.0 + 1e-3 * site as f64
        };
        let pulls = Affine::sparse(0.0, sites.clone().map(|site| (site, pull(site))));
        Ratio::new(pulls.clone(), pulls.with_constant(1.0))
    })
}

#[test]
fn parts_under_one_count_are_solved_apart() {
    const SIZE: usize = 13;
    let best = |part: usize, count: usize| {
        let others = (0..5 * SIZE).filter(|own| own / SIZE != part).map(|own| (own, 1.0));
        let alone = Problem::builder(Sense::Maximize, 5 * SIZE).ratios(market(part * SIZE..(part + 1) * SIZE));
        solved(alone.constraint(Constraint::sparse(others).at_most(0.0)).exactly(count), Method::Exact)
            .objective()
            .unwrap()
    };
    // The parts are nearly alike and their returns diminish, so each gets the same count.
    let expected: f64 = (0..5).map(|part| best(part, 4)).sum();
    let whole = Problem::builder(Sense::Maximize, 5 * SIZE)
        .ratios((0..5).flat_map(|part| market(part * SIZE..(part + 1) * SIZE)));
    assert_short(&solved(whole.at_most(20), Method::Exact), expected, 20_000, "parts");
}
