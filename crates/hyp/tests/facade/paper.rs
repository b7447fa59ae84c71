//! The paper's own 65 problems, against its printed tables.

use hyp::{Status, solve};
use hyp_models::generate::PrintedRow;

use crate::{PROVERS, settings};

#[test]
fn every_printed_optimum_is_proved_to_its_last_digit() {
    for method in PROVERS {
        let mut unrounded = Vec::new();
        for row in PrintedRow::ALL {
            let (name, problem) = (row.family.name(row.seed), row.family.generate(row.seed).unwrap());
            let solution = solve(&problem, &settings(method)).unwrap();
            let distance = (solution.objective().unwrap() - row.minimum()).abs();
            assert!(solution.status() == Status::Optimal && distance <= PrintedRow::TOLERANCE, "{name}: {solution:?}");
            unrounded.extend((distance > 0.005).then_some(name));
        }
        // The paper cuts −477.2586 to 477.25.
        assert_eq!(unrounded, ["paper-signed-20-10-15-876"]);
    }
}

#[test]
fn the_printed_figures_add_up() {
    let rows = PrintedRow::ALL;
    assert_eq!((rows.len(), rows.iter().filter(|row| row.grasp_value == row.optimum).count()), (65, 64));
    assert_eq!(rows.iter().map(|row| row.exact_seconds).sum::<f64>().round(), 7628.0);
}
