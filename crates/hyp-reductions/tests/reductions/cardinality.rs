use hyp_reductions::{best_selection, cardinality_problems};
use rand::Rng;

use crate::support::{Outcomes, cases, integer_problem, optima};

#[test]
fn the_best_of_the_cardinality_optima_is_optimal() {
    let mut feasible = Outcomes::default();
    for (seed, mut random) in cases(300) {
        let variables = random.random_range(0..=6);
        let source = integer_problem(&mut random, variables).build().unwrap();
        assert_eq!(cardinality_problems(&source).count(), variables + 1);
        let parts: Vec<_> = cardinality_problems(&source).filter_map(|problem| optima(&problem).pop()).collect();
        let expected = optima(&source);
        match best_selection(&source, parts.iter().map(Vec::as_slice)) {
            Some(choice) => assert!(expected.contains(&choice.selected().to_vec()), "seed {seed}"),
            None => assert!(expected.is_empty(), "seed {seed}"),
        }
        feasible.record(!expected.is_empty());
    }
    feasible.assert_both_are_common();
}
