//! Where the demand goes today, and where it would go.

use hyp_models::{Catchment, Location, Measure};
use hyp_report::chart::{Circle, Map, Marker, Symbol};
use hyp_report::number::{self, amounts_up_to, change, counted, share};
use hyp_report::{Chart, Listing};
use hyp_table::{Frame, Located, Placed};
use serde_json::json;

use crate::Error;
use crate::evaluation::{Compared, Evaluation, Found, Rows, Words, bars};
use crate::model::{Explain, Posed, StandIn};

const WORDS: Words = Words {
    noun: "site",
    sought: "choice of sites",
    own: "Demand captured",
    key: "demand",
    share: "Market share",
    count: "Sites opened",
};

const CONDENSED: &str = "The search ran on a condensed market that overestimates demand a little, and a saved problem is that one. \
    The objective and the bound are the whole market's. More pulls narrow the gap.";

/// What the tables add to a model. Sites are numbered through the new ones, the open ones and the competitors.
#[derive(Clone, Default)]
pub struct Roster {
    pub new: usize,
    pub names: Vec<String>,
    /// Those of the open sites, or none.
    pub sales: Vec<Option<f64>>,
    /// The factor that scaled the demand to them.
    pub scale: Option<f64>,
    /// Those of the model's variables.
    pub rows: Option<Rows>,
    pub customers: Option<Rows>,
    pub atlas: Option<Atlas>,
    pub assumptions: Option<String>,
}

/// The customers' places and the sites', to draw and to save.
#[derive(Clone)]
pub struct Atlas {
    points: [Vec<[f64; 2]>; 2],
    is_in_degrees: bool,
    saved: [Placed; 2],
}

impl Atlas {
    pub fn of(map: &Located) -> Self {
        Self {
            points: [map.layers[0].clone(), map.layers[1..].concat()],
            is_in_degrees: map.unit.is_some(),
            saved: [map.placed(0..1), map.placed(1..3)],
        }
    }
}

impl Roster {
    pub fn pose(self, model: Location) -> Posed {
        let words = if self.new < model.problem().variables() { Words { count: "Sites open", ..WORDS } } else { WORDS };
        let posed = Posed::of(
            model.problem(),
            words,
            model.limits(),
            Some(model.measures()),
            Siting { model: model.clone(), roster: self },
        );
        Posed { stand_in: model.is_condensed().then_some(StandIn::Condensed), ..posed }
    }
}

struct Siting {
    model: Location,
    roster: Roster,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Opens,
    Unopened,
    Stays,
    Closes,
    Competes,
}

impl Fate {
    /// Its role in a table, and its name and symbol on the map.
    fn words(self) -> (&'static str, &'static str, Symbol) {
        match self {
            Self::Opens => ("new", "To open", Symbol::Diamond),
            Self::Unopened => ("not opened", "Not opened", Symbol::Outline),
            Self::Stays => ("already open", "Already open", Symbol::Square),
            Self::Closes => ("closed", "To close", Symbol::Cross),
            Self::Competes => ("competitor", "Competitor", Symbol::Triangle),
        }
    }
}

/// One site, with its demand today and after the decision.
struct Site<'a> {
    name: &'a str,
    fate: Fate,
    before: f64,
    after: f64,
    sales: Option<f64>,
}

impl Site<'_> {
    /// Its real sales, changed as the model's are.
    fn forecast(&self) -> Option<f64> {
        self.sales.map(|sales| if self.before > 0.0 { sales * self.after / self.before } else { sales })
    }
}

impl Explain for Siting {
    fn explain(&self, posed: &Posed, found: &mut Found) -> Result<Evaluation, Error> {
        let (mut out, today) = (Evaluation::default(), Vec::from_iter(self.roster.new..posed.leading));
        let (customers, rivals) =
            (counted(self.model.demand().len(), "customer"), counted(self.model.fixed_sites()[1], "competitor"));
        out.document.subject = format!("Location · {customers}, {rivals}");
        let selected = found.outcome.best.selected().unwrap_or(&today).to_vec();
        let model = &self.model.in_worst_scenario(&selected);
        let [before, after] = &catchments(model, found, [&today, &selected])?;
        let sites = self.sites(posed, &selected, [before, after]);
        self.add_tables(&mut out, model, &sites, [before, after]);
        let has_decision = found.outcome.best.choice().is_some();
        let saved =
            Vec::from_iter((0..posed.leading).filter(|&site| has_decision && sites[site].fate != Fate::Unopened));
        out.rows = Rows::written(&self.roster.rows, &saved).map(|frame| {
            let frame = if today.is_empty() {
                frame
            } else {
                frame.with("role", saved.iter().map(|&site| sites[site].fate.words().0))
            };
            frame.with("captured_demand", saved.iter().map(|&site| sites[site].after))
        });
        if !has_decision {
            return Ok(out);
        }
        out.key("captured_demand", after.candidates());
        self.add_decision(&mut out, model, &sites, [before, after]);
        let has_own = sites.iter().any(|own| matches!(own.fate, Fate::Stays | Fate::Closes));
        if let (Some(choice), Measure::Profit(..)) = (found.outcome.best.choice(), posed.measure())
            && has_own
            && !model.is_condensed()
        {
            let value = self.model.measures().value(posed.measure(), &today);
            posed.set_against(&mut out, choice, &Compared { selected: today, value }, ["Today", "today"]);
        }
        self.add_shifts(&mut out, &sites, amounts_up_to(after.captured()));
        out.document.charts.splice(..0, self.roster.atlas.as_ref().map(|atlas| map(atlas, model, &sites, after)));
        Ok(out)
    }
}

