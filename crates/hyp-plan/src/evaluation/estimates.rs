//! How far a decision depends on the fit that it rests on.

use hyp_report::Listing;
use hyp_report::number::{self, percent};
use hyp_table::Frame;
use serde_json::json;

use super::{Evaluation, Found};
use crate::model::Posed;
use crate::stability::Trial;

impl Posed {
    pub(super) fn add_fit(&self, out: &mut Evaluation, found: &Found) {
        let Some((fit, _)) = &self.fit else { return };
        out.document.headline += fit.caveat();
        if let Some(given) = fit.market_share().filter(|_| !found.market_shares.is_empty()) {
            self.add_market_shares(out, found, given);
        }
        found.draws.iter().for_each(|draws| add_draws(out, draws));
        out.list(fit.summary());
        out.document.closing_charts.push(fit.chart());
        out.key("fit", fit.keys());
    }

    fn add_market_shares(&self, out: &mut Evaluation, found: &Found, given: f64) {
        let mut trials = Vec::from_iter(&found.market_shares);
        trials.sort_by(|one, other| one.0.total_cmp(&other.0));
        let (below, above) = trials.split_at(trials.partition_point(|own| own.0 < given));
        let holds = |own: &&&(f64, Trial)| own.1.is_unbeaten();
        let low = below.iter().rev().take_while(holds).last().map_or(given, |own| own.0);
        let high = above.iter().take_while(holds).last().map_or(given, |own| own.0);
        let is_proved = trials.iter().filter(|own| (low..=high).contains(&own.0)).all(|own| own.1.is_proved);
        out.remark(match (low < high, if is_proved { "stays the best" } else { "was not beaten" }) {
            (true, verb) => format!(
                "This decision {verb} for market shares from {} to {}, tried in steps of 5%.",
                percent(low),
                percent(high)
            ),
            (false, _) => format!(
                "This decision rests on the market share of {}: it holds at no neighbouring step of 5%.",
                percent(given)
            ),
        });
        let selected = found.outcome.best.selected().unwrap_or_default();
        let row = |(share, trial): &&(f64, Trial)| match trial.loss {
            Some(loss) => [
                percent(*share),
                number::share(loss) + if trial.is_proved { "" } else { " or more" },
                self.difference(selected, &trial.best, None),
            ],
            None => [percent(*share), "breaks a floor".to_owned(), String::new()],
        };
        let rows = Vec::from_iter(trials.iter().filter(|own| !own.1.is_unbeaten()).map(row));
        out.list(
            Listing::new(
                "If the market share is another",
                &["Market share", "This decision loses", "Better there"],
                0,
                rows.into_iter(),
            )
            .ending_in_text(),
        );
        let entries = Vec::from_iter(
            trials
                .iter()
                .map(|(share, own)| json!({ "market_share": share, "loss": own.loss, "proved": own.is_proved })),
        );
        out.table("market_shares", Frame::default().with_keys(&["market_share", "loss", "proved"], &entries));
        out.key("market_shares", json!({ "from": low, "to": high, "points": entries }));
    }
}

fn add_draws(out: &mut Evaluation, draws: &[Trial]) {
    let count = |test: fn(&Trial) -> bool| draws.iter().filter(|own| test(own)).count();
    let (unbeaten, infeasible, is_proved) =
        (count(Trial::is_unbeaten), count(|own| own.loss.is_none()), count(|own| !own.is_proved) == 0);
    let loss = draws.iter().filter_map(|own| own.loss).fold(0.0, f64::max);
    out.key("stability", json!({ "draws": draws.len(), "unbeaten": unbeaten, "infeasible": infeasible, "greatest_loss": loss, "proved": is_proved }));
    let verb = if is_proved { "stays the best" } else { "was not beaten" };
    let mut text = format!(
        "Within the fit's uncertainty, this decision {verb} in {unbeaten} of {}",
        number::counted(draws.len(), "draw")
    );
    text.extend((loss > 0.0).then(|| format!(", and the most that it was found to lose is {}", percent(loss))));
    text.extend((infeasible > 0).then(|| format!(". It breaks a floor in {infeasible}")));
    out.document.remarks.extend((!draws.is_empty()).then(|| text + "."));
}
