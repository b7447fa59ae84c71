//! The report of `hyp locate`.

mod frame;
mod labels;
mod map;

use std::borrow::Cow;

use hyp_core::Solution;
use hyp_models::{Catchment, Conflict, Location, SiteMap};

use crate::chart::Bars;
use crate::findings::{Findings, Listing, amounts_up_to, change, share, variable_name};
use crate::insights::{GoalView, Insights, Words};
use crate::number::{self, counted};
use crate::page::Page;
use crate::search::Search;

const MOST_BARS: usize = 25;
const WORDS: Words = Words { noun: "site", own: "Demand captured", share: "Market share", count: "Sites opened" };

/// A solved location problem, explained as a page or as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct LocationReport<'a> {
    /// In the scenario where the solution does worst.
    model: Cow<'a, Location>,
    solution: &'a Solution,
    outcome: Option<Outcome>,
    map: Option<&'a SiteMap>,
    assumptions: Option<&'a str>,
    conflict: Option<&'a Conflict>,
    insights: Insights<'a>,
}

#[derive(Clone, Debug)]
struct Outcome {
    /// The busiest first.
    opened: Vec<usize>,
    before: Catchment,
    after: Catchment,
}

impl Outcome {
    fn new(model: &Location, opened: &[usize]) -> Option<Self> {
        let (before, after) = (model.catchment(&[]).ok()?, model.catchment(opened).ok()?);
        let mut opened = opened.to_vec();
        opened.sort_by(|&a, &b| after.candidates()[b].total_cmp(&after.candidates()[a]));
        Some(Self { opened, before, after })
    }
}

impl<'a> LocationReport<'a> {
    /// Explains a solution of the model's problem.
    pub fn new(model: &'a Location, solution: &'a Solution) -> Self {
        let worst = solution.selected().filter(|_| model.measures().yields().len() > 1);
        let model = worst.map_or(Cow::Borrowed(model), |selected| Cow::Owned(model.in_worst_scenario(selected)));
        let outcome = solution.selected().and_then(|opened| Outcome::new(&model, opened));
        Self { model, solution, outcome, map: None, assumptions: None, conflict: None, insights: Insights::default() }
    }

    /// Draws a map on the page.
    pub fn with_map(self, map: Option<&'a SiteMap>) -> Self {
        Self { map, ..self }
    }

    /// Adds a sentence on how customers were taken to choose.
    pub fn with_assumptions(self, assumptions: &'a str) -> Self {
        Self { assumptions: Some(assumptions), ..self }
    }

    /// Names the limits that conflict.
    pub fn with_conflict(self, conflict: Option<&'a Conflict>) -> Self {
        Self { conflict, ..self }
    }

    /// Adds scenarios, a frontier or a fit.
    pub fn with_insights(self, insights: Insights<'a>) -> Self {
        Self { insights, ..self }
    }

    /// The page, ending with the `search` that found the solution.
    pub fn to_html(&self, search: &Search) -> String {
        let (customers, rivals) = (self.model.demand().len(), self.model.competitor_names().len());
        let subject = format!("Location · {}, {}", counted(customers, "customer"), counted(rivals, "competitor"));
        let mut page = self.findings().to_page(subject, search, |page| self.add_pictures(page));
        self.insights.add_fit_chart(&mut page);
        search.add_sections(&mut page, &self.goal().label(), WORDS.count);
        page.to_html()
    }

    /// Plain text, in which every name has passed through `escape`.
    pub fn to_text(&self, escape: fn(&str) -> Cow<'_, str>) -> String {
        self.findings().to_text(escape)
    }

    fn goal(&self) -> GoalView<'_> {
        GoalView {
            problem: self.model.problem(),
            measures: self.model.measures(),
            words: WORDS,
            insights: self.insights,
        }
    }

    fn name(&self, site: usize) -> String {
        variable_name(self.model.problem(), "site", site)
    }

    fn findings(&self) -> Findings {
        let Some(Outcome { opened, before, after }) = &self.outcome else {
            let mut findings =
                Findings::of_failure("choice of sites", self.solution, self.model.limits(), self.conflict);
            self.insights.add_reachable(&mut findings, self.model.problem(), WORDS.noun, self.model.limits());
            return findings;
        };
        let market: f64 = self.model.demand().iter().sum();
        let (amount, of_market) =
            (amounts_up_to(after.captured()), |demand| share(demand / market.max(f64::MIN_POSITIVE)));
        let mut figures =
            vec![(WORDS.own.into(), amount(after.captured())), (WORDS.share.into(), of_market(after.captured()))];
        if !after.existing().is_empty() {
            let taken = before.captured() - after.existing().iter().sum::<f64>();
            figures.push(("Gain over today".into(), change(before.captured(), after.captured(), amount)));
            figures.push(("Taken from own sites".into(), amount(taken)));
        }
        let new_site =
            |&site: &usize| [self.name(site), amount(after.candidates()[site]), of_market(after.candidates()[site])];
        let shifts = |title, names: &[String], demand: fn(&Catchment) -> &[f64]| {
            let each = names.iter().zip(demand(before)).zip(demand(after));
            let rows =
                each.map(|((name, &old), &new)| [name.clone(), amount(old), amount(new), change(old, new, amount)]);
            Listing::new(title, ["Site", "Today", "After", "Change"], 1, rows)
        };
        let sites = counted(self.model.problem().variables(), "candidate site");
        let mut findings = Findings {
            headline: format!("Open {} of {sites}", number::count(opened.len())),
            chosen: opened.iter().map(|&site| self.name(site)).collect(),
            remarks: self.assumptions.map(str::to_owned).into_iter().collect(),
            figures,
            listings: vec![
                Listing::new("Sites to open", ["Site", "Demand", "Market share"], 1, opened.iter().map(new_site)),
                shifts("Own sites already open", self.model.existing_names(), Catchment::existing),
                shifts("Competitors", self.model.competitor_names(), Catchment::competitors),
                Listing::of_limits(self.model.limits(), opened),
            ],
        };
        self.goal().add_to(&mut findings, opened);
        findings
    }

    fn add_pictures(&self, page: &mut Page) {
        let Some(outcome @ Outcome { opened, after, .. }) = &self.outcome else { return };
        self.goal().add_frontier_chart(page);
        if let Some(places) = self.map {
            page.section("Sites and captured demand", &map::caption(places), map::draw(&self.model, places, outcome));
        }
        let mut bars = Bars::default();
        for &site in opened.iter().take(MOST_BARS) {
            bars.bar(
                self.name(site),
                after.candidates()[site],
                amounts_up_to(after.captured())(after.candidates()[site]),
            );
        }
        if opened.len() > 1 {
            let caption = if opened.len() > MOST_BARS { format!("The busiest {MOST_BARS}.") } else { String::new() };
            page.section("Demand by new site", &caption, bars);
        }
    }
}
