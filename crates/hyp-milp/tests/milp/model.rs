use hyp_core::{Affine, Constraint, Problem, Ratio, Sense};
use hyp_milp::{Error, Formulation, Model};

use crate::problems::{self, Family, ORDINARY, example_29};
use crate::settings;

/// The bounds of `y0`, as the LP file gives them.
fn bounds_of_y(problem: &Problem, formulation: Formulation) -> (f64, f64) {
    let text = crate::export::text(problem, formulation, hyp_milp::ExportFormat::Lp);
    let (lower, upper) = text.lines().find_map(|line| line.split_once(" <= y0 <= ")).unwrap();
    (lower.trim().parse().unwrap(), upper.parse().unwrap())
}

fn reciprocal(denominator: Affine, variables: usize) -> hyp_core::ProblemBuilder {
    Problem::builder(Sense::Maximize, variables)
        .ratio(Ratio::new(Affine::from_constant(1.0), denominator).with_name("demand"))
}

#[test]
fn example_29_has_half_the_products_and_the_same_16_inequalities() {
    for (formulation, products) in [(Formulation::Ratio, 4), (Formulation::Wu, 4), (Formulation::Paired, 2)] {
        let model = Model::new(&example_29(), &settings(formulation)).unwrap();
        assert_eq!((model.product_variables(), model.variables()), (products, 4 + 1 + products));
        assert_eq!(model.rows(), 16 + 1, "{formulation}: the inequalities and the equation");
    }
}

#[test]
fn paired_never_exceeds_the_papers_count_of_new_variables() {
    for (family, seed) in ORDINARY.into_iter().flat_map(|family| (0..200).map(move |seed| (family, seed))) {
        let problem = problems::random(family, 11, seed);
        let (n, m) = (problem.variables(), problem.ratios().unwrap().len());
        let model = Model::new(&problem, &settings(Formulation::Paired)).unwrap();
        assert!(model.variables() - n <= m + m * (n / 2 + 1), "{family:?} {seed}");
    }
}

#[test]
fn a_block_of_k_takes_two_rows_per_subset() {
    let problem = problems::table(Family::Positive, 12, 1, 5, 0);
    for block in [1, 2, 3, 4, 6] {
        let model = Model::new(&problem, &settings(Formulation::Paired).with_block(block)).unwrap();
        assert_eq!((model.product_variables(), model.rows()), (12 / block, 12 / block * (2 << block) + 2));
    }
}

#[test]
fn k_is_one_for_integers_and_else_one_over_the_least_denominator() {
    let k = |denominator| bounds_of_y(&reciprocal(denominator, 3).build().unwrap(), Formulation::Wu);
    assert_eq!(k(Affine::dense(50.0, [20.0, 30.0, 10.0])), (0.0, 1.0));
    assert_eq!(k(Affine::dense(0.0, [0.5, 0.25, 3.0])), (0.0, 4.0));
    let (_, signed) = k(Affine::dense(0.51, [-0.5, -0.7, 0.3]));
    assert!((signed - 100.0).abs() < 1e-9, "{signed}");
}

#[test]
fn bounds_use_the_cardinality_range_and_the_constraints() {
    let builder = reciprocal(Affine::dense(1.0, [1.0, 2.0, 4.0, 8.0]), 4);
    let bounds = |builder: hyp_core::ProblemBuilder| bounds_of_y(&builder.build().unwrap(), Formulation::Bounds);
    assert_eq!(bounds(builder.clone()), (1.0 / 16.0, 1.0));
    assert_eq!(bounds(builder.clone().exactly(2)), (1.0 / 13.0, 1.0 / 4.0));
    let one_large = Constraint::dense([0.0, 0.0, 1.0, 1.0]).exactly(1.0);
    assert_eq!(bounds(builder.constraint(one_large)), (1.0 / 12.0, 1.0 / 5.0));
}

#[test]
fn a_denominator_with_no_floor_is_refused_by_name() {
    let irrational = (2..42).map(|i| f64::from(i).sqrt() * f64::from(i % 2 * 2 - 1));
    let problem = reciprocal(Affine::dense(1.0, irrational), 40).build().unwrap();
    for &formulation in Formulation::ALL {
        let message = Model::new(&problem, &settings(formulation)).unwrap_err().to_string();
        assert!(message.starts_with("ratio 0 (\"demand\"): no lower bound"), "{message}");
    }
}

#[test]
fn a_model_that_would_explode_is_refused() {
    let problem = problems::table(Family::Positive, 200, 10, 5, 0);
    let error = Model::new(&problem, &settings(Formulation::Paired).with_block(16)).unwrap_err();
    assert!(matches!(error, Error::TooLarge { .. }) && error.to_string().contains("smaller block"));
}

#[test]
fn bad_settings_are_refused() {
    let paired = || settings(Formulation::Paired);
    for bad in
        [paired().with_block(0), paired().with_block(usize::MAX), paired().with_gap(-1.0), paired().with_gap(f64::NAN)]
    {
        assert!(matches!(Model::new(&example_29(), &bad), Err(Error::Setting(_))));
    }
}

#[test]
fn names_read_back() {
    for &formulation in Formulation::ALL {
        assert_eq!(formulation.to_string().parse(), Ok(formulation));
        assert!("weak".parse::<Formulation>().unwrap_err().to_string().contains(formulation.as_str()));
    }
}

#[cfg(not(feature = "highs"))]
#[test]
fn without_highs_the_error_gives_the_command() {
    let message = hyp_milp::solve(&example_29(), &settings(Formulation::Strong)).unwrap_err().to_string();
    assert!(message.contains("cargo install --locked --path crates/hyp-cli --features highs"));
}
