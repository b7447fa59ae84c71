//! Model text as modellers type it: what is understood, and what is refused.

use hyp_io::polynomial::read_polynomial_ratio;
use hyp_io::{Input, read_problem, write_model};

use crate::{BAKERY_MODEL, read};

#[test]
fn parentheses_after_a_name_are_its_index() {
    let problem = read("max 5 x(1) + 2 x(2) + y(1, 2) + y(1,2) + z(a)(b)\nst\n c(1): x(1) + x(2) <= 1").unwrap();
    assert_eq!(problem.variable_names().unwrap(), ["x(1)", "x(2)", "y(1,2)", "z(a)(b)"]);
    assert_eq!(problem.evaluate(&[1, 2]).unwrap().objective(), 4.0);
    let mut written = Vec::new();
    write_model(&mut written, &problem).unwrap();
    assert_eq!(read(written).unwrap(), problem);
    for product in ["variables a\nmax a(3)", "max a(1 + 2)", "max a(3.0)"] {
        assert_eq!(read(product).unwrap().evaluate(&[0]).unwrap().objective(), 3.0, "{product}");
    }
}

#[test]
fn an_objective_may_have_a_name_and_variables_a_domain() {
    for model in [
        "maximize z = p / (1 + q)",
        "max: f(p, q) =\n p / (1 + q)",
        "maximize =p/(1+q)",
        "p, q in {0, 1}\nmax p / (1 + q)",
        "max p / (1 + q)\nsubject to\n p ∈ {0,1}; q IN { 0, 1 }",
    ] {
        assert_eq!(read(model).unwrap(), read("max p / (1 + q)").unwrap(), "{model}");
    }
}

#[test]
fn what_cannot_be_solved_is_named() {
    for (model, cause) in [
        ("max abs(a)", "abs() is not supported"),
        ("max 2 SUM(a)", "SUM() is not supported"),
        ("max z = a\nst\n z >= 1", "names the objective"),
        ("max a\nst\n a in {0, 1, 2}", "every variable is 0 or 1"),
        ("max a\nst\n a <= 1\ninteger a", "every variable is 0 or 1"),
        ("max a + b\nst\n a, b >= 0", "no list of variables"),
    ] {
        let error = read(model).unwrap_err();
        assert!(error.cause().contains(cause), "{model}: {error}");
    }
}

#[test]
fn a_likely_slip_is_refused_unless_the_variables_are_declared() {
    for (model, cause) in [
        ("max a + b\nst\n 700 a + 900 b <= 1.5k", "\"k\" is a variable that occurs only once"),
        ("max rye + oat\nst\n Rye + oat <= 1", "\"rye\" and \"Rye\" are two"),
        ("max x_1 + x_2\nst\n x1 + x_2 <= 1", "\"x_1\" and \"x1\" are two"),
        ("max x(1) + x(2)\nst\n x <= 1", "\"x\" and \"x(1)\" are two"),
        ("max barley + oat\nst\n barely + oat <= 1", "\"barley\" and \"barely\" are two"),
        ("max (barley + oat) / (1 + barly + oat)", "\"barley\" and \"barly\" are two"),
        ("max 3 green tea + coffee", "green tea is a product"),
        ("max 2 e-bike + car", "e-bike is e minus bike"),
        ("max 2 item-1 + 3 item-2", "item-1 is item minus 1"),
        ("max x (1) + x (2)", "x (1) is a product"),
        ("max n + m\nst\n 0 <= n <= 9", "\"n\" has the limit 9"),
        ("max n\nst\n -n >= -3", "\"n\" has the limit 3"),
    ] {
        let error = read(model).unwrap_err();
        assert!(error.cause().contains(cause) && error.place().is_some(), "{model}: {error}");
        let way_out = error.cause().rsplit('`').nth(1).unwrap();
        assert!(read(format!("{way_out}\n{model}")).is_ok(), "{way_out}");
    }
}

#[test]
fn text_that_a_release_wrote_opens_whatever_it_looks_like() {
    let problem = read(include_str!("../../../../testdata/compatibility/lookalikes.hyp")).unwrap();
    assert_eq!(problem, read(include_str!("../../../../testdata/compatibility/lookalikes.json")).unwrap());
}

const LP: &str =
    "\\* written by a program *\\\nMaximize\n gain: 2 p + 3 q + 4 r\nSubject To\n\\ one row\n c1: p + q + 2 r <= 2\n";

