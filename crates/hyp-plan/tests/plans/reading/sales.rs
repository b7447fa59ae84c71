use hyp_plan::FitSales;

use crate::{assert_refused, fitted};

/// The weights, which sum to 1, in hundredths.
fn weights(sales: &str, options: &str) -> Result<Vec<f64>, String> {
    let fit =
        fitted::<FitSales>(&format!("t.csv --market-share 50% {options}"), &[("t.csv", &sales.replace('|', "\n"))])?;
    Ok(fit["segments"][0]["weights"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| (100.0 * own.as_f64().unwrap()).round())
        .collect())
}

/// A, B and C sell as 5 : 3 : 2 wherever they are on offer, and C is not in the second place.
const TRUTH: [f64; 3] = [50.0, 30.0, 20.0];

#[test]
fn what_is_on_offer_is_judged_for_each_store_and_period() {
    for sales in [
        "store,week,product,units|N,1,A,50|N,1,B,30|N,1,C,20|S,1,A,500|S,1,B,300",
        "year,week,product,units|2023,1,A,50|2023,1,B,30|2023,1,C,20|2024,1,A,500|2024,1,B,300",
        "Date,Item,Qty|2025-03-01 08:00,A,50|1 Mar 2025,B,30|2025-03-01T17:30:00,C,20|2025-03-02,A,500|2025-03-02,B,300",
        "week,A,B,C,Total|1,50,30,20,100|2,500,300,,800",
        "product,W1,W2|A,50,500|B,30,300|C,20,",
    ] {
        assert_eq!(weights(sales, "--missing-rows not-offered"), Ok(TRUTH.to_vec()), "{sales}");
    }
    assert_eq!(
        weights("week,product,units,in stock|1,A,50,y|1,B,30,y|1,C,20,y|2,A,500,y|2,B,300,y|2,C,0,n", ""),
        Ok(TRUTH.to_vec())
    );
}

#[test]
fn a_missing_row_has_no_default_meaning() {
    let sales = "week,product,units|1,A,40|1,B,20|2,A,40|3,A,40|3,B,20|4,A,40|4,B,20|5,A,40";
    assert_refused(weights(sales, ""), "\"B\" has no row in period \"2\", and no row is 0");
    let fits =
        ["not-offered", "zero", "listed"].map(|own| weights(sales, &format!("--missing-rows {own}")).unwrap()[1]);
    assert_eq!(fits, [33.0, 23.0, 20.0]);
}

#[test]
fn a_column_that_may_change_a_row_needs_a_role() {
    let sales = "week,channel,brand,season,product,units,Notes|1,web,x,May,A,50,a|1,web,y,May,B,30,b|1,web,y,May,C,20,c|1,shop,x,May,A,500,d|1,shop,y,May,B,300,e";
    assert_refused(weights(sales, ""), "the columns [\"channel\"] have no role");
    assert_eq!(weights(sales, "--column store=channel --missing-rows not-offered"), Ok(TRUTH.to_vec()));
    assert_eq!(weights(sales, "--ignore channel"), Ok(vec![61.0, 37.0, 2.0]));
}

#[test]
fn a_row_per_item_sold_is_one_unit() {
    let rows = ["A", "A", "A", "A", "A", "B", "B", "B", "C", "C"].map(|item| format!("|2025-03-01,{item}")).concat();
    assert_eq!(weights(&format!("Date,Item{rows}"), ""), Ok(TRUTH.to_vec()));
}

#[test]
fn what_is_not_understood_is_an_error() {
    for (sales, cause) in [
        ("week,product,units|1,A,$5.00|1,B,$3.00", "does not count units"),
        ("week,product,Sales|1,A,5|1,B,3", "there is no column \"units\""),
        ("week,product,units|1,A,5|n/a,B,3", "expected a name, found \"n/a\""),
        ("week,Name,units|1,#1,5|2,#2,3", "no value repeats in \"Name\""),
        ("week,segment,product,units|1,x,A,5|1,x,B,0|1,y,A,3", "the segment \"y\" has no row for \"B\""),
    ] {
        assert_refused(weights(sales, ""), cause);
    }
}

#[test]
fn a_product_that_the_sales_spell_otherwise_is_refused() {
    let files: crate::Files<'_> =
        &[("t", &"week,product,units\n1,Espresso 250,5\n1,Tea,3"), ("p", &"product\nEspreso 250\nTea")];
    assert_refused(
        fitted::<FitSales>("t --market-share 50% --products p", files),
        "have \"Espresso 250\"; spell them alike",
    );
}