/// The catchments of two selections. All that was found on a condensed market is restated in the whole one, in the same pass.
fn catchments(model: &Location, found: &mut Found, own: [&[usize]; 2]) -> Result<[Catchment; 2], Error> {
    let Found { outcome, compared, gap, .. } = found;
    let others = outcome
        .sweep
        .iter()
        .flatten()
        .filter_map(|(_, own)| own.selected())
        .chain(compared.as_ref().map(|own| &own.selected[..]));
    let mut all = model.catchments(&Vec::from_iter(own.into_iter().chain(others.filter(|_| model.is_condensed()))))?;
    let mut others = all.split_off(2).into_iter().map(|own| own.captured());
    if model.is_condensed() {
        for (_, solution) in outcome.sweep.iter_mut().flatten().filter(|(_, own)| own.choice().is_some()) {
            *solution = solution.clone().revalued(others.next().unwrap_or_default(), *gap);
        }
        compared.iter_mut().zip(others).for_each(|(own, captured)| own.value = captured);
        outcome.best = outcome.best.clone().revalued(all[1].captured(), *gap).with_note(CONDENSED);
        // Its values are the condensed problem's.
        outcome.history.clear();
    }
    Ok([all.remove(0), all.remove(0)])
}

impl Siting {
    fn sites(&self, posed: &Posed, selected: &[usize], catchments: [&Catchment; 2]) -> Vec<Site<'_>> {
        let [before, after] = catchments.map(|own| [own.candidates(), own.existing(), own.competitors()].concat());
        let (new, own) = (self.roster.new, posed.leading + self.model.fixed_sites()[0]);
        let fate = |site: usize| match selected.binary_search(&site).is_ok() {
            _ if site >= own => Fate::Competes,
            true if site < new => Fate::Opens,
            false if site < new => Fate::Unopened,
            false if site < posed.leading => Fate::Closes,
            _ => Fate::Stays,
        };
        let sales = |site: usize| *self.roster.sales.get(site.checked_sub(new)?)?;
        self.roster
            .names
            .iter()
            .enumerate()
            .map(|(site, name)| Site {
                name,
                fate: fate(site),
                before: before[site],
                after: after[site],
                sales: sales(site),
            })
            .collect()
    }

    fn add_tables(&self, out: &mut Evaluation, model: &Location, sites: &[Site<'_>], [before, after]: [&Catchment; 2]) {
        let places = |layer: usize| self.roster.atlas.as_ref().map(|own| own.saved[layer].clone());
        let mut frame = Frame::default()
            .with("site", sites.iter().map(|own| own.name))
            .with("role", sites.iter().map(|own| own.fate.words().0))
            .with("demand_before", sites.iter().map(|own| own.before))
            .with("demand_after", sites.iter().map(|own| own.after));
        if self.roster.scale.is_some() {
            frame = frame
                .with("sales", sites.iter().map(|own| own.sales))
                .with("forecast", sites.iter().map(Site::forecast));
        }
        out.table("sites", frame.at(places(1)));
        let shares = after.customer_shares();
        let frame = Rows::frame(&self.roster.customers, "customer", (0..shares.len()).map(|index| index.to_string()))
            .with("share_before", before.customer_shares().iter().copied())
            .with("captured_share", shares.iter().copied())
            .with("captured_demand", shares.iter().zip(model.demand()).map(|(share, demand)| share * demand));
        out.table("customers", frame.at(places(0)));
    }

    fn add_decision(
        &self,
        out: &mut Evaluation,
        model: &Location,
        sites: &[Site<'_>],
        [before, after]: [&Catchment; 2],
    ) {
        let with = |fate: Fate| Vec::from_iter(sites.iter().filter(|own| own.fate == fate));
        let names = |own: &[&Site<'_>]| Vec::from_iter(own.iter().map(|site| site.name.to_owned()));
        let (mut opened, closed, staying) = (with(Fate::Opens), with(Fate::Closes), with(Fate::Stays));
        out.key("opened", names(&opened));
        out.key("closed", names(&closed));
        opened.sort_by(|one, other| other.after.total_cmp(&one.after));
        out.document.headline =
            format!("Open {} of {}", number::count(opened.len()), counted(self.roster.new, "candidate site"));
        if self.roster.new < model.problem().variables() {
            out.document.headline += &format!(
                ", and close {} of {}",
                number::count(closed.len()),
                counted(closed.len() + staying.len(), "open site")
            );
        }
        out.document.chosen =
            names(&opened).into_iter().chain(closed.iter().map(|own| format!("close {}", own.name))).collect();
        let (amount, market) = (amounts_up_to(after.captured()), model.demand().iter().sum::<f64>());
        out.figure(WORDS.own, amount(after.captured()));
        out.figure(WORDS.share, share(after.captured() / market));
        if closed.len() + staying.len() > 0 {
            out.figure("Demand over today", change(before.captured(), after.captured(), amount));
            out.figure(
                "Taken from own sites",
                amount(before.captured() - staying.iter().map(|own| own.after).sum::<f64>()),
            );
        }
        out.document.remarks.extend(self.roster.assumptions.clone());
        if let Some(scale) = self.roster.scale {
            out.remark(format!(
                "Demand is scaled by {}, so that the open sites together have their real sales today.",
                number::significant(scale, 4)
            ));
            out.key("sales_scale", scale);
        }
        let rows = opened.iter().map(|own| [own.name.to_owned(), amount(own.after), share(own.after / market)]);
        out.list(Listing::new("Sites to open", &["Site", "Demand", WORDS.share], 1, rows));
        out.list(Listing::new(
            "Sites to close",
            &["Site", "Demand today"],
            1,
            closed.iter().map(|own| [own.name.to_owned(), amount(own.before)]),
        ));
        out.document.charts.extend(bars(
            "Demand by new site",
            "The demand that each captures",
            opened.iter().map(|own| (own.name.to_owned(), own.after)),
            amount,
        ));
    }

    fn add_shifts(&self, out: &mut Evaluation, sites: &[Site<'_>], amount: impl Fn(f64) -> String + Copy) {
        let row = |own: &&Site<'_>| {
            let [sales, forecast] = [own.sales, own.forecast()].map(|value| value.map(amount).unwrap_or_default());
            [
                own.name.to_owned(),
                amount(own.before),
                amount(own.after),
                change(own.before, own.after, amount),
                sales,
                forecast,
            ]
        };
        let entry = |own: &&Site<'_>| {
            let mut entry = json!({ "name": own.name, "before": own.before, "after": own.after });
            own.sales
                .into_iter()
                .for_each(|sales| (entry["sales"], entry["forecast"]) = (json!(sales), json!(own.forecast())));
            entry
        };
        let header = ["Site", "Today", "After", "Change", "Real sales", "Forecast"];
        for (key, title, fates) in [
            ("existing", "Own sites already open", &[Fate::Stays, Fate::Closes][..]),
            ("competitors", "Competitors", &[Fate::Competes]),
        ] {
            let own = Vec::from_iter(sites.iter().filter(|own| fates.contains(&own.fate)));
            out.list(Listing::new(
                title,
                &header[..if own.iter().any(|own| own.sales.is_some()) { 6 } else { 4 }],
                1,
                own.iter().map(row),
            ));
            out.key(key, Vec::from_iter(own.iter().map(entry)));
        }
    }
}

fn map(
    Atlas { points: [homes, places], is_in_degrees, .. }: &Atlas,
    model: &Location,
    sites: &[Site<'_>],
    after: &Catchment,
) -> Chart {
    let customers = homes.iter().zip(model.demand()).zip(after.customer_shares());
    let circles = customers.map(|((&point, &amount), share)| Circle { point, amount, part: amount * share }).collect();
    let marker = |(site, &point): (&Site<'_>, _)| Marker {
        symbol: site.fate.words().2,
        kind: site.fate.words().1,
        name: site.name.to_owned(),
        point,
        value: site.after,
    };
    let map = Map {
        is_in_degrees: *is_in_degrees,
        circles,
        part: "Captured",
        markers: sites.iter().zip(places).map(marker).collect(),
    };
    let what = if map.is_pooled() { "groups of nearby customers" } else { "customers" };
    Chart::new(
        "Sites and captured demand",
        &format!("Circles are {what}, sized by demand. The bluer a circle, the more of it is captured."),
        map,
    )
}
