//! Four plans from the tables in `testdata`, each printed as one line of JSON.
//!
//!     cargo run -p hyp-plan --example plans

use std::path::Path;

use hyp_plan::tables::Source;
use hyp_plan::{Assort, Conjoint, Error, Locate, Question, Request, Share, plan};

fn table(name: &str) -> Option<Source> {
    Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(name).into())
}

/// From till data to at most four products, which 60% of customers must buy from.
fn from_sales() -> Assort {
    let mut own = Assort::default();
    (own.products, own.sales) = (table("assort/products.csv"), table("assort/sales.csv"));
    (own.max_products, own.limits.min_share) = (Some(4), Some(Share(0.6)));
    own
}

/// The best worst case over three values of β.
fn under_doubt() -> Locate {
    let mut own = town();
    (own.open, own.beta) = (Some(2), vec![0.3, 1.0, 2.0]);
    own
}

/// A target that cannot be reached.
fn out_of_reach() -> Locate {
    let mut own = town();
    (own.max_open, own.beta, own.goals.target_share) = (Some(3), vec![1.0], Some(Share(0.7)));
    own
}

/// The trade-off between a line's share and its profit.
fn product_line() -> Conjoint {
    let mut own = Conjoint::default();
    (own.part_worths, own.levels) = (table("conjoint/part-worths.csv"), table("conjoint/levels.csv"));
    (own.rivals, own.products, own.frontier) = (table("conjoint/rivals.csv"), Some(2), true);
    own
}

fn town() -> Locate {
    let mut own = Locate::default();
    (own.customers, own.sites) = (table("locate/customers.csv"), table("locate/sites.csv"));
    own.competitors = table("locate/competitors.csv");
    own
}

fn main() -> Result<(), Error> {
    let mut request = Request::default();
    request.settings.threads = Some(1);
    for model in [from_sales().read()?, under_doubt().read()?, out_of_reach().read()?, product_line().read()?] {
        println!("{}", plan(model, &request)?.to_json());
    }
    Ok(())
}
