use super::products_with;
use crate::assert_refused;

/// The products that are left, and how many notes there are.
fn read(rows: &str, options: &str) -> Result<(String, usize), String> {
    let plan = products_with(format!("product,revenue,all\n{}", rows.replace('/', "\n")), options)?;
    Ok((plan.problem().variable_names().unwrap().concat(), plan.outcome().notes.len()))
}

#[test]
fn totals_and_subtotals_are_left_out_wherever_they_stand() {
    for rows in [
        "TOTAL,16,7/a,3,1/b,5,2/c,8,4",
        "All products,5.33,7/a,3,1/b,5,2/c,8,4",
        "a,3,1/b,5,2/Teas Total,8,3/c,8,4/Subtotal,8,4/Grand total,16,7",
        "Total teas,8,3/a,3,1/b,5,2/Total others,8,4/c,8,4",
    ] {
        assert!(read(rows, "").is_ok_and(|(names, notes)| names == "abc" && notes > 0), "{rows}");
    }
}

#[test]
fn a_total_that_is_not_the_sum_has_to_be_settled() {
    assert_eq!(read("a,3,1/Total Care,4,1/b,5,2", ""), Ok(("aTotal Careb".into(), 0)));
    let stale = "a,3,1/b,5,2/Total,4,1";
    assert_refused(read(stale, ""), "--totals");
    assert_eq!(["keep", "drop"].map(|own| read(stale, &format!("--totals {own}")).unwrap().0), ["abTotal", "ab"]);
}
