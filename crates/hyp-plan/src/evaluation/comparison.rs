//! The decision beside other selections: the user's own, and those with one thing forced in or out.

use hyp::Choice;
use hyp_models::Measure;
use hyp_report::Listing;
use hyp_report::number::change;
use hyp_table::Frame;
use serde_json::json;

use super::{Evaluation, Found, writer};
use crate::model::Posed;

/// A selection of the user's, with its objective.
pub(crate) struct Compared {
    pub selected: Vec<usize>,
    pub value: f64,
}

impl Posed {
    /// Adds the figures of `other` under its `labels`, and returns how much better the decision is.
    pub fn set_against(&self, out: &mut Evaluation, best: &Choice, other: &Compared, labels: [&str; 2]) -> f64 {
        let (measure, value) =
            (self.measure(), if best.selected() == other.selected { other.value } else { best.objective() });
        let write = writer(measure, [value, other.value]);
        let label = self.words.label(measure).to_lowercase();
        let [own, gain] = match measure {
            Measure::Yield => [labels[0].to_owned(), format!("Gain over {}", labels[1])],
            _ if measure.is_expense() => [format!("{}: {label}", labels[0]), format!("Change in {label}")],
            _ => [format!("{}: {label}", labels[0]), format!("Gain over {}", labels[1])],
        };
        out.figure(own, write(other.value));
        out.figure(gain, change(other.value, value, write));
        self.problem.sense().sign() * (value - other.value) + 0.0
    }

    pub(super) fn add_compared(&self, out: &mut Evaluation, found: &Found) {
        let Some((other, given)) = found.compared.as_ref().zip(self.compared.as_ref()) else { return };
        let (best, broken) = (found.outcome.best.choice(), self.broken(&other.selected));
        let gain = best.map(|best| self.set_against(out, best, other, ["Your plan", "yours"]));
        match best.map(|best| self.difference(&other.selected, best.selected(), None)) {
            Some(none) if none.is_empty() => out.remark("Your plan is this one."),
            Some(difference) => out.remark(format!("From your plan: {difference}.")),
            None => out.figure("Your plan", writer(self.measure(), [other.value])(other.value)),
        }
        if broken.is_empty() {
            out.remark("Your plan meets all the limits.");
        }
        out.document.listings.insert(
            0,
            Listing::new("Limits that your plan breaks", &["Limit"], 1, broken.iter().map(|name| [name.clone()])),
        );
        out.key("compare", json!({ "selected": given, "selected_names": self.names(given), "objective": other.value, "gain": gain, "broken_limits": broken }));
    }

    pub(super) fn add_what_if(&self, out: &mut Evaluation, found: &Found, selected: &[usize]) {
        let Some(best) = found.outcome.best.objective().filter(|_| !found.what_if.is_empty()) else { return };
        let forced = |variable: usize| if selected.binary_search(&variable).is_ok() { "out" } else { "in" };
        let value = |variable: usize| found.what_if[variable].choice().map(Choice::objective);
        let entry = |own: usize| json!({ "forced": forced(own), "objective": value(own), "change": value(own).map(|own| own - best), "proved": found.what_if[own].is_proved() });
        let mut variables = Vec::from_iter(0..found.what_if.len());
        let entries = Vec::from_iter(variables.iter().copied().map(entry));
        out.table(
            "what_if",
            Frame::default()
                .with(self.words.noun, self.names(&variables))
                .with_keys(&["forced", "objective", "change", "proved"], &entries),
        );
        out.key("what_if", entries);

        let merit =
            |variable: usize| value(variable).map_or(f64::NEG_INFINITY, |own| self.problem.sense().sign() * own);
        variables.sort_by(|&one, &other| merit(other).total_cmp(&merit(one)));
        let row = |variable: usize| {
            let answer = &found.what_if[variable];
            let (others, effect) = match (answer.choice(), answer.is_proved()) {
                (Some(choice), is_proved) => {
                    let effect = change(best, choice.objective(), writer(self.measure(), [best]));
                    (
                        self.difference(selected, choice.selected(), Some(variable)),
                        effect + if is_proved { "" } else { " or better" },
                    )
                }
                (None, true) => (String::new(), "breaks the limits".to_owned()),
                (None, false) => (String::new(), "not known".to_owned()),
            };
            [self.name(variable), forced(variable).to_owned(), others, effect]
        };
        let caption = match found.what_if.iter().all(hyp::WhatIf::is_proved) {
            true => format!("The rest of the {} is chosen again each time.", self.words.sought),
            false => {
                "The rest is chosen again each time. A figure with \"or better\" is the best found, and is not proved."
                    .to_owned()
            }
        };
        let measure = if *self.measure() == Measure::Yield {
            self.words.key.to_owned()
        } else {
            self.words.label(self.measure()).to_lowercase()
        };
        let (noun, title) = (
            self.words.noun[..1].to_uppercase() + &self.words.noun[1..],
            format!("What if one {} is forced in or out", self.words.noun),
        );
        out.list(
            Listing::new(
                &title,
                &[&noun, "Forced", "Then also", &format!("Change in {measure}")],
                3,
                variables.into_iter().map(row),
            )
            .with_caption(&caption),
        );
    }
}
