use hyp_core::limits::MAX_VARIABLES;
use hyp_core::{Affine, Constraint, Problem, ProblemBuilder, Ratio, Sense};

fn start() -> ProblemBuilder {
    Problem::builder(Sense::Maximize, 2)
}

fn over(denominator: Affine) -> Ratio {
    Ratio::new(Affine::from_constant(1.0), denominator)
}

#[track_caller]
fn assert_refused(builder: ProblemBuilder, place: &str, cause: &str) {
    let error = builder.build().unwrap_err();
    assert!(error.place() == place && error.cause().contains(cause), "{error}");
}

#[test]
fn a_number_that_is_not_finite_is_found_wherever_it_stands() {
    let (one, row) = (|| Affine::from_constant(1.0), || Constraint::dense([1.0, 1.0]));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (builder, place) in [
            (start().ratio(over(one())).ratio(over(one()).with_weight(bad)), "ratios[1].weight"),
            (start().ratio(Ratio::new(Affine::from_constant(bad), one())), "ratios[0].numerator.constant"),
            (start().ratio(over(Affine::dense(1.0, [0.0, bad]))), "ratios[0].denominator.coefficients"),
            (start().constraint(Constraint::sparse([(1, bad)])), "constraints[0].coefficients"),
            (start().constraint(row().at_least(bad)), "constraints[0].min"),
            (start().constraint(row()).constraint(row().at_most(bad)), "constraints[1].max"),
        ] {
            assert_refused(builder, place, "not a finite number");
        }
    }
}

#[test]
fn a_row_must_fit_the_variables() {
    for (row, cause) in [
        (Affine::dense(1.0, [1.0]), "1 coefficients for 2 variables"),
        (Affine::dense(1.0, [1.0; 3]), "3 coefficients for 2 variables"),
        (Affine::sparse(1.0, [(2, 0.0)]), "index 2 is out of range"),
        (Affine::sparse(1.0, [(1, 1.0), (0, 1.0), (1, 0.0)]), "index 1 occurs twice"),
    ] {
        assert_refused(start().ratio(over(row)), "ratios[0].denominator.coefficients", cause);
    }
}

#[test]
fn names_limits_and_sizes_are_checked() {
    assert_refused(start().variable_names(["a"]), "variables", "1 names for 2");
    assert_refused(start().variable_names(["a", "a"]), "variables[1]", "duplicate");
    assert_refused(start().at_least(2).at_most(1), "cardinality", "min 2 is above max 1");
    let crossed = Constraint::dense([1.0, 1.0]).at_least(1.5).at_most(1.0);
    assert_refused(start().constraint(crossed), "constraints[0].min", "above max");
    assert_refused(Problem::builder(Sense::Maximize, MAX_VARIABLES + 1), "variables", "limit");
}

#[test]
fn what_could_overflow_is_refused() {
    let huge = Affine::dense(0.0, [1e308, 1e308]);
    assert_refused(start().ratio(over(huge)), "ratios[0].denominator.coefficients", "overflow");
    assert_refused(start().ratio(over(Affine::from_constant(1e-200)).with_weight(1e200)), "ratios[0]", "overflow");
    // Each number is harmless, but selecting both variables leaves a denominator of 1e-310.
    assert_refused(start().ratio(over(Affine::dense(1e-310, [1.0, -1.0]))), "ratios[0]", "overflow");
}

#[test]
fn logit_weights_of_any_size_are_accepted() {
    let ratio = Ratio::new(Affine::dense(0.0, [1e-177, 1e250]), Affine::dense(1e-177, [1e-177, 1e250]));
    let problem = start().ratio(ratio).build().unwrap();
    assert_eq!([&[0][..], &[0, 1]].map(|selected| problem.evaluate(selected).unwrap().objective()), [0.5, 1.0]);
}
