use hyp_io::planning::{Bound, LocationPlan, Rule, read_capture};
use hyp_io::{Error, Input};

use crate::assert_refused;

const BLOCK: &str = "2 3 1\n10 20\n-4 -8\n-1 -2\n-3 -4\n-5 -6\n";

fn read(text: &str) -> Result<LocationPlan, Error> {
    read_capture(Input::from_bytes("f.data", text), 2.0, 0.5, &[Rule::Count(Bound::Exactly(1.0))])
}

#[test]
fn utilities_are_scaled_by_beta_and_the_competitors_by_alpha_too() {
    let plan = read(BLOCK).unwrap();
    let expected = 10.0 / (1.0 + f64::exp(2.0)) + 10.0;
    assert!((plan.model.problem().evaluate(&[1]).unwrap().objective() - expected).abs() < 1e-12);
    assert_eq!((plan.model.problem().cardinality(), plan.notices.len()), (1..=1, 0));
}

#[test]
fn a_second_block_is_left_out_with_a_notice() {
    let plan = read(&format!("{BLOCK}1 1 1\n5\n-1\n-1\n")).unwrap();
    assert_eq!(plan.model.problem(), read(BLOCK).unwrap().model.problem());
    assert_eq!(plan.notices, ["f.data: line 7: a second block starts here; only the first is used"]);
}

#[test]
fn counts_that_do_not_fit_are_refused() {
    assert_refused(read(&BLOCK.replace("2 3 1", "2 2 1")), "line 6, column 1: the file goes on");
    assert_refused(read(&BLOCK.replace("2 3 1", "9999999 9999999 1")), "line 3, column 1: expected a demand");
    assert_refused(read(&BLOCK.replace("-6", "")), "found the end of the file");
    assert_refused(read(&BLOCK.replace("-3", "nan")), "f.data: line 5, column 1");
}
