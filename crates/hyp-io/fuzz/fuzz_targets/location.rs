//! A table or a GeoJSON layer in each of the roles of a location problem.
#![no_main]

use hyp_fuzz::{accepted, input};
use hyp_io::planning::{LocationOptions, LocationTables, MissingTrips, read_location};

const CUSTOMERS: &[u8] = include_bytes!("../../../../testdata/locate/customers.csv");
const SITES: &[u8] = include_bytes!("../../../../testdata/locate/sites.csv");
const COMPETITORS: &[u8] = include_bytes!("../../../../testdata/locate/competitors.csv");

fn tables(customers: &[u8], sites: &[u8], competitors: &[u8]) -> LocationTables {
    LocationTables::new(input(customers), input(sites), input(competitors))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = LocationOptions::default();
    if bytes.len() % 2 == 1 {
        options.missing_trips = MissingTrips::Unreachable;
    }
    if bytes.len() % 5 == 1 {
        options.columns = vec![("name".into(), "x".into())];
    }
    for tables in [
        tables(bytes, SITES, COMPETITORS),
        tables(CUSTOMERS, bytes, COMPETITORS),
        tables(CUSTOMERS, SITES, bytes),
        tables(CUSTOMERS, SITES, COMPETITORS).with_travel_times(input(bytes)),
    ] {
        accepted(read_location(tables, &options));
    }
});
