use crate::products;

/// The products that are left, and the notices.
fn read(rows: &str) -> (String, Vec<String>) {
    let plan = products(format!("product,revenue,all\n{}", rows.replace('/', "\n"))).unwrap();
    (plan.model.problem().variable_names().unwrap().concat(), plan.notices)
}

#[test]
fn totals_and_subtotals_are_left_out_wherever_they_stand() {
    for (rows, dropped) in [
        ("TOTAL,16,7/a,3,1/b,5,2/c,8,4", 1),
        ("All products,5.33,7/a,3,1/b,5,2/c,8,4", 1),
        ("a,3,1/b,5,2/Teas Total,8,3/c,8,4/Subtotal,8,4/Grand total,16,7", 3),
        ("Total teas,8,3/a,3,1/b,5,2/Total others,8,4/c,8,4", 2),
    ] {
        let (names, notices) = read(rows);
        assert_eq!((names.as_str(), notices.len()), ("abc", dropped), "{rows}");
    }
}

#[test]
fn a_product_may_be_called_total() {
    assert_eq!(read("a,3,1/Total Care,4,1/b,5,2"), ("aTotal Careb".into(), vec![]));
    let (names, notices) = read("Total,4,1/a,3,1/b,5,2");
    assert!(names == "Totalab" && notices[0].contains("read like any other"));
}

#[test]
fn a_sum_with_no_label_is_pointed_out() {
    let (names, notices) = read("a,3,1/b,5,1/Store,19,1/c,4,1/d,7,1");
    assert!(
        names == "abStorecd" && notices[0].contains("row 4, column \"revenue\": this is the sum of all the other rows")
    );
}
