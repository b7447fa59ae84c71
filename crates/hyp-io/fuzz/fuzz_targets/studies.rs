//! A table as sales, as visits, as stores, and in each of the roles of a conjoint study.
#![no_main]

use hyp_fuzz::{PRODUCTS, SEGMENTS, accepted, input};
use hyp_io::planning::{
    AssortmentTables, ConjointTables, SalesTables, VisitTables, fit_sales, fit_visits, read_assortment_tables,
    read_conjoint,
};

const SITES: &[u8] = include_bytes!("../../../../testdata/locate/sites.csv");
const LEVELS: &[u8] = include_bytes!("../../../../testdata/conjoint/levels.csv");
const WORTHS: &[u8] = include_bytes!("../../../../testdata/conjoint/part-worths.csv");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sales = || SalesTables::new(input(bytes));
    accepted(fit_sales(sales(), None, &[]));
    accepted(fit_sales(sales().with_market_share(0.4), Some(input(PRODUCTS).into()), &[]));
    accepted(fit_visits(VisitTables::new(input(bytes), input(SITES)), &Default::default()));
    let stores = AssortmentTables::new(input(PRODUCTS), input(SEGMENTS)).with_stores(input(bytes));
    accepted(read_assortment_tables(stores, &Default::default()));
    let study = |worths, levels| ConjointTables::new(input(worths), input(levels));
    let tables = match bytes.len() % 4 {
        0 => study(bytes, LEVELS),
        1 => study(WORTHS, bytes),
        2 => study(WORTHS, LEVELS).with_forbidden(input(bytes)),
        _ => study(WORTHS, LEVELS).with_rivals(input(bytes)),
    };
    accepted(read_conjoint(tables, &Default::default()));
});
