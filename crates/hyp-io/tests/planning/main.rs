//! A planner's tables, in the forms that people save.

mod assortment;
mod capture;
mod columns;
mod coordinates;
mod location;
mod numbers;
mod rows;
mod text;
mod totals;
mod travel_times;
mod workbook;

use std::fmt::Debug;

use hyp_io::planning::{AssortmentOptions, AssortmentPlan, TableInput, read_assortment};
use hyp_io::{Error, Input};

const PRODUCTS: &str = "product,revenue,all\nCafé noir,1234.5,0.5\nTea,2.25,1.5\n";
const SEGMENTS: &str = "segment,share,no_purchase\nall,1,1\n";

fn file(name: &str, content: impl AsRef<[u8]>) -> TableInput {
    Input::from_bytes(name, content.as_ref()).into()
}

fn products(content: impl AsRef<[u8]>) -> Result<AssortmentPlan, Error> {
    read_assortment(file("p.csv", content), file("s.csv", SEGMENTS), &AssortmentOptions::default())
}

#[track_caller]
fn assert_reads_as_clean(content: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let plan = products(content).unwrap_or_else(|error| panic!("{error} in {shown:?}"));
    assert_eq!(plan.model.problem(), products(PRODUCTS).unwrap().model.problem(), "{shown:?}");
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, Error>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
}
