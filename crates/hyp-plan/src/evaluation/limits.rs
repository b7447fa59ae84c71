//! How a decision uses the limits, or which of them leave none.

use hyp::{Alternative, Status};
use hyp_models::Limit;
use hyp_report::Listing;
use hyp_report::number::{self, share};
use hyp_table::Frame;
use serde_json::json;

use super::{Evaluation, Found};
use crate::model::Posed;

/// More like limits than this share a line.
const MOST_ALIKE: usize = 5;

/// Sums of floats that are this close, relative to their size, are shown as equal.
const ROUNDING: f64 = 1e-12;

fn name(limit: &Limit) -> String {
    limit.name().unwrap_or("a limit with no name").to_owned()
}

/// How far a selection is from a limit: 0 at it, and below 0 beyond it.
fn slack(limit: &Limit, selected: &[usize]) -> f64 {
    let used = limit.usage(selected);
    Some(limit.slack(used)).filter(|slack| slack.abs() > ROUNDING * used.abs()).unwrap_or(0.0)
}

impl Posed {
    /// The limits by family, in the order of their first members.
    fn families(&self) -> Vec<Vec<&Limit>> {
        let (mut families, mut places) = (Vec::<Vec<&Limit>>::new(), std::collections::HashMap::new());
        for limit in &self.limits {
            let place = limit.family().map_or(families.len(), |family| *places.entry(family).or_insert(families.len()));
            families.resize_with(families.len().max(place + 1), Vec::new);
            families[place].push(limit);
        }
        families
    }

    pub(super) fn add_limits(&self, out: &mut Evaluation, selected: &[usize]) {
        let row = |limit: &&Limit| {
            let used = limit.usage(selected);
            [name(limit), if limit.is_share() { share(used) } else { number::significant(used, 6) }]
        };
        let rows = |family: Vec<&Limit>| match family[0].family() {
            // What a site captures beyond its least volume says nothing of those that stay closed.
            Some(own) if family[0].is_on_choices() && !family[0].is_share() => vec![[own.to_owned(), "met".to_owned()]],
            Some(own) if family.len() > MOST_ALIKE => {
                let tight = family.iter().filter(|limit| slack(limit, selected) == 0.0).count();
                vec![[
                    own.to_owned(),
                    format!("{} of {} at the limit", number::count(tight), number::count(family.len())),
                ]]
            }
            _ => family.iter().map(row).collect(),
        };
        out.list(Listing::new(
            "Limits",
            &["Limit", "Used"],
            1,
            Vec::from_iter(self.families().into_iter().flat_map(rows)).into_iter(),
        ));
        let frame = Frame::default().with("limit", self.limits.iter().map(Limit::name));
        out.table("limits", frame.with("used", self.limits.iter().map(|limit| limit.usage(selected))));
    }

    /// The names of the limits that a selection breaks.
    pub fn broken(&self, selected: &[usize]) -> Vec<String> {
        self.limits.iter().filter(|limit| slack(limit, selected) < 0.0).map(name).collect()
    }

    pub(super) fn add_failure(&self, out: &mut Evaluation, found: &Found) {
        out.document.headline = match found.outcome.best.status() {
            Status::Infeasible => format!("No {} meets all the limits", self.words.sought),
            _ => format!("No {} that meets all the limits was found", self.words.sought),
        };
        if let Some(conflict) = &found.conflict {
            let names = Vec::from_iter(conflict.limits().iter().map(|&index| name(&self.limits[index])));
            let (title, caption) = match conflict.is_minimal() {
                _ if names.len() == 1 => ("This limit cannot be met", ""),
                true => (
                    "These limits conflict",
                    "They cannot all be met, but with any one of them gone the rest of them can.",
                ),
                false => (
                    "These limits conflict",
                    "They cannot all be met. Time ran out before it was known whether fewer conflict.",
                ),
            };
            out.list(Listing::new(title, &["Limit"], 1, names.iter().map(|name| [name.clone()])).with_caption(caption));
            out.key("conflict", json!({ "limits": names, "minimal": conflict.is_minimal() }));
        }
        let conflict =
            out.keys.get("conflict").or(found.outcome.extra.get("conflict")).and_then(|own| own["limits"].as_array());
        out.table("conflict", Frame::default().with("limit", conflict.cloned().unwrap_or_default()));
        if !found.reachable.is_empty() {
            self.add_reachable(out, &found.reachable);
        }
    }

    fn add_reachable(&self, out: &mut Evaluation, reachable: &[Alternative]) {
        let reach = |best: &Alternative| {
            let (limit, selected, most) =
                (name(&self.limits[best.index]), best.choice.selected(), best.choice.objective());
            let entry = json!({ "limit": limit, "share": most, "selected": selected, "selected_names": self.names(selected), "proved": best.is_proved });
            // Rounded down, so that the figure can be given as a floor.
            let shown = format!(
                "{}%{}",
                number::fixed((1e4 * most).floor() / 100.0, 2),
                if best.is_proved { "" } else { " or more" }
            );
            ([limit, shown, self.listed(selected)], entry)
        };
        let (rows, entries): (Vec<_>, Vec<_>) = reachable.iter().map(reach).unzip();
        let listing =
            Listing::new("What can be reached", &["Floor", "Greatest share", "By choosing"], 1, rows.into_iter());
        out.list(listing.ending_in_text().with_caption("With all the other limits kept."));
        out.table("reachable", Frame::default().with_keys(&["limit", "share", "selected_names", "proved"], &entries));
        out.key("reachable", entries);
    }
}
