//! A table in each of the roles of a location problem.
#![no_main]

use hyp_fuzz::{accepted, input};
use hyp_io::planning::{LocationOptions, LocationTables, read_location};

const CUSTOMERS: &[u8] = include_bytes!("../../../../testdata/locate/customers.csv");
const SITES: &[u8] = include_bytes!("../../../../testdata/locate/sites.csv");
const COMPETITORS: &[u8] = include_bytes!("../../../../testdata/locate/competitors.csv");

fn tables(customers: &[u8], sites: &[u8], competitors: &[u8]) -> LocationTables {
    LocationTables::new(input(customers), input(sites), input(competitors))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for tables in [
        tables(bytes, SITES, COMPETITORS),
        tables(CUSTOMERS, bytes, COMPETITORS),
        tables(CUSTOMERS, SITES, bytes),
        tables(CUSTOMERS, SITES, COMPETITORS).with_travel_times(input(bytes)),
    ] {
        accepted(read_location(tables, &LocationOptions::default()));
    }
});
