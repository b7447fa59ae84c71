use super::{products, products_with, revenues as revenues_of};
use crate::{assert_refused, notes};

fn revenues(cells: &[&str], weight: &str) -> Result<Vec<f64>, String> {
    let rows: String = cells.iter().enumerate().map(|(row, cell)| format!("p{row};{cell};{weight}\n")).collect();
    products(format!("product;revenue;all\n{rows}")).map(|plan| revenues_of(&plan))
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let cases: [(&[&str], f64); 7] = [
        (
            &["1234.5", "1,234.50", "1.234,5", "1 234,5", "1\u{202f}234,5", "1'234.5", "１２３４.５", "1,2345E+03"],
            1234.5,
        ),
        (&["$1,234.5", "1.234,5 €", "CHF 1’234.50", "1234,5 zł", "R$ 1.234,50"], 1234.5),
        (&["1,234,567", "1.234.567", "12,34,567"], 1_234_567.0),
        (&["-2.5", "−2,5", "(2.5)", "-$2.50", "$-2.50", "($2.50)"], -2.5),
        (&["35%", "35 %", "35,0%", ".35", "0,350"], 0.35),
        (&["0.125", "0,125", "+0,125"], 0.125),
        (&["1234,567"], 1234.567),
    ];
    for (cells, expected) in cases {
        cells.iter().for_each(|cell| assert_eq!(revenues(&[cell], "1"), Ok(vec![expected]), "{cell}"));
    }
}

#[test]
fn anything_else_is_refused() {
    for cell in
        ["NaN", "inf", "1e999", "n/a", "#DIV/0!", "12 kg", "1.2.3", "1,23.4", "1 2", "--1", "(-1)", "€", "2²", "3-4"]
    {
        assert_refused(
            revenues(&[cell], "1"),
            &format!("row 2, column \"revenue\": expected a number, found {cell:?}"),
        );
    }
    assert_refused(revenues(&["$1", "2", "€3"], "1"), "row 4, column \"revenue\": \"€3\" and row 2's \"$1\"");
    assert_refused(revenues(&["40", "60%"], "1"), "different units");
}

#[test]
fn other_cells_settle_an_ambiguous_number() {
    assert_eq!(revenues(&["1.234", "2,5"], "0.5"), Ok(vec![1234.0, 2.5]));
    assert_eq!(revenues(&["1.234", "2.5"], "0,5"), Ok(vec![1.234, 2.5]));
    let plan = products("product;revenue;all\na;1.234;0,5").unwrap();
    assert_eq!(revenues_of(&plan), [1234.0]);
    assert!(notes(&plan).contains("\"1.234\" is read as 1234"));
    assert_eq!(revenues_of(&products("product,revenue,all\na,1.234,1").unwrap()), [1.234]);
}

#[test]
fn with_no_evidence_the_user_must_say() {
    assert_refused(revenues(&["1.234"], "1"), "\"1.234\" may be 1.234 or 1234");
    assert_refused(revenues(&["1.234", "2.5", "3,5"], "1"), "--decimal");
    assert_refused(products("product,revenue,all\na,\"1,234\",1"), "--decimal");
    assert_refused(products("product,revenue,all\na,1.199 €,1\nb,799 €,1"), "--decimal");
    for (mark, expected) in [("point", 1.234), ("comma", 1234.0)] {
        assert_eq!(
            revenues_of(&products_with("product;revenue;all\na;1.234;1", &format!("--decimal {mark}")).unwrap()),
            [expected]
        );
    }
}
