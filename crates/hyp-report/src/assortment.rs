//! The report of `hyp assort`.

use std::borrow::Cow;

use hyp_core::Solution;
use hyp_models::{Assortment, Conflict, Sales, WhatIf};

use crate::chart::Bars;
use crate::findings::{Findings, Listing, amounts_up_to, change, share, variable_name};
use crate::number::{self, counted};
use crate::page::Page;
use crate::search::Search;

const MOST_BARS: usize = 25;
/// The products that one sentence or cell names.
const MOST_NAMES: usize = 6;

/// A solved assortment, explained as a page or as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct AssortmentReport<'a> {
    model: &'a Assortment,
    solution: &'a Solution,
    products: usize,
    current: Option<&'a [usize]>,
    what_if: &'a [WhatIf],
    conflict: Option<&'a Conflict>,
}

impl<'a> AssortmentReport<'a> {
    /// Explains a solution of the model's problem.
    pub fn new(model: &'a Assortment, solution: &'a Solution) -> Self {
        Self { model, solution, products: model.revenues().len(), current: None, what_if: &[], conflict: None }
    }

    /// Says how many products there are, where the model has several prices of each.
    pub fn with_product_count(self, products: usize) -> Self {
        Self { products, ..self }
    }

    /// Compares with the products that are offered today.
    pub fn with_current(self, current: Option<&'a [usize]>) -> Self {
        Self { current, ..self }
    }

    /// Lists what forcing each product in or out would change.
    pub fn with_what_if(self, what_if: &'a [WhatIf]) -> Self {
        Self { what_if, ..self }
    }

    /// Names the limits that conflict.
    pub fn with_conflict(self, conflict: Option<&'a Conflict>) -> Self {
        Self { conflict, ..self }
    }

    /// The page, ending with the `search` that found the solution.
    pub fn to_html(&self, search: &Search) -> String {
        let problem = self.model.problem();
        let (products, segments) = (counted(self.products, "product"), counted(problem.ratios().len(), "segment"));
        let subject = format!("Assortment · {products}, {segments}");
        let mut page = self.findings().to_page(subject, search, |page| self.add_revenue_chart(page));
        search.add_sections(&mut page, "Revenue per customer", "Products offered");
        page.to_html()
    }

    /// Plain text, in which every name has passed through `escape`.
    pub fn to_text(&self, escape: fn(&str) -> Cow<'_, str>) -> String {
        self.findings().to_text(escape)
    }

    /// The offered products, the best earner first, and their sales.
    fn offer(&self) -> Option<(Vec<usize>, Sales)> {
        let mut offered = self.solution.selected()?.to_vec();
        let sales = self.model.sales(&offered).ok()?;
        offered.sort_by(|&a, &b| self.earnings(&sales, b).total_cmp(&self.earnings(&sales, a)));
        Some((offered, sales))
    }

    fn earnings(&self, sales: &Sales, product: usize) -> f64 {
        self.model.revenues()[product] * sales.purchase_probabilities()[product]
    }

    fn name(&self, product: usize) -> String {
        variable_name(self.model.problem(), "product", product)
    }

    fn findings(&self) -> Findings {
        let Some((offered, sales)) = self.offer() else {
            return Findings::of_failure("assortment", self.solution, self.model.limits(), self.conflict);
        };
        let products = counted(self.products, "product");
        let mut findings = Findings {
            headline: format!("Offer {} of {products}", number::count(offered.len())),
            chosen: offered.iter().map(|&product| self.name(product)).collect(),
            remarks: Vec::new(),
            figures: vec![
                ("Revenue per customer", amounts_up_to(sales.revenue())(sales.revenue())),
                ("Customers who buy", share(sales.purchase_probabilities().iter().sum())),
            ],
            listings: vec![
                self.products(&offered, &sales),
                self.segments(&sales),
                self.overrulings(&offered, sales.revenue()),
                Listing::of_limits(self.model.limits(), &offered),
            ],
        };
        self.compare_with_current(&mut findings, &offered, sales.revenue());
        findings
    }

    fn products(&self, offered: &[usize], sales: &Sales) -> Listing {
        let revenues = self.model.revenues();
        let price = amounts_up_to(offered.iter().map(|&product| 100.0 * revenues[product].abs()).fold(0.0, f64::max));
        let row = |&product: &usize| {
            let earnings = amounts_up_to(sales.revenue())(self.earnings(sales, product));
            [self.name(product), price(revenues[product]), share(sales.purchase_probabilities()[product]), earnings]
        };
        let header = ["Product", "Revenue per sale", "Purchase probability", "Revenue per customer"];
        Listing::new("Products to offer", header, 1, offered.iter().map(row))
    }

