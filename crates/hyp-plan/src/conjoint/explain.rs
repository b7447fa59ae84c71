//! A line by its attributes, and what it takes from the rivals.

use std::sync::Arc;

use hyp_models::Assortment;
use hyp_report::Listing;
use hyp_report::number::{self, amounts_up_to, counted, share};
use hyp_table::Frame;
use serde_json::{Value, json};

use super::line::Line;
use crate::Error;
use crate::assort::Offer;
use crate::evaluation::{Evaluation, Found, Rows, Words, bars};
use crate::model::{Explain, Posed, StandIn};

const WORDS: Words = Words {
    noun: "combination",
    sought: "line",
    own: "Profit per respondent",
    key: "profit",
    share: "Share of choices",
    count: "Products offered",
};

/// With more respondents than this, they are not listed.
const MOST_RESPONDENTS: usize = 20;

const SEARCHED: &str = "The combinations are too many to list, so the line was found by changing levels, and the problem and its indices are a shortlist's. \
    The bound is that of all combinations.";

pub struct Lineup {
    pub line: Arc<Line>,
    pub model: Assortment,
    /// Those of the model's products.
    pub profiles: Vec<Vec<usize>>,
    pub rows: Rows,
    /// If they are a shortlist, a bound on all lines.
    pub bound: Option<f64>,
}

impl Lineup {
    pub fn pose(self) -> Posed {
        let words = if self.line.options.fixed_cost.is_some() {
            Words { own: "Margin per respondent", key: "margin", ..WORDS }
        } else {
            WORDS
        };
        let (model, stand_in) = (self.model.clone(), self.bound.map(|_| StandIn::Shortlist));
        Posed { stand_in, ..Posed::of(model.problem(), words, model.limits(), Some(model.measures()), self) }
    }

    fn add_outside(&self, out: &mut Evaluation, offered: &[usize]) {
        let study = &self.line.study.model;
        let [before, after] = [&[], offered]
            .map(|own| study.outside_shares(&Vec::from_iter(own.iter().map(|&product| &self.profiles[product][..]))));
        let names = self.line.rivals.iter().map(String::as_str).chain(["None of these"]);
        let entries = Vec::from_iter(
            names
                .clone()
                .zip(&before)
                .zip(&after)
                .map(|((name, before), after)| json!({ "name": name, "before": before, "after": after })),
        );
        let rows = (0..before.len())
            .zip(names)
            .map(|(index, name)| [name.to_owned(), share(before[index]), share(after[index])]);
        out.list(Listing::whole("Where the other choices go", &["Choice", "Without the line", "With it"], 1, rows));
        out.table("rivals", Frame::default().with_keys(&["name", "before", "after"], &entries));
        let (rivals, none) = entries.split_at(self.line.rivals.len());
        out.key("rivals", rivals);
        out.key("none", none.first().map(|own| json!({ "before": own["before"], "after": own["after"] })));
    }
}

impl Explain for Lineup {
    fn explain(&self, posed: &Posed, found: &mut Found) -> Result<Evaluation, Error> {
        let (mut out, design, respondents) = (Evaluation::default(), &self.line.design, self.model.segments());
        let combinations = match self.bound {
            Some(_) => format!("{} combinations", number::significant(self.line.study.model.combinations(), 3)),
            None => counted(posed.leading, "combination"),
        };
        out.document.subject = format!("Product line · {combinations}, {}", counted(respondents.len(), "respondent"));
        if let Some(bound) = self.bound {
            found.outcome.best = found.outcome.best.clone().widened(bound).with_note(SEARCHED);
            found.outcome.history.clear();
        }
        let offer = Offer { rows: Some(self.rows.clone()), ..Offer::default() };
        let Some(mut offered) = found.outcome.best.selected().map(<[usize]>::to_vec) else {
            return Ok(offer.without_decision(out, &["purchase_probability", "expected_profit"]));
        };
        let sales = offer.add_sales(&mut out, posed, (&self.model, &offered), "expected_profit")?;
        let by_attribute = |&product: &usize| {
            Value::from_iter(
                design.attributes.iter().map(|own| own.name.clone()).zip(design.levels(&self.profiles[product])),
            )
        };
        out.key("line", Vec::from_iter(offered.iter().map(by_attribute)));
        let (bought, margins, amount) =
            (sales.purchase_probabilities(), self.model.revenues(), amounts_up_to(sales.revenue()));
        let (earned, has_money) =
            (|product: usize| bought[product] * margins[product], margins.iter().any(|&own| own > 0.0));
        offered
            .sort_by(|&one, &other| earned(other).total_cmp(&earned(one)).then(bought[other].total_cmp(&bought[one])));
        let described = |product: usize| {
            Vec::from_iter(
                design
                    .attributes
                    .iter()
                    .zip(design.levels(&self.profiles[product]))
                    .map(|(own, level)| format!("{}: {level}", own.name)),
            )
            .join(", ")
        };
        (out.document.headline, out.document.chosen) = (
            format!("Offer {} of {combinations}", number::count(offered.len())),
            offered.iter().map(|&own| described(own)).collect(),
        );
        out.document.figures.extend(has_money.then(|| (posed.words.own.to_owned(), amount(sales.revenue()))));
        out.figure(WORDS.share, share(bought.iter().sum()));

        let price = amounts_up_to(offered.iter().map(|&product| 100.0 * margins[product].abs()).fold(0.0, f64::max));
        let numbers =
            ["Purchase probability", "Margin", posed.words.own].into_iter().take(if has_money { 3 } else { 1 });
        let header = Vec::from_iter(design.attributes.iter().map(|own| own.name.as_str()).chain(numbers));
        let row = |&own: &usize| {
            Vec::from_iter(design.levels(&self.profiles[own]).chain([
                share(bought[own]),
                price(margins[own]),
                amount(earned(own)),
            ]))
        };
        out.list(Listing::new("Products to offer", &header, design.attributes.len(), offered.iter().map(row)));
        self.add_outside(&mut out, &offered);
        let rows =
            respondents.iter().enumerate().take(if respondents.len() > MOST_RESPONDENTS { 0 } else { usize::MAX }).map(
                |(index, own)| {
                    [
                        own.name().unwrap_or_default().to_owned(),
                        share(own.weight()),
                        share(sales.no_purchase_shares()[index]),
                        amount(sales.segment_revenues()[index]),
                    ]
                },
            );
        out.list(Listing::new(
            "Respondents",
            &["Respondent", "Weight", "Chooses none of the line", posed.words.own][..3 + usize::from(has_money)],
            1,
            rows,
        ));
        out.document.charts.extend(bars(
            "Share by product",
            "The share of choices",
            offered.iter().map(|&own| (described(own), bought[own])),
            share,
        ));
        Ok(out)
    }
}
