//! A table as sales, as visits, as stores, and in each of the roles of a conjoint study.
#![no_main]

use hyp_fuzz::{PRODUCTS, SEGMENTS, accepted, pose, table};
use hyp_plan::{Assort, Coding, Conjoint, FitSales, FitVisits, MissingSales, Question, Request, Share};

const SITES: &[u8] = include_bytes!("../../../../testdata/locate/sites.csv");
const LEVELS: &[u8] = include_bytes!("../../../../testdata/conjoint/levels.csv");
const WORTHS: &[u8] = include_bytes!("../../../../testdata/conjoint/part-worths.csv");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut sales, mut visits, mut chain, mut study) = <(FitSales, FitVisits, Assort, Conjoint)>::default();
    (sales.sales, visits.visits, visits.sites) = (table(bytes), table(bytes), table(SITES));
    if bytes.len() % 2 == 1 {
        (sales.till.market_share, sales.till.missing_rows, sales.products) =
            (Some(Share(0.4)), Some(MissingSales::Listed), table(PRODUCTS));
    }
    for observations in [sales.read(), visits.read()] {
        accepted(observations.and_then(|own| own.fit(&Request::default())));
    }
    (chain.products, chain.segments, chain.stores) = (table(PRODUCTS), table(SEGMENTS), table(bytes));
    pose(&chain);
    (study.part_worths, study.levels, study.products, study.coding) =
        (table(WORTHS), table(LEVELS), Some(2), Some(Coding::Effects));
    *[&mut study.part_worths, &mut study.levels, &mut study.forbidden, &mut study.rivals][bytes.len() % 4] =
        table(bytes);
    pose(&study);
});
