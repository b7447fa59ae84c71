//! A table or a GeoJSON layer in each of the roles of a location problem.
#![no_main]

use hyp_fuzz::{pose, table};
use hyp_plan::{Locate, MissingTrips};

const CUSTOMERS: &[u8] = include_bytes!("../../../../testdata/locate/customers.csv");
const SITES: &[u8] = include_bytes!("../../../../testdata/locate/sites.csv");
const COMPETITORS: &[u8] = include_bytes!("../../../../testdata/locate/competitors.csv");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for role in 0..4 {
        let mut own = Locate::default();
        (own.customers, own.sites, own.competitors, own.beta) =
            (table(CUSTOMERS), table(SITES), table(COMPETITORS), vec![1.0]);
        own.missing_trips = (role == 3 && bytes.len() % 2 == 1).then_some(MissingTrips::Unreachable);
        *[&mut own.customers, &mut own.sites, &mut own.competitors, &mut own.travel_times][role] = table(bytes);
        pose(&own);
    }
});
