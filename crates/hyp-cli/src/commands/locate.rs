//! `hyp locate`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hyp_io::planning::{
    Bound, LocationOptions, LocationPlan, LocationTables, MissingTrips, Rule, read_capture, read_location,
};
use hyp_models::{Catchment, Condensing, Decay, Location, Surface};
use hyp_report::LocationReport;
use serde_json::{Map, Value, json};

use super::planning::{RuleOptions, Run, SaveOptions, TableOptions, amount};
use crate::console;
use crate::failure::Failure;
use crate::solving::{Outcome, SolveOptions};

const CONDENSED: &str = "The search ran on a condensed market that overestimates demand a little, and --save-problem saves that one. \
    The objective and the bound are the whole market's. A larger --max-pulls narrows the gap.";

/// Choose the sites that capture the most demand from competitors
#[derive(clap::Args)]
pub struct Args {
    /// CSV, .xlsx or GeoJSON with the columns name, demand, and x, y or lat, lon
    #[arg(long, value_name = "FILE", required_unless_present = "capture")]
    customers: Option<PathBuf>,

    /// The same without demand; optional columns are attractiveness, cost, and open for sites already open
    #[arg(long, value_name = "FILE", required_unless_present = "capture")]
    sites: Option<PathBuf>,

    /// The same, with an optional attractiveness
    #[arg(long, value_name = "FILE", required_unless_present = "capture")]
    competitors: Option<PathBuf>,

    /// Times that replace the coordinates: a matrix, or the columns customer, site, time
    #[arg(long, value_name = "FILE")]
    travel_times: Option<PathBuf>,

    /// What an absent, empty, NA or null travel time means [default: error]
    #[arg(long, value_name = "MEANING", requires = "travel_times")]
    missing_trips: Option<Missing>,

    /// What x and y are [default: told from their headings and values]
    #[arg(long, value_name = "KIND")]
    coordinates: Option<Coordinates>,

