//! The JSON keys and the tables that every kind of plan shares.

use hyp::{FrontierPoint, ProblemError, Solution};
use hyp_io::planning::Frame;
use hyp_models::{Alternative, Limit, Measure, Measures};
use serde_json::{Map, Value, json};

use super::Plan;
use crate::estimate::fit_keys;
use crate::model::{Kind, names};

impl Plan {
    pub(super) fn keys(&self) -> Result<Map<String, Value>, ProblemError> {
        let mut keys = Map::new();
        if let Some(choice) = self.solution().choice() {
            match &self.model.kind {
                Kind::Problem(_) => {}
                Kind::Products(own) => own.add_keys(&mut keys, choice, &self.what_if)?,
                Kind::Stores(own) => own.add_keys(&mut keys, choice.selected())?,
                Kind::Sites(own) => own.add_keys(&mut keys, choice.selected())?,
            }
        }
        let stability = self.stability.as_ref().map(|own| {
            json!({ "draws": own.draws, "unbeaten": own.unbeaten, "infeasible": own.infeasible, "greatest_loss": own.greatest_loss, "proved": own.is_proved })
        });
        let list = |entries: Vec<Value>| (!entries.is_empty()).then(|| entries.into());
        let optional = [
            ("goal", self.goal().map(|own| self.model.key(own.goal().measure()).into())),
            ("measures", self.goal().map(|own| self.measured(own))),
            ("by_scenario", list(self.scenarios())),
            ("reachable", list(self.reachable.iter().map(|own| self.reach(own)).collect())),
            (
                "frontier",
                self.frontier.as_ref().map(|own| json!({ "complete": own.is_complete(), "points": self.points() })),
            ),
            ("fit", self.model.fitted.as_ref().map(|own| fit_keys(own.fit()).into())),
            ("stability", stability),
        ];
        keys.extend(optional.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
        Ok(keys)
    }

    /// The measures, if there is a selection and more was asked for than the model's own yield.
    fn goal(&self) -> Option<&Measures> {
        let is_more = |own: &&Measures| {
            *own.goal() != Measure::Yield.into()
                || own.yields().len() > 1
                || self.model.limits().iter().any(Limit::is_share)
        };
        self.model.measures().filter(is_more).filter(|_| self.solution().choice().is_some())
    }

    fn measured(&self, measures: &Measures) -> Value {
        let all = [&Measure::Yield, &Measure::Share, &Measure::Count, measures.goal().measure()];
        all.into_iter().map(|own| (self.model.key(own), measures.value(own, self.selected()))).collect()
    }

    fn names(&self, selected: &[usize]) -> Vec<String> {
        names(self.model.problem(), selected)
    }

    fn scenarios(&self) -> Vec<Value> {
        let Some(measures) = self.goal().filter(|own| own.yields().len() > 1) else { return Vec::new() };
        let [yields, shares, goals] = [&Measure::Yield, &Measure::Share, measures.goal().measure()]
            .map(|own| measures.values(own, self.selected()));
        let entry = |index: usize| {
            let alone = self.best_by_scenario.iter().find(|own| own.index == index);
            json!({
                "scenario": measures.yields()[index].name(),
                self.model.key(&Measure::Yield): yields[index],
                "share": shares[index],
                "objective": goals[index],
                "best_alone": alone.map(|own| own.choice.objective()),
                "given_up": alone.map(|own| (own.choice.objective() - goals[index]).max(0.0)),
                "proved": alone.map(|own| own.is_proved),
            })
        };
        (0..yields.len()).map(entry).collect()
    }

    fn reach(&self, own: &Alternative) -> Value {
        let (limit, selected) = (self.model.limits()[own.index].name(), own.choice.selected());
        json!({ "limit": limit, "share": own.choice.objective(), "selected": selected, "selected_names": self.names(selected), "proved": own.is_proved })
    }

    fn frontier_keys(&self) -> Option<[&str; 2]> {
        let goal = self.model.measures()?.goal();
        Some([goal.measure(), goal.other()?].map(|own| self.model.key(own)))
    }

    fn points(&self) -> Vec<Value> {
        let Some((frontier, [first, second])) = self.frontier.as_ref().zip(self.frontier_keys()) else {
            return Vec::new();
        };
        let entry = |own: &FrontierPoint| {
            let values = json!({ first: own.values[0], second: own.values[1] });
            json!({ "measures": values, "selected": own.selected, "selected_names": self.names(&own.selected), "proved": own.is_proved })
        };
        frontier.points().iter().map(entry).collect()
    }

    pub(super) fn common_tables(&self) -> impl Iterator<Item = (&'static str, Frame)> {
        let (limits, own) = (self.model.limits(), self.model.key(&Measure::Yield));
        let usage = Frame::default()
            .with("limit", limits.iter().map(Limit::name))
            .with("used", limits.iter().map(|limit| self.solution().selected().map(|selected| limit.usage(selected))));
        let conflict = self.outcome.extra.get("conflict").and_then(|own| own["limits"].as_array());
        let points = self.points();
        let measures = self.frontier_keys().into_iter().flatten();
        let frontier = measures.fold(Frame::default(), |frame, key| {
            frame.with(key, points.iter().map(|own| own["measures"][key].clone()))
        });
        let top = (1..).zip(self.outcome.top.iter().flatten());
        let sweep = self.outcome.sweep.iter().flatten().map(|(count, solution)| (*count, solution));
        let reachable: Vec<_> = self.reachable.iter().map(|own| self.reach(own)).collect();
        let tables = [
            ("limits", usage),
            ("conflict", Frame::default().with("limit", conflict.into_iter().flatten().cloned())),
            ("reachable", columns(Frame::default(), &reachable, &["limit", "share", "selected_names", "proved"])),
            (
                "scenarios",
                columns(
                    Frame::default(),
                    &self.scenarios(),
                    &["scenario", own, "share", "objective", "best_alone", "given_up", "proved"],
                ),
            ),
            ("frontier", columns(frontier, &points, &["selected_names", "proved"])),
            ("top", self.solutions("rank", top.collect())),
            ("sweep", self.solutions("cardinality", sweep.collect())),
        ];
        tables.into_iter().filter(|(_, frame)| frame.rows() > 0)
    }

    fn solutions(&self, heading: &str, rows: Vec<(usize, &Solution)>) -> Frame {
        Frame::default()
            .with(heading, rows.iter().map(|row| row.0))
            .with("objective", rows.iter().map(|row| row.1.objective()))
            .with("status", rows.iter().map(|row| row.1.status().as_str()))
            .with("selected_names", rows.iter().map(|row| row.1.selected().map(|selected| self.names(selected))))
    }
}

fn columns(frame: Frame, entries: &[Value], keys: &[&str]) -> Frame {
    keys.iter().fold(frame, |frame, &key| frame.with(key, entries.iter().map(|entry| entry[key].clone())))
}
