//! What each store makes of a shared range.

use hyp::Constraint;
use hyp_models::{Chain, Shelf, Store};
use hyp_report::Listing;
use hyp_report::number::{self, amounts_up_to, counted, share};
use hyp_table::Frame;
use serde_json::json;

use super::explain::{self, Offer};
use crate::Error;
use crate::evaluation::{Evaluation, Found, Words, bars};
use crate::model::{Explain, Posed};

const WORDS: Words = Words { sought: "range", count: "Products in the range and on the shelves", ..explain::WORDS };

struct Stocking {
    chain: Chain,
    offer: Offer,
}

impl Offer {
    pub(super) fn of_chain(self, chain: Chain) -> Posed {
        let (problem, limits, leading) =
            (chain.problem().clone(), chain.limits().to_vec(), chain.assortment().revenues().len());
        Posed { leading, limits, ..Posed::of(&problem, WORDS, &[], None, Stocking { chain, offer: self }) }
    }
}

impl Explain for Stocking {
    fn explain(&self, posed: &Posed, found: &mut Found) -> Result<Evaluation, Error> {
        let (mut out, chain, outcome) = (Evaluation::default(), &self.chain, &mut found.outcome);
        let products = counted(posed.leading, "product");
        out.document.subject = format!("Shared range · {products}, {}", counted(chain.stores().len(), "store"));
        let trimmed = outcome
            .best
            .selected()
            .filter(|_| outcome.top.is_none() && outcome.sweep.is_none())
            .map(|own| chain.trimmed(own));
        outcome.best =
            trimmed.iter().fold(outcome.best.clone(), |best, selected| best.reselected(&posed.problem, selected));
        let Some(choice) = outcome.best.choice() else {
            return Ok(self.offer.without_decision(out, &["stores", "purchase_probability", "expected_revenue"]));
        };
        let (range, shelves, amount) =
            (chain.range(choice.selected()), chain.shelves(choice.selected())?, amounts_up_to(choice.objective()));
        let (mut stocked, mut bought) = (vec![0.0; posed.leading], vec![0.0; posed.leading]);
        for (shelf, &product) in shelves.iter().flat_map(|shelf| std::iter::repeat(shelf).zip(&shelf.offered)) {
            stocked[product] += 1.0;
            bought[product] += shelf.share * shelf.purchase_probabilities[product];
        }
        let earned =
            Vec::from_iter(bought.iter().zip(chain.assortment().revenues()).map(|(share, revenue)| share * revenue));
        (out.document.headline, out.document.chosen) =
            (format!("Carry {} of {products}", number::count(range.len())), posed.names(&range));
        out.figure(WORDS.own, amount(choice.objective()));
        out.figure(WORDS.share, share(bought.iter().sum()));
        let rows = range
            .iter()
            .map(|&own| [posed.name(own), number::fixed(stocked[own], 0), share(bought[own]), amount(earned[own])]);
        out.list(Listing::new("The range", &["Product", "Stores", "Purchase probability", WORDS.own], 1, rows));
        for (title, products) in
            ["Products to cut", "Products to add"].into_iter().zip(self.offer.changes(&range).into_iter().flatten())
        {
            out.list(Listing::whole(title, &["Product"], 1, products.into_iter().map(|own| [posed.name(own)])));
        }
        let results = [("stores", stocked), ("purchase_probability", bought), ("expected_revenue", earned)];
        self.offer.add_tables(&mut out, posed, ("in_range", &range), &results);
        out.key("range", posed.names(&range));
        self.add_stores(&mut out, posed, &shelves, amount);
        Ok(out)
    }

    fn links(&self) -> Vec<Constraint> {
        self.chain.links().collect()
    }
}

impl Stocking {
    fn add_stores(
        &self,
        out: &mut Evaluation,
        posed: &Posed,
        shelves: &[Shelf],
        amount: impl Fn(f64) -> String + Copy,
    ) {
        let stores = || self.chain.stores().iter().map(Store::name).zip(shelves);
        let row = |(name, shelf): (&str, &Shelf)| {
            let buyers = share(shelf.purchase_probabilities.iter().sum());
            [name.to_owned(), share(shelf.share), buyers, amount(shelf.revenue), posed.names(&shelf.offered).join(", ")]
        };
        out.list(
            Listing::new("The stores", &["Store", "Customers", "Who buy", WORDS.own, "Offers"], 1, stores().map(row))
                .ending_in_text(),
        );
        let values = stores().map(|(name, shelf)| (name.to_owned(), shelf.revenue));
        out.document.charts.extend(bars(
            "Revenue by store",
            "Expected revenue per customer of the store",
            values,
            amount,
        ));
        let entry = |(name, shelf): (&str, &Shelf)| {
            let (offered, bought) = (posed.names(&shelf.offered), &shelf.purchase_probabilities);
            json!({ "name": name, "offered": offered, "share": shelf.share, "revenue": shelf.revenue, "purchase_probabilities": bought })
        };
        out.key("stores", Vec::from_iter(stores().map(entry)));
        let frame = Frame::default()
            .with("store", stores().map(|(name, _)| name))
            .with("share", shelves.iter().map(|shelf| shelf.share))
            .with("products", shelves.iter().map(|shelf| shelf.offered.len()))
            .with("revenue", shelves.iter().map(|shelf| shelf.revenue));
        out.table("stores", frame);
        let pairs =
            || stores().flat_map(|(name, shelf)| shelf.offered.iter().map(move |&product| (name, shelf, product)));
        let frame = Frame::default()
            .with("store", pairs().map(|(name, ..)| name))
            .with("product", pairs().map(|(.., product)| posed.name(product)))
            .with("purchase_probability", pairs().map(|(_, shelf, product)| shelf.purchase_probabilities[product]));
        out.table("shelves", frame);
    }
}
