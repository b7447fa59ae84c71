//! `hyp locate`.

use std::path::PathBuf;

use hyp_io::planning::{
    Bound, LocationOptions, LocationPlan, LocationTables, MissingTrips, Rule, read_capture_with, read_location,
};
use hyp_models::{Condensing, Decay};
use hyp_plan::Layer;

use super::planning::{Coordinates, DecayKind, GoalOptions, RuleOptions, Run, SaveOptions, TableOptions, amount};
use crate::console;
use crate::failure::Failure;
use crate::solving::SolveOptions;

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

    /// Fit the decay and the size exponent to a survey, with the columns customer, site and visits
    #[arg(long, value_name = "FILE")]
    visits: Option<PathBuf>,

    /// What an absent, empty, NA or null travel time means [default: error]
    #[arg(long, value_name = "MEANING", requires = "travel_times")]
    missing_trips: Option<Missing>,

    /// What x and y are [default: told from their headings and values]
    #[arg(long, value_name = "KIND")]
    coordinates: Option<Coordinates>,

    /// An HM14 or OR-Library capture file, instead of all the tables
    #[arg(long, value_name = "FILE",
        conflicts_with_all = ["customers", "sites", "competitors", "travel_times", "decay", "min_distance", "max_pulls", "budget", "decimal",
            "columns", "coordinates", "size_exponent", "visits"])]
    capture: Option<PathBuf>,

    /// How a site's pull falls with the distance d [default: exponential, or the better fit to --visits]
    #[arg(long)]
    decay: Option<DecayKind>,

    /// How fast it falls; several values, as in 0.5,1,2, are scenarios [default: 1, or 2 under power decay]
    #[arg(long, value_parser = amount, allow_negative_numbers = true, value_delimiter = ',', action = clap::ArgAction::Set)]
    beta: Vec<f64>,

    /// Huff's exponent on the attractiveness [default: 1, or fitted to --visits]
    #[arg(long, value_name = "POWER", value_parser = amount, alias = "attractiveness-exponent",
        allow_negative_numbers = true)]
    size_exponent: Option<f64>,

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
    goals: GoalOptions,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    options: SolveOptions,
    #[command(flatten)]
    save: SaveOptions,

    /// Save every site with its demand before and after: as GeoJSON if the name ends in .geojson or .json, or else as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_sites: Option<PathBuf>,

    /// The same for the customers, with the share of each that is captured
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_customers: Option<PathBuf>,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Missing {
    /// The table is refused
    Error,
    /// The site is out of the customer's reach
    Unreachable,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let files = [&args.customers, &args.sites, &args.competitors, &args.travel_times, &args.visits, &args.capture];
    let mut run = Run::prepare(&args.options, &args.save, files.map(Option::as_ref))?;
    let layers = [
        (Layer::Sites, run.outputs.prepare("--save-sites", &args.save_sites)?),
        (Layer::Customers, run.outputs.prepare("--save-customers", &args.save_customers)?),
    ];
    let plan = run.plan(args.read()?, args.goals.points, None)?;
    let saved = layers.iter().filter_map(|(layer, file)| {
        let file = file.as_ref()?;
        Some(console::save(file, |out| plan.write_layer(*layer, file.path(), out)))
    });
    Failure::first_of([run.deliver(&plan)].into_iter().chain(saved))
}

impl Args {
    fn read(&self) -> Result<LocationPlan, Failure> {
        if let Some(file) = &self.capture {
            return Ok(read_capture_with(self.tables.input(file)?, self.alpha.unwrap_or(1.0), &self.model_options())?);
        }
        let open =
            |path: &Option<PathBuf>| self.tables.open(path.as_ref().expect("clap requires it without --capture"));
        let mut tables = LocationTables::new(open(&self.customers)?, open(&self.sites)?, open(&self.competitors)?);
        tables = self.tables.optional(&self.travel_times)?.into_iter().fold(tables, LocationTables::with_travel_times);
        tables = self.tables.optional(&self.visits)?.into_iter().fold(tables, LocationTables::with_visits);
        Ok(read_location(tables, &self.model_options())?)
    }

    fn model_options(&self) -> LocationOptions {
        let mut options = LocationOptions::default();
        // A sweep over one size would be a curve of one point.
        let open = if self.options.sweep { Bound::AtMost } else { Bound::Exactly };
        options.rules = self.rules.rules([
            self.open.map(|count| Rule::Count(open(count.into()))),
            self.max_open.map(|count| Rule::Count(Bound::AtMost(count.into()))),
            self.budget.map(|budget| Rule::Total("cost".into(), Bound::AtMost(budget))),
        ]);
        if self.decay == Some(DecayKind::Power) {
            options.decay = Decay::Power(2.0);
        }
        (options.betas, options.fitted_shape) = (self.beta.clone(), self.decay.map(Into::into));
        (options.size_exponent, options.holds_size_exponent) =
            (self.size_exponent.unwrap_or(1.0), self.size_exponent.is_some());
        (options.min_distance, options.coordinates) = (self.min_distance, self.coordinates.map(Into::into));
        (options.goals, options.columns) = (self.goals.goals(), self.tables.columns.clone());
        if self.missing_trips == Some(Missing::Unreachable) {
            options.missing_trips = MissingTrips::Unreachable;
        }
        options.condensing =
            self.max_pulls.map_or(Condensing::IfLarge, |most| Condensing::To(most.try_into().unwrap_or(usize::MAX)));
        options
    }
}
