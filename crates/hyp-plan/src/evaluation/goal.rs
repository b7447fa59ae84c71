//! A decision by its goal, and in each scenario.

use hyp_models::{Limit, Measure, Measures};
use hyp_report::Listing;
use hyp_report::number::{self, share};
use hyp_table::Frame;
use serde_json::{Value, json};

use super::{Evaluation, Found, writer};
use crate::model::Posed;

impl Posed {
    /// The figures already give the yield and the share.
    pub(super) fn add_goal(&self, out: &mut Evaluation, found: &Found, selected: &[usize]) {
        let is_more = |own: &&Measures| {
            *own.goal() != Measure::Yield.into() || own.yields().len() > 1 || self.limits.iter().any(Limit::is_share)
        };
        let Some(measures) = self.measures.as_ref().filter(is_more) else { return };
        let (measure, value) = (self.measure(), measures.value(self.measure(), selected));
        if matches!(measure, Measure::Profit(..) | Measure::Cost(..)) {
            out.document.figures.insert(0, (self.words.label(measure), writer(measure, [value])(value)));
        }
        if let Measure::Profit(_, costs) = measure {
            let total = selected.iter().fold(0.0, |total, &index| total + costs[index]);
            out.document.figures.insert(1, ("Fixed costs".into(), number::significant(total, 9)));
        }
        let all = [&Measure::Yield, &Measure::Share, &Measure::Count, measure];
        out.key("goal", self.words.key_of(measure));
        out.key("measures", Value::from_iter(all.map(|own| (self.words.key_of(own), measures.value(own, selected)))));
        if let yields @ [_, _, ..] = measures.yields() {
            let worst = yields[measures.worst_scenario(selected)].name().unwrap_or_default();
            out.remark(format!("The figures are those of the worst of {} scenarios, {worst}.", yields.len()));
            self.add_scenarios(out, found, measures, selected);
        }
    }

    fn add_scenarios(&self, out: &mut Evaluation, found: &Found, measures: &Measures, selected: &[usize]) {
        let [yields, shares, goals] =
            [&Measure::Yield, &Measure::Share, self.measure()].map(|own| measures.values(own, selected));
        let (shown, values) = if let Measure::Profit(..) = self.measure() {
            (self.measure(), &goals)
        } else {
            (&Measure::Yield, &yields)
        };
        let [write, write_goal] =
            [(shown, values), (self.measure(), &goals)].map(|(own, all)| writer(own, all.clone()));
        let scenario = |index: usize| {
            let (name, alone) = (
                measures.yields()[index].name().unwrap_or_default(),
                found.best_by_scenario.iter().find(|own| own.index == index),
            );
            let (best, is_proved) = alone.map(|own| (own.choice.objective(), own.is_proved)).unzip();
            let loss = best.map(|best| (best - goals[index]).max(0.0));
            let mut row = vec![name.to_owned(), write(values[index]), share(shares[index])];
            if let Some((best, loss)) = best.zip(loss) {
                let part = if best > 0.0 { format!(" ({})", share(loss / best)) } else { String::new() };
                row.extend([
                    write_goal(best) + if is_proved == Some(true) { "" } else { " or more" },
                    write_goal(loss) + &part,
                ]);
            }
            row.resize(5, String::new());
            let entry = json!({
                "scenario": name,
                self.words.key: yields[index],
                "share": shares[index],
                "objective": goals[index],
                "best_alone": best,
                "given_up": loss,
                "proved": is_proved,
            });
            (row, entry)
        };
        let (rows, entries): (Vec<_>, Vec<_>) = (0..yields.len()).map(scenario).unzip();
        let header = ["Scenario", &self.words.label(shown), self.words.share, "Best for it alone", "Given up"];
        let columns = if found.best_by_scenario.is_empty() { 3 } else { 5 };
        out.document.listings.insert(1, Listing::new("Scenarios", &header[..columns], 1, rows.into_iter()));
        let keys = ["scenario", self.words.key, "share", "objective", "best_alone", "given_up", "proved"];
        out.table("scenarios", Frame::default().with_keys(&keys, &entries));
        out.key("by_scenario", entries);
    }
}