    /// An HM14 or OR-Library capture file, instead of all the tables
    #[arg(long, value_name = "FILE",
        conflicts_with_all = ["customers", "sites", "competitors", "travel_times", "decay", "min_distance", "max_pulls", "budget", "decimal",
            "columns", "coordinates", "size_exponent"])]
    capture: Option<PathBuf>,

    /// How a site's pull falls with the distance d
    #[arg(long, default_value = "exponential")]
    decay: DecayKind,

    /// How fast it falls [default: 1, or 2 under power decay]
    #[arg(long, value_parser = amount, allow_negative_numbers = true)]
    beta: Option<f64>,

    /// Huff's exponent on the attractiveness
    #[arg(long, value_name = "POWER", value_parser = amount, default_value_t = 1.0, alias = "attractiveness-exponent",
        allow_negative_numbers = true)]
    size_exponent: f64,

    /// With --capture, the factor on the competitor's distances [default: 1]
    #[arg(long, value_parser = amount, conflicts_with = "customers", allow_negative_numbers = true)]
    alpha: Option<f64>,

    /// Count shorter distances as this one
    #[arg(long, value_name = "D", value_parser = amount, default_value_t = 0.0)]
    min_distance: f64,

    /// Condense a market of more customer and site pairs to this many [default: 10 million, past 30 million and 250 sites]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_pulls: Option<u64>,

    /// Exactly how many new sites to open; with --sweep, each number up to this
    #[arg(long, value_name = "P", help_heading = "Limits")]
    open: Option<u32>,

    /// The most new sites to open
    #[arg(long, value_name = "P", help_heading = "Limits", conflicts_with = "open")]
    max_open: Option<u32>,

    /// The most that the new sites' cost may total
    #[arg(long, value_name = "AMOUNT", value_parser = amount, help_heading = "Limits")]
    budget: Option<f64>,

    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    save: SaveOptions,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum DecayKind {
    /// exp(-beta d), the logit model
    #[value(alias = "logit")]
    Exponential,
    /// 1 / d^beta, Huff's model
    #[value(alias = "huff")]
    Power,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Missing {
    /// The table is refused
    Error,
    /// The site is out of the customer's reach
    Unreachable,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Coordinates {
    /// Longitude and latitude, with distances in kilometres
    Degrees,
    /// A flat grid in any one unit
    Plane,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let files = [&args.customers, &args.sites, &args.competitors, &args.travel_times, &args.capture];
    let inputs: Vec<&Path> = files.into_iter().flatten().map(PathBuf::as_path).collect();
    let mut run = Run::prepare(&args.options, &args.save, &inputs)?;
    let plan = args.read()?;
    plan.notices.iter().for_each(console::notice);
    if plan.model.limits().is_empty() && !args.options.sweep {
        console::notice("with no limit, every site is worth opening; see --open and --budget");
    }
    if plan.model.is_condensed() && (args.options.top.is_some() || run.settings().budget.target().is_some()) {
        return Err(Failure::input(
            "--top and --target need the whole market, and this one is condensed; raise --max-pulls",
        ));
    }
    let (mut outcome, conflict) = run.solve(plan.model.problem(), plan.model.limits())?;
    if plan.model.is_condensed() {
        outcome = restate(outcome, &plan.model, run.settings().gap)?;
    }
    let opened = outcome.best.selected().unwrap_or_default();
    let catchment = plan.model.catchment(opened)?;
    if outcome.best.choice().is_some() {
        add_keys(&mut outcome.extra, &plan.model, &catchment)?;
    }
    let assumptions = args.assumptions(&plan);
    let report = LocationReport::new(&plan.model, &outcome.best)
        .with_map(plan.map.as_ref())
        .with_assumptions(&assumptions)
        .with_conflict(conflict.as_ref());
    let rows = |out: &mut dyn Write| -> io::Result<()> {
        let demand = opened.iter().map(|&site| catchment.candidates()[site]).collect();
        plan.rows.write_csv(out, opened, &[("captured_demand", demand)])
    };
    let text = report.to_text(hyp_io::printable);
    run.deliver(plan.model.problem(), &outcome, &text, || report.to_html(&outcome.search()), rows)
}

impl Args {
    fn beta(&self) -> f64 {
        self.beta.unwrap_or(if self.decay == DecayKind::Power { 2.0 } else { 1.0 })
    }

    fn alpha(&self) -> f64 {
        self.alpha.unwrap_or(1.0)
    }

    fn read(&self) -> Result<LocationPlan, Failure> {
        // A sweep over one size would be a curve of one point.
        let open = if self.options.sweep { Bound::AtMost } else { Bound::Exactly };
        let rules = self.rules.rules([
            self.open.map(|count| Rule::Count(open(count.into()))),
            self.max_open.map(|count| Rule::Count(Bound::AtMost(count.into()))),
            self.budget.map(|budget| Rule::Total("cost".into(), Bound::AtMost(budget))),
        ]);
        if let Some(file) = &self.capture {
            return Ok(read_capture(self.tables.input(file)?, self.beta(), self.alpha(), &rules)?);
        }
        let open =
            |path: &Option<PathBuf>| self.tables.open(path.as_ref().expect("clap requires it without --capture"));
        let mut tables = LocationTables::new(open(&self.customers)?, open(&self.sites)?, open(&self.competitors)?);
        if let Some(file) = &self.travel_times {
            tables = tables.with_travel_times(self.tables.open(file)?);
        }
        let mut options = LocationOptions::default();
        options.decay = match self.decay {
            DecayKind::Exponential => Decay::Exponential(self.beta()),
            DecayKind::Power => Decay::Power(self.beta()),
        };
        (options.min_distance, options.rules) = (self.min_distance, rules);
        (options.size_exponent, options.columns) = (self.size_exponent, self.tables.columns.clone());
        if self.missing_trips == Some(Missing::Unreachable) {
            options.missing_trips = MissingTrips::Unreachable;
        }
        options.coordinates = self.coordinates.map(|kind| match kind {
            Coordinates::Degrees => Surface::Earth,
            Coordinates::Plane => Surface::Plane,
        });
        options.condensing =
            self.max_pulls.map_or(Condensing::IfLarge, |most| Condensing::To(most.try_into().unwrap_or(usize::MAX)));
        Ok(read_location(tables, &options)?)
    }

    /// The defaults decide much of the answer, so the result states them.
    fn assumptions(&self, plan: &LocationPlan) -> String {
        let beta = self.beta();
        let distance = match plan.map.as_ref().map(|map| map.surface) {
            _ if self.capture.is_some() => format!("the file's distance, times {} for the competitor", self.alpha()),
            _ if self.travel_times.is_some() => "the travel time".to_owned(),
            Some(Surface::Earth) => "the great-circle distance in kilometres".to_owned(),
            _ => "the straight-line distance".to_owned(),
        };
        let formula = if self.decay == DecayKind::Power { format!("1 / d^{beta}") } else { format!("exp(-{beta} d)") };
        let floor = if self.min_distance > 0.0 { format!(", at least {}", self.min_distance) } else { String::new() };
        let growth =
            (self.size_exponent != 1.0).then(|| format!(" It grows as attractiveness^{}.", self.size_exponent));
        format!("A site's pull falls as {formula}, where d is {distance}{floor}.{}", growth.unwrap_or_default())
    }
}

/// The outcome in the whole market. The history is left out, since its values are the condensed problem's.
fn restate(outcome: Outcome, model: &Location, gap: f64) -> Result<Outcome, Failure> {
    let points = |sweep: Vec<_>| sweep.into_iter().map(|(count, own)| Ok((count, model.restate(own, gap)?))).collect();
    let sweep: Result<_, Failure> = outcome.sweep.map(points).transpose();
    let best = model.restate(outcome.best, gap)?.with_note(CONDENSED);
    Ok(Outcome { sweep: sweep?, extra: outcome.extra, ..Outcome::new(best) })
}

fn add_keys(keys: &mut Map<String, Value>, model: &Location, after: &Catchment) -> Result<(), Failure> {
    let before = model.catchment(&[])?;
    let shifts = |names: &[String], demand: fn(&Catchment) -> &[f64]| {
        let sites = names.iter().zip(demand(&before)).zip(demand(after));
        sites.map(|((name, before), after)| json!({ "name": name, "before": before, "after": after })).collect()
    };
    keys.insert("captured_demand".into(), json!(after.candidates()));
    keys.insert("existing".into(), shifts(model.existing_names(), Catchment::existing));
    keys.insert("competitors".into(), shifts(model.competitor_names(), Catchment::competitors));
    Ok(())
}
