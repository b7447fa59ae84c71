use hyp_plan::{Locate, Plan};

use crate::{assert_refused, notes, planned};

const BLOCK: &str = "2 3 1\n10 20\n-4 -8\n-1 -2\n-3 -4\n-5 -6\n";

fn read(text: &str) -> Result<Plan, String> {
    planned::<Locate>("--capture f.data --beta 2 --alpha 0.5 --open 1", &[("f.data", &text)])
}

#[test]
fn utilities_are_scaled_by_beta_and_the_competitors_by_alpha_too() {
    let plan = read(BLOCK).unwrap();
    let expected = 10.0 / (1.0 + f64::exp(2.0)) + 10.0;
    assert!((plan.problem().evaluate(&[1]).unwrap().objective() - expected).abs() < 1e-12);
    assert_eq!((plan.problem().cardinality(), notes(&plan)), (1..=1, String::new()));
}

#[test]
fn a_second_block_is_left_out_with_a_note() {
    let plan = read(&format!("{BLOCK}1 1 1\n5\n-1\n-1\n")).unwrap();
    assert_eq!(plan.problem(), read(BLOCK).unwrap().problem());
    assert!(notes(&plan).ends_with("f.data: line 7: a second block starts here; only the first is used"));
}

#[test]
fn counts_that_do_not_fit_are_refused() {
    assert_refused(read(&BLOCK.replace("2 3 1", "2 2 1")), "line 6, column 1: the file goes on");
    assert_refused(read(&BLOCK.replace("2 3 1", "9999999 9999999 1")), "line 3, column 1: expected a demand");
    assert_refused(read(&BLOCK.replace("-6", "")), "found the end of the file");
    assert_refused(read(&BLOCK.replace("-3", "nan")), "f.data: line 5, column 1");
}
