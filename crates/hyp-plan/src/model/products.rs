//! An assortment's keys and tables.

use hyp::{Choice, ProblemError};
use hyp_io::planning::{Frame, Rows};
use hyp_models::{Assortment, Measure, Sales, WhatIf};
use serde_json::{Map, Value, json};

use super::{Results, flags, name, own_rows};

#[derive(Clone, Debug)]
pub(crate) struct Products {
    pub model: Assortment,
    /// With candidate prices, there are fewer products than variables.
    pub count: usize,
    pub current: Option<Vec<usize>>,
    pub rows: Option<Rows>,
    pub is_line: bool,
}

impl Products {
    fn sales(&self, offered: &[usize]) -> Result<Sales, ProblemError> {
        self.model.in_worst_scenario(offered).sales(offered)
    }

    pub fn add_keys(
        &self,
        keys: &mut Map<String, Value>,
        choice: &Choice,
        what_if: &[WhatIf],
    ) -> Result<(), ProblemError> {
        let (sales, measures) = (self.sales(choice.selected())?, self.model.measures());
        keys.insert("purchase_probabilities".into(), json!(sales.purchase_probabilities()));
        keys.insert("no_purchase_shares".into(), json!(sales.no_purchase_shares()));
        if let Some(current) = &self.current {
            let value = match measures.goal().measure() {
                Measure::Yield => self.sales(current)?.revenue(),
                other => measures.value(other, current),
            };
            let gain = if current == choice.selected() {
                0.0
            } else {
                self.model.problem().sense().sign() * (choice.objective() - value)
            };
            keys.insert("current".into(), json!({ "objective": value, "gain": gain }));
        }
        if !what_if.is_empty() {
            keys.insert("what_if".into(), overrulings(choice, what_if).collect());
        }
        Ok(())
    }

    pub fn tables(&self, choice: &Choice, what_if: &[WhatIf]) -> Result<Vec<(&'static str, Frame)>, ProblemError> {
        let (problem, model) = (self.model.problem(), self.model.in_worst_scenario(choice.selected()));
        let (sales, all) = (model.sales(choice.selected())?, Vec::from_iter(0..problem.variables()));
        let names = || all.iter().map(|&product| name(problem, product));
        let products =
            own_rows(self.rows.as_ref(), "product", names()).with("offered", flags(all.len(), choice.selected()));
        let products =
            self.columns(&sales, &all).into_iter().fold(products, |frame, (heading, cells)| frame.with(heading, cells));
        let segments = model.segments().iter().enumerate();
        let segments = Frame::default()
            .with("segment", segments.map(|(index, own)| own.name().map_or_else(|| index.to_string(), Into::into)))
            .with("share", model.segments().iter().map(hyp::Ratio::weight))
            .with("no_purchase_share", sales.no_purchase_shares().iter().copied())
            .with("revenue", sales.segment_revenues().iter().copied());
        let forced = ["forced", "objective", "change", "proved"]
            .into_iter()
            .fold(Frame::default().with("product", names()), |frame, key| {
                frame.with(key, overrulings(choice, what_if).map(|mut entry| entry[key].take()))
            });
        let forced = (!what_if.is_empty()).then_some(("what_if", forced));
        Ok([("products", products), ("segments", segments)].into_iter().chain(forced).collect())
    }

    pub fn results(&self, offered: &[usize]) -> Result<Results, ProblemError> {
        Ok(self.columns(&self.sales(offered)?, offered))
    }

    fn columns(&self, sales: &Sales, products: &[usize]) -> Results {
        let probability = |&product: &usize| sales.purchase_probabilities()[product];
        let revenue = |product: &usize| probability(product) * self.model.revenues()[*product];
        vec![
            ("purchase_probability", products.iter().map(probability).collect()),
            (if self.is_line { "expected_profit" } else { "expected_revenue" }, products.iter().map(revenue).collect()),
        ]
    }
}

fn overrulings(choice: &Choice, what_if: &[WhatIf]) -> impl Iterator<Item = Value> {
    what_if.iter().zip(flags(what_if.len(), choice.selected())).map(|(answer, is_offered)| {
        let objective = answer.choice().map(Choice::objective);
        json!({
            "forced": if is_offered { "out" } else { "in" },
            "objective": objective,
            "change": objective.map(|objective| objective - choice.objective()),
            "proved": answer.is_proved(),
        })
    })
}