#[test]
fn a_variable_that_is_not_listed_as_binary_is_refused() {
    for (ending, cause) in [
        ("End", "\"p\" is not listed as binary"),
        ("Binary\n p q\nEnd", "\"r\" is not listed as binary"),
        ("Bounds\n 0 <= r <= 1\nBinaries\n p\n q\nEnd", "\"r\" is not listed as binary"),
        ("Bounds\n r free\nBinary\n p q\nEnd", "every variable is 0 or 1"),
        ("Bounds\n 0 <= r <= +inf\nBinary\n p q\nEnd", "every variable is 0 or 1"),
        ("Binary\n p q\nGeneral\n r\nEnd", "every variable is 0 or 1"),
        ("Binary\n p q r\nSemi-Continuous\n r\nEnd", "every variable is 0 or 1"),
        (" c2: p#1 <= 0\nBinary\n p q r\nEnd", "cannot hold a #"),
    ] {
        let error = read(format!("{LP}{ending}")).unwrap_err();
        assert!(error.cause().contains(cause), "{ending}: {error}");
    }
    for model in ["max p + q\nst\n p binary", "max p + q\nbinary p", "max p + q\nst\n p in {0, 1}"] {
        assert!(read(model).unwrap_err().cause().contains("\"q\" is not listed"), "{model}");
    }
    let named = |name| read_problem(&mut Input::from_bytes(name, "max p\nst\n p <= 1\nend").into_text());
    assert!(named("m.LP").is_err() && named("m.hyp").is_ok());
}

#[test]
fn other_programs_binary_models_are_read() {
    let expected = read("max 2 p + 3 q + 4 r\nst\n c1: p + q + 2 r <= 2").unwrap();
    for ending in
        ["Binary\n p q r\nEnd", "bounds\nbin\n p\n q\n r\ngen\nsemi\nend", "Generals\nBinaries\n p q r\nBounds\nEnd"]
    {
        assert_eq!(read(format!("{LP}{ending}")).unwrap(), expected, "{ending}");
    }
    let jump = "Max 2 p + 3 q + 4 r\nSubject to\n c1 : p + q + 2 r ≤ 2\n p binary\n q binary\n r binary\n";
    assert_eq!(read(jump).unwrap(), expected);
    assert!(read(jump.replace("r binary", "r integer")).unwrap_err().cause().contains("every variable is 0 or 1"));
}

#[test]
fn other_formats_are_refused_by_name() {
    for (model, format) in [
        ("Binary Variables p, q;\nEquations gain;\ngain.. z =E= p / (1 + q);", "GAMS"),
        ("Variables z;\nSolve m using minlp maximizing z;", "GAMS"),
        ("g3 0 1 0\t# problem m\n 2 0 1 0 0\n", ".nl"),
        ("NAME m\nROWS\n N gain\nCOLUMNS\n p gain 1\nENDATA\n", "MPS"),
        ("var p binary;\nmaximize gain: p;", "AMPL"),
        ("var bool: p;\nsolve maximize p;", "MiniZinc"),
        ("import pyomo.environ as pyo", "Python"),
        (r#"{"variables": [], "constraints": [{"set": {"type": "ZeroOne"}}]}"#, "MathOptFormat"),
    ] {
        assert!(read(model).unwrap_err().cause().contains(format), "{model}");
    }
}

#[test]
fn a_sound_model_needs_no_declaration() {
    for model in [
        BAKERY_MODEL,
        "max (x1-x2) / (1 + x1-x2 + x3)\nst\n x1 - y1 <= 0\n x2 <= y1",
        "max site_a + site_b + siteC\nst\n site_a + site_b + site_c1 + siteD <= 1",
        "max x_tea + y(1,12)\nst\n x_tea - y_tea + y(11,2) <= 0\n 0 <= x_tea <= 1\n 30 y_tea <= 100",
        "max (tea-rye) / (2 + tea + rye) + pine / (1 + pine) + wine / (1 + wine)",
        "variables tea Tea\nmax tea\nst\n tea <= Tea",
    ] {
        assert_eq!(read(model).err(), None, "{model}");
    }
}

#[test]
fn a_ratio_of_polynomials_may_be_typed() {
    let polynomial = |model: &str| read_polynomial_ratio(&mut Input::from_bytes("m", model).into_text());
    let ratio = polynomial("max 2 (1 + 3 p q) (1 - r) / (2 + p * p + q r)\nst\n p + r <= 1").unwrap();
    let value = |selected: &[usize]| ratio.evaluate_exact(selected).map(|value| value.to_string());
    assert_eq!([value(&[0, 1]), value(&[1, 2]), value(&[0, 2])], [Some("8/3".into()), Some("0".into()), None]);
    let huge = format!("max {}", (0..40).map(|index| format!("(1 + v{index})")).collect::<String>());
    for (model, cause) in
        [("max p q / (1 + p) + q", "one ratio"), ("max p\nst\n p q <= 0", "must be linear"), (&huge, "limit")]
    {
        assert!(polynomial(model).unwrap_err().cause().contains(cause), "{model}");
    }
}
