//! The report of a range that several stores share.

use std::borrow::Cow;

use hyp_core::Solution;
use hyp_models::{Chain, Conflict, Shelf, Store};

use crate::chart::Bars;
use crate::findings::{Findings, Listing, amounts_up_to, share, variable_name};
use crate::insights::Insights;
use crate::number::{self, counted};
use crate::page::Page;
use crate::search::Search;

const MOST_BARS: usize = 25;

/// A solved chain of stores, explained as a page or as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct ChainReport<'a> {
    chain: &'a Chain,
    solution: &'a Solution,
    conflict: Option<&'a Conflict>,
    insights: Insights<'a>,
}

impl<'a> ChainReport<'a> {
    /// Explains a solution of the chain's problem.
    pub fn new(chain: &'a Chain, solution: &'a Solution) -> Self {
        Self { chain, solution, conflict: None, insights: Insights::default() }
    }

    /// Names the limits that conflict.
    pub fn with_conflict(self, conflict: Option<&'a Conflict>) -> Self {
        Self { conflict, ..self }
    }

    /// Adds the fit.
    pub fn with_insights(self, insights: Insights<'a>) -> Self {
        Self { insights, ..self }
    }

    /// The page, ending with the `search` that found the solution.
    pub fn to_html(&self, search: &Search) -> String {
        let products = counted(self.chain.assortment().revenues().len(), "product");
        let subject = format!("Shared range · {products}, {}", counted(self.chain.stores().len(), "store"));
        let mut page = self.findings().to_page(subject, search, |page| self.add_chart(page));
        self.insights.add_fit_chart(&mut page);
        search.add_sections(&mut page, "Revenue per customer", "Products in the range and on the shelves");
        page.to_html()
    }

    /// Plain text, in which every name has passed through `escape`.
    pub fn to_text(&self, escape: fn(&str) -> Cow<'_, str>) -> String {
        self.findings().to_text(escape)
    }

    fn shelves(&self) -> Option<(&[usize], Vec<Shelf>)> {
        let selected = self.solution.selected()?;
        Some((selected, self.chain.shelves(selected).ok()?))
    }

    fn findings(&self) -> Findings {
        let (chain, model) = (self.chain, self.chain.assortment());
        let Some((selected, shelves)) = self.shelves() else {
            return Findings::of_failure("range", self.solution, chain.limits(), self.conflict);
        };
        let (range, revenue) = (chain.range(selected), self.solution.objective().unwrap_or_default());
        let (amount, name) =
            (amounts_up_to(revenue), |product: usize| variable_name(model.problem(), "product", product));
        let buyers = |shelf: &Shelf| shelf.purchase_probabilities.iter().sum::<f64>();
        let stores = || chain.stores().iter().zip(&shelves);
        let store = |(store, shelf): (&Store, &Shelf)| {
            let offered: Vec<_> = shelf.offered.iter().map(|&product| name(product)).collect();
            [
                store.name().to_owned(),
                share(shelf.share),
                share(buyers(shelf)),
                amount(shelf.revenue),
                offered.join(", "),
            ]
        };
        let product = |&product: &usize| {
            let (stocked, bought) = Shelf::totals(&shelves, product);
            [name(product), number::count(stocked), share(bought), amount(bought * model.revenues()[product])]
        };
        let mut findings = Findings {
            headline: format!("Carry {} of {}", number::count(range.len()), counted(model.revenues().len(), "product")),
            chosen: range.iter().map(|&product| name(product)).collect(),
            remarks: Vec::new(),
            figures: vec![
                ("Revenue per customer".into(), amount(revenue)),
                ("Customers who buy".into(), share(shelves.iter().map(|shelf| shelf.share * buyers(shelf)).sum())),
            ],
            listings: vec![
                Listing::new(
                    "The range",
                    ["Product", "Stores", "Purchase probability", "Revenue per customer"],
                    1,
                    range.iter().map(product),
                ),
                Listing::new(
                    "The stores",
                    ["Store", "Customers", "Who buy", "Revenue per customer", "Offers"],
                    1,
                    stores().map(store),
                )
                .ending_in_text(),
                Listing::of_limits(chain.limits(), selected),
            ],
        };
        self.insights.add_fit(&mut findings);
        findings
    }

    fn add_chart(&self, page: &mut Page) {
        let Some((_, shelves)) = self.shelves() else { return };
        let (mut bars, amount) = (Bars::default(), amounts_up_to(self.solution.objective().unwrap_or_default()));
        for (store, shelf) in self.chain.stores().iter().zip(&shelves).take(MOST_BARS) {
            bars.bar(store.name(), shelf.revenue, amount(shelf.revenue));
        }
        let scope = if shelves.len() > MOST_BARS { format!(", for the first {MOST_BARS}") } else { String::new() };
        page.section("Revenue by store", &format!("Expected revenue per customer of the store{scope}."), bars);
    }
}
