//! The report of `hyp assort`.

use std::borrow::Cow;

use hyp_core::Solution;
use hyp_models::{Assortment, Conflict, Measure, Sales, WhatIf};

use crate::chart::Bars;
use crate::findings::{Findings, Listing, amounts_up_to, change, difference, share, variable_name};
use crate::insights::{GoalView, Insights, Words, writer};
use crate::number::{self, counted};
use crate::page::Page;
use crate::search::Search;

const MOST_BARS: usize = 25;
/// With more respondents than this, they are not listed.
const MOST_RESPONDENTS: usize = 20;

/// A solved assortment, explained as a page or as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct AssortmentReport<'a> {
    /// In the scenario where the solution does worst.
    model: Cow<'a, Assortment>,
    solution: &'a Solution,
    products: usize,
    current: Option<&'a [usize]>,
    what_if: &'a [WhatIf],
    conflict: Option<&'a Conflict>,
    insights: Insights<'a>,
    is_line: bool,
}

impl<'a> AssortmentReport<'a> {
    /// Explains a solution of the model's problem.
    pub fn new(model: &'a Assortment, solution: &'a Solution) -> Self {
        let worst = solution.selected().filter(|_| model.measures().yields().len() > 1);
        let model = worst.map_or(Cow::Borrowed(model), |selected| Cow::Owned(model.in_worst_scenario(selected)));
        let (products, insights) = (model.revenues().len(), Insights::default());
        Self { model, solution, products, current: None, what_if: &[], conflict: None, insights, is_line: false }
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

    /// Adds scenarios, a frontier or a fit.
    pub fn with_insights(self, insights: Insights<'a>) -> Self {
        Self { insights, ..self }
    }

    /// Says whether the products are a conjoint study's combinations, with their margins as revenues.
    pub fn with_line(self, is_line: bool) -> Self {
        Self { is_line, ..self }
    }

    /// The page, ending with the `search` that found the solution.
    pub fn to_html(&self, search: &Search) -> String {
        let (kind, segment) = if self.is_line { ("Product line", "respondent") } else { ("Assortment", "segment") };
        let (goal, segments) = (self.goal(), counted(self.model.segments().len(), segment));
        let subject = format!("{kind} · {}, {segments}", counted(self.products, goal.words.noun));
        let mut page = self.findings().to_page(subject, search, |page| {
            goal.add_frontier_chart(page);
            self.add_chart(page);
        });
        self.insights.add_fit_chart(&mut page);
        search.add_sections(&mut page, &goal.label(), goal.words.count);
        page.to_html()
    }

    /// Plain text, in which every name has passed through `escape`.
    pub fn to_text(&self, escape: fn(&str) -> Cow<'_, str>) -> String {
        self.findings().to_text(escape)
    }

    fn goal(&self) -> GoalView<'_> {
        let (noun, own, share) = match self.is_line {
            true => ("combination", "Profit per respondent", "Share of choices"),
            false => ("product", "Revenue per customer", "Customers who buy"),
        };
        let words = Words { noun, own, share, count: "Products offered" };
        GoalView { problem: self.model.problem(), measures: self.model.measures(), words, insights: self.insights }
    }

