//! OR-Library's set cover format. All data is invented.

use hyp_io::set_cover::read_set_cover;
use hyp_io::{Error, Input};
use hyp_reductions::SetCover;

fn read(text: &str) -> Result<SetCover, Error> {
    read_set_cover(&mut Input::from_bytes("cover", text).into_text())
}

#[test]
fn costs_are_kept_and_columns_count_from_one() {
    let expected = SetCover::new(vec![4, 5, 6], vec![vec![0, 2], vec![], vec![1]]).unwrap();
    assert_eq!(read(" 3 3\r\n4 5\r\n6 2 3\t1 0\n1\n2"), Ok(expected));
}

#[test]
fn faults_name_their_place_and_cause() {
    for (text, place, cause) in [
        ("1000000000000 2", "line 1, column 1", "the limit of 10000000"),
        ("9000000 9000000 1", "", "ends before the cost of column 2"),
        ("1 2\n1 1.5", "line 2, column 3", "the cost of column 2 must be a whole number"),
        ("1 2\n1 1\n1 0", "line 3, column 3", "a column of row 1"),
        ("1 2\n1 1\n1 3", "line 3, column 3", "a column of row 1"),
        ("1 2\n1 1\n1 1\n1 2", "line 4, column 1", "more after row 1"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.place().unwrap_or("") == place && error.cause().contains(cause), "{cause}: {error}");
    }
}
