//! The text of the two formats. `cargo xtask test` also has SCIP read and solve them.

use hyp_core::{Affine, Problem, Ratio, Sense};
use hyp_milp::{ExportFormat, ExportSettings, Formulation, Model};

use crate::problems::{self, Family, example_29};
use crate::settings;

pub fn text(problem: &Problem, formulation: Formulation, format: ExportFormat) -> String {
    let model = Model::new(problem, &settings(formulation)).unwrap();
    model.export(ExportSettings { format, allow_wide: true, ..ExportSettings::default() }).unwrap().to_string()
}

#[test]
fn example_29_has_theorem_10s_eight_inequalities() {
    let text = text(&example_29(), Formulation::Paired, ExportFormat::Lp);
    // y lies in [1/10, 1], so K = 0.9. The first block is x0 + 2 x1.
    let rounded =
        |word: &str| word.parse::<f64>().map_or(word.to_owned(), |number| ((number * 1e9).round() / 1e9).to_string());
    let rows: Vec<String> = text
        .replace("\n  ", "")
        .lines()
        .filter_map(|line| Some(line.split_once("_ratio0: ")?.1.split(' ').map(rounded).collect::<Vec<_>>().join(" ")))
        .collect();
    let expected = [
        "- 0.9 x0 - 1.8 x1 + 1 z0_0 <= 0",
        "- 1.8 x1 - 1 y0 + 1 z0_0 <= 0",
        "- 0.9 x0 - 2 y0 + 1 z0_0 <= 0",
        "- 3 y0 + 1 z0_0 <= 0",
        "+ 1 z0_0 >= 0",
        "- 0.9 x0 - 1 y0 + 1 z0_0 >= -0.9",
        "- 1.8 x1 - 2 y0 + 1 z0_0 >= -1.8",
        "- 0.9 x0 - 1.8 x1 - 3 y0 + 1 z0_0 >= -2.7",
    ];
    assert_eq!(rows[..8], expected);
}

#[test]
fn awkward_names_stay_short_plain_and_distinct() {
    let long = "é".repeat(500);
    let names = ["a b", "a_b", "e1", "End", "1st\n<= 2", "", &long];
    let ratio = Ratio::new(Affine::dense(1.0, [1.0; 7]), Affine::dense(1.0, [0.3; 7]));
    let problem = Problem::builder(Sense::Maximize, 7)
        .name("two\nlines\u{202e}\u{9b}")
        .variable_names(names)
        .ratio(ratio)
        .build()
        .unwrap();
    for text in [ExportFormat::Lp, ExportFormat::Mps].map(|format| text(&problem, Formulation::Strong, format)) {
        assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 255));
        for name in ["x0_a_b", "x1_a_b", "x2_e1", "x3_End", "x4_1st____2", "x5_"] {
            assert!(text.split_whitespace().any(|word| word == name), "{name}");
        }
    }
}

#[test]
fn wide_data_is_scaled_and_says_so() {
    let says_scaled = |problem| text(&problem, Formulation::Bounds, ExportFormat::Mps).contains("scaled");
    assert!(says_scaled(problems::table(Family::Wide(30), 6, 1, 2, 0)));
    assert!(!says_scaled(problems::table(Family::Positive, 6, 1, 2, 0)));
}