    /// A study with no prices has only shares.
    fn has_money(&self) -> bool {
        !self.is_line || self.model.revenues().iter().any(|&margin| margin > 0.0)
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
            let mut findings = Findings::of_failure("assortment", self.solution, self.model.limits(), self.conflict);
            self.insights.add_reachable(&mut findings, self.model.problem(), "product", self.model.limits());
            return findings;
        };
        let goal = self.goal();
        let revenue = (goal.words.own.into(), amounts_up_to(sales.revenue())(sales.revenue()));
        let buyers = (goal.words.share.into(), share(sales.purchase_probabilities().iter().sum()));
        let value = match goal.measure() {
            Measure::Yield => sales.revenue(),
            other => goal.measures.value(other, &offered),
        };
        let mut findings = Findings {
            headline: format!("Offer {} of {}", number::count(offered.len()), counted(self.products, goal.words.noun)),
            chosen: offered.iter().map(|&product| self.name(product)).collect(),
            remarks: Vec::new(),
            figures: self.has_money().then_some(revenue).into_iter().chain([buyers]).collect(),
            listings: vec![
                self.products(&offered, &sales),
                self.segments(&sales),
                self.overrulings(&offered, value),
                Listing::of_limits(self.model.limits(), &offered),
            ],
        };
        self.compare_with_current(&mut findings, &offered, value);
        goal.add_to(&mut findings, &offered);
        findings
    }

    fn products(&self, offered: &[usize], sales: &Sales) -> Listing {
        let revenues = self.model.revenues();
        let price = amounts_up_to(offered.iter().map(|&product| 100.0 * revenues[product].abs()).fold(0.0, f64::max));
        let row = |&product: &usize| {
            let earnings = amounts_up_to(sales.revenue())(self.earnings(sales, product));
            [self.name(product), price(revenues[product]), share(sales.purchase_probabilities()[product]), earnings]
        };
        if !self.has_money() {
            let row = |&product: &usize| [self.name(product), share(sales.purchase_probabilities()[product])];
            return Listing::new("Products to offer", ["Product", "Purchase probability"], 1, offered.iter().map(row));
        }
        let each = if self.is_line { "Margin" } else { "Revenue per sale" };
        let header = ["Product", each, "Purchase probability", self.goal().words.own];
        Listing::new("Products to offer", header, 1, offered.iter().map(row))
    }

    fn segments(&self, sales: &Sales) -> Listing {
        let segments = Some(self.model.segments()).filter(|own| !self.is_line || own.len() <= MOST_RESPONDENTS);
        let rows = segments.unwrap_or_default().iter().enumerate().map(|(index, segment)| {
            let name = segment.name().map_or_else(|| format!("segment {index}"), str::to_owned);
            let revenue = amounts_up_to(sales.revenue())(sales.segment_revenues()[index]);
            [name, share(segment.weight()), share(sales.no_purchase_shares()[index]), revenue]
        });
        match (self.is_line, ["Respondent", "Weight", "Chooses none of these", self.goal().words.own]) {
            (true, header) => {
                Listing::ragged("Respondents", &header[..3 + usize::from(self.has_money())], 1, rows.map(Vec::from))
            }
            _ => Listing::new("Segments", ["Segment", "Share", "No purchase", "Revenue per customer"], 1, rows),
        }
    }

    fn overrulings(&self, offered: &[usize], best: f64) -> Listing {
        let (goal, sign) = (self.goal(), self.model.problem().sense().sign());
        let mut answers: Vec<_> = self.what_if.iter().enumerate().take(self.model.revenues().len()).collect();
        let value = |answer: &WhatIf| answer.choice().map_or(f64::NEG_INFINITY, |choice| sign * choice.objective());
        answers.sort_by(|(_, a), (_, b)| value(b).total_cmp(&value(a)));
        let row = |(product, answer): (usize, &WhatIf)| {
            let (others, effect) = match (answer.choice(), answer.is_proved()) {
                (Some(choice), is_proved) => {
                    let effect = change(best, choice.objective(), writer(goal.measure(), best));
                    let others = difference(goal.problem, "product", offered, choice.selected(), Some(product));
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
        let is_revenue = *goal.measure() == Measure::Yield && !self.is_line;
        let effect = format!("Change in {}", if is_revenue { "revenue".into() } else { goal.label().to_lowercase() });
        let header = ["Product", "Forced", "Then also", &effect];
        Listing::new("What if one product is forced in or out", header, 3, answers.into_iter().map(row))
            .with_caption(caption)
    }

    fn compare_with_current(&self, findings: &mut Findings, offered: &[usize], best: f64) {
        let Some(current) = self.current.filter(|current| self.model.sales(current).is_ok()) else { return };
        let goal = self.goal();
        let today = goal.measures.value(goal.measure(), current);
        let amount = writer(goal.measure(), best.abs().max(today.abs()));
        let gain = if goal.measure().is_expense() { "Change from current" } else { "Gain over current" };
        findings.figures.push(("Current assortment".into(), amount(today)));
        findings.figures.push((gain.into(), change(today, best, amount)));
        findings.remarks.push(match difference(goal.problem, "product", current, offered, None) {
            none if none.is_empty() => "This is the current assortment.".to_owned(),
            difference => format!("From the current assortment: {difference}."),
        });
        if self.model.problem().evaluate(current).is_err() {
            findings.remarks.push("The current assortment does not meet the limits.".to_owned());
        }
    }

    fn add_chart(&self, page: &mut Page) {
        let Some((offered, sales)) = self.offer().filter(|(offered, _)| !offered.is_empty()) else { return };
        let mut bars = Bars::default();
        for &product in offered.iter().take(MOST_BARS) {
            let (earnings, bought) = (self.earnings(&sales, product), sales.purchase_probabilities()[product]);
            match self.is_line {
                true => bars.bar(self.name(product), bought, share(bought)),
                false => bars.bar(self.name(product), earnings, amounts_up_to(sales.revenue())(earnings)),
            }
        }
        let scope = if offered.len() > MOST_BARS { format!(", for the best {MOST_BARS}") } else { String::new() };
        match self.is_line {
            true => page.section("Share by product", &format!("The share of choices{scope}."), bars),
            false => page.section("Revenue by product", &format!("Expected revenue per customer{scope}."), bars),
        }
    }
}