    fn segments(&self, sales: &Sales) -> Listing {
        let rows = self.model.problem().ratios().iter().enumerate().map(|(index, segment)| {
            let name = segment.name().map_or_else(|| format!("segment {index}"), str::to_owned);
            let revenue = amounts_up_to(sales.revenue())(sales.segment_revenues()[index]);
            [name, share(segment.weight()), share(sales.no_purchase_shares()[index]), revenue]
        });
        Listing::new("Segments", ["Segment", "Share", "No purchase", "Revenue per customer"], 1, rows)
    }

    fn overrulings(&self, offered: &[usize], revenue: f64) -> Listing {
        let mut answers: Vec<_> = self.what_if.iter().enumerate().take(self.model.revenues().len()).collect();
        let value = |answer: &WhatIf| answer.choice().map_or(f64::NEG_INFINITY, |choice| choice.objective());
        answers.sort_by(|(_, a), (_, b)| value(b).total_cmp(&value(a)));
        let row = |(product, answer): (usize, &WhatIf)| {
            let (others, effect) = match (answer.choice(), answer.is_proved()) {
                (Some(choice), is_proved) => {
                    let effect = change(revenue, choice.objective(), amounts_up_to(revenue));
                    let others = self.difference(offered, choice.selected(), Some(product));
                    (others, if is_proved { effect } else { format!("{effect} or better") })
                }
                (None, true) => (String::new(), "breaks the limits".to_owned()),
                (None, false) => (String::new(), "not known".to_owned()),
            };
            [self.name(product), if offered.contains(&product) { "out" } else { "in" }.to_owned(), others, effect]
        };
        let caption = if self.what_if.iter().all(WhatIf::is_proved) {
            "The rest of the assortment is chosen again each time."
        } else {
            "The rest is chosen again each time. A figure with \"or better\" is the best found, and is not proved."
        };
        let header = ["Product", "Forced", "Then also", "Change in revenue"];
        Listing::new("What if one product is forced in or out", header, 3, answers.into_iter().map(row))
            .with_caption(caption)
    }

    fn compare_with_current(&self, findings: &mut Findings, offered: &[usize], revenue: f64) {
        let Some((current, today)) = self.current.and_then(|current| Some((current, self.model.sales(current).ok()?)))
        else {
            return;
        };
        let amount = amounts_up_to(revenue.abs().max(today.revenue().abs()));
        findings.figures.push(("Current assortment", amount(today.revenue())));
        findings.figures.push(("Gain over current", change(today.revenue(), revenue, amount)));
        findings.remarks.push(match self.difference(current, offered, None) {
            none if none.is_empty() => "This is the current assortment.".to_owned(),
            difference => format!("From the current assortment: {difference}."),
        });
        if self.model.problem().evaluate(current).is_err() {
            findings.remarks.push("The current assortment does not meet the limits.".to_owned());
        }
    }

    /// What to add and drop to get from one assortment to another, leaving one product unsaid.
    fn difference(&self, from: &[usize], to: &[usize], unsaid: Option<usize>) -> String {
        let clause = |verb: &str, these: &[usize], not_those: &[usize]| {
            let not_those: std::collections::HashSet<_> = not_those.iter().copied().chain(unsaid).collect();
            let mut products = these.iter().filter(|product| !not_those.contains(product));
            let names: Vec<_> = products.by_ref().take(MOST_NAMES).map(|&product| self.name(product)).collect();
            let more = Some(products.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
            (!names.is_empty()).then(|| format!("{verb} {}{}", names.join(", "), more.unwrap_or_default()))
        };
        [clause("add", to, from), clause("drop", from, to)].into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    fn add_revenue_chart(&self, page: &mut Page) {
        let Some((offered, sales)) = self.offer().filter(|(offered, _)| !offered.is_empty()) else { return };
        let mut bars = Bars::default();
        for &product in offered.iter().take(MOST_BARS) {
            let earnings = self.earnings(&sales, product);
            bars.bar(self.name(product), earnings, amounts_up_to(sales.revenue())(earnings));
        }
        let scope = if offered.len() > MOST_BARS { format!(", for the best {MOST_BARS}") } else { String::new() };
        page.section("Revenue by product", &format!("Expected revenue per customer{scope}."), bars);
    }
}
