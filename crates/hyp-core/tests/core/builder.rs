use hyp_core::ndarray::{Array2, array, s};
use hyp_core::{Affine, Constraint, DenominatorRule, Problem, Ratio, Sense};

use crate::linear;

#[test]
fn matrices_dense_rows_and_sparse_rows_give_one_problem() {
    let start = || Problem::builder(Sense::Maximize, 3);
    let (numerators, denominators) = (array![[1.0, 2.0, 0.0, 3.0]], array![[4.0, 0.0, 5.0, 6.0]]);
    let from_matrices = start().matrices(numerators.view(), denominators.view(), Some(array![0.5].view()));
    let dense = Ratio::new(Affine::dense(1.0, [2.0, 0.0, 3.0]), Affine::dense(4.0, [0.0, 5.0, 6.0]));
    let sparse = Ratio::new(Affine::sparse(1.0, [(2, 3.0), (0, 2.0)]), Affine::sparse(4.0, [(1, 5.0), (2, 6.0)]));
    let expected = from_matrices.build().unwrap();
    for ratio in [dense, sparse] {
        let problem = start().ratio(ratio.with_weight(0.5)).build().unwrap();
        assert_eq!(problem, expected);
        assert_eq!(problem.nonzeros(), 4);
        assert_eq!(problem.evaluate_exact(&[2, 0]).unwrap().to_string(), "3/10");
    }
}

#[test]
fn a_matrix_may_have_any_memory_layout() {
    let rows = array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    let columns = array![[1.0, 4.0], [2.0, 5.0], [3.0, 6.0]];
    let backwards = array![[3.0, 0.0, 2.0, 0.0, 1.0], [6.0, 0.0, 5.0, 0.0, 4.0]];
    let build = |view| Problem::builder(Sense::Minimize, 2).matrices(view, rows.view(), None).build().unwrap();
    for view in [rows.view(), columns.t(), backwards.slice(s![.., ..;-2])] {
        assert_eq!(build(view).ratios().unwrap()[1].numerator(), &Affine::dense(4.0, [5.0, 6.0]));
        assert_eq!(build(view).evaluate(&[0]).unwrap().objective(), 2.0);
    }
}

#[test]
fn matrices_of_the_wrong_shape_are_named() {
    for (above, below, weights, place) in [
        ((2, 2), (2, 3), 2, "numerators"),
        ((2, 0), (2, 0), 2, "numerators"),
        ((2, 3), (1, 3), 2, "denominators"),
        ((2, 3), (2, 3), 1, "weights"),
    ] {
        let (above, below, weights) = (Array2::ones(above), Array2::ones(below), vec![1.0; weights]);
        let builder =
            Problem::builder(Sense::Maximize, 2).matrices(above.view(), below.view(), Some((&weights).into()));
        assert_eq!(builder.build().unwrap_err().place(), place);
    }
}

#[test]
fn sparse_rows_stay_sparse() {
    let row = Affine::sparse(1.0, [(999_999, 2.0), (7, 0.0), (3, -1.0)]);
    let problem = Problem::builder(Sense::Maximize, 1_000_000).ratio(Ratio::new(row.clone(), row)).build().unwrap();
    let kept = problem.ratios().unwrap()[0].numerator();
    assert_eq!(kept.as_dense(), None);
    assert!(kept.terms().eq([(3, -1.0), (999_999, 2.0)]));
    assert_eq!([3, 4, 999_999].map(|variable| kept.coefficient(variable)), [-1.0, 0.0, 2.0]);
}

#[test]
fn the_cardinality_ends_at_the_number_of_variables() {
    let start = || linear(Sense::Maximize, &[1.0; 3]);
    assert_eq!(start().build().unwrap().cardinality(), 0..=3);
    assert_eq!(start().at_least(1).at_most(9).build().unwrap().cardinality(), 1..=3);
    assert!(start().at_least(4).build().unwrap().cardinality().is_empty());
    assert_eq!(start().exactly(1).build().unwrap().with_cardinality(2).cardinality(), 2..=2);
}

#[test]
fn a_variation_shares_the_coefficients_and_leaves_the_original_alone() {
    let original = linear(Sense::Maximize, &[1.0, 2.0]).build().unwrap();
    let variation = original.to_builder().constraint(Constraint::dense([1.0, 1.0]).at_most(1.0));
    let variation = variation.sense(Sense::Minimize).denominator_rule(DenominatorRule::Nonzero).build().unwrap();
    assert!(std::ptr::eq(original.ratios().unwrap(), variation.ratios().unwrap()));
    assert!(original.evaluate(&[0, 1]).is_ok() && variation.evaluate(&[0, 1]).is_err());
    assert_eq!((original.sense(), original.denominator_rule()), (Sense::Maximize, DenominatorRule::Positive));
}

#[test]
fn a_worst_case_is_never_taken_for_an_empty_sum() {
    let plain = linear(Sense::Maximize, &[1.0, 2.0]).build().unwrap();
    let worst = hyp_core::Objective::worst_of([plain.objective().sums(); 2].concat());
    let problem = plain.to_builder().objective(worst).build().unwrap();
    assert!(problem.ratios().unwrap_err().cause().contains("worst case"));
    assert_eq!(problem.objective().all_ratios().count(), 2 * plain.ratios().unwrap().len());
}
