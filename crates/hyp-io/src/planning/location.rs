//! The tables of customers, sites and competitors.

use hyp_core::internal::figures::rounded;
use hyp_models::fit::{DecayShape, Fit, VisitFit};
use hyp_models::{Condensing, Decay, Goal, Limit, Location, SiteMap, Surface};

use super::coordinates::site_map;
use super::geography::{Distances, Geography};
use super::places::{self, CUSTOMER, DEMAND, Places};
use super::rules::{Candidates, Population};
use super::table::{Columns, Expected, Notices, Table};
use super::visits::{self, Survey};
use super::{Fitted, Goals, MissingTrips, Rows, Rule, TableInput, VisitOptions, travel_times};
use crate::Error;

/// The files of a location problem.
#[must_use]
pub struct LocationTables {
    customers: TableInput,
    sites: TableInput,
    competitors: TableInput,
    travel_times: Option<TableInput>,
    visits: Option<TableInput>,
}

impl LocationTables {
    /// Each has a name and `x`, `y` or `lat`, `lon`. Customers have a `demand`. Sites and competitors may have an
    /// `attractiveness`, and a column `open` marks the own sites that are already open.
    pub fn new(
        customers: impl Into<TableInput>,
        sites: impl Into<TableInput>,
        competitors: impl Into<TableInput>,
    ) -> Self {
        Self {
            customers: customers.into(),
            sites: sites.into(),
            competitors: competitors.into(),
            travel_times: None,
            visits: None,
        }
    }

    /// Takes the distances from a table, with a row per customer and a column per site and competitor, or with the
    /// columns `customer`, `site` and `time`. Coordinates then serve only the map.
    pub fn with_travel_times(self, travel_times: impl Into<TableInput>) -> Self {
        Self { travel_times: Some(travel_times.into()), ..self }
    }

    /// Fits the decay and the size exponent to a survey, with the columns `customer`, `site` and `visits`.
    pub fn with_visits(self, visits: impl Into<TableInput>) -> Self {
        Self { visits: Some(visits.into()), ..self }
    }
}

/// How to read the tables of a location problem. Start from the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocationOptions {
    /// The default is exponential, with `β = 1`.
    pub decay: Decay,
    /// Shorter distances count as this one. The default is 0.
    pub min_distance: f64,
    /// The limits on the candidate sites.
    pub rules: Vec<Rule>,
    /// When the model may be a smaller one. The default is never.
    pub condensing: Condensing,
    /// Huff's exponent on the attractiveness. The default is 1.
    pub size_exponent: f64,
    /// Whether `x` and `y` are on a plane, or are longitude and latitude. By default their headings and values say.
    pub coordinates: Option<Surface>,
    /// What a gap in the travel times means.
    pub missing_trips: MissingTrips,
    /// Names the columns that have unusual headings: each a role such as `demand` or `times.site`, and a heading.
    pub columns: Vec<(String, String)>,
    /// The goal, and the scenarios of demand.
    pub goals: Goals,
    /// Values that replace the decay's `β`. Each of several is a scenario.
    pub betas: Vec<f64>,
    /// With visits, the shape to fit. The default is the one that fits better.
    pub fitted_shape: Option<DecayShape>,
    /// With visits, whether `size_exponent` is held and not fitted.
    pub holds_size_exponent: bool,
}

impl LocationOptions {
    pub(super) fn betas(&self) -> Vec<f64> {
        if self.betas.is_empty() { vec![self.decay.beta()] } else { self.betas.clone() }
    }

    /// The defaults decide much of the answer, so the result states them.
    pub(super) fn assumptions(&self, distance: &str) -> String {
        let betas: Vec<String> = self.betas().iter().map(f64::to_string).collect();
        let (beta, values) = if let [only] = &betas[..] {
            (only.as_str(), String::new())
        } else {
            ("β", format!(" for β = {}", betas.join(", ")))
        };
        let formula =
            if matches!(self.decay, Decay::Power(_)) { format!("1 / d^{beta}") } else { format!("exp(-{beta} d)") };
        let floor = if self.min_distance > 0.0 { format!(", at least {}", self.min_distance) } else { String::new() };
        let growth =
            (self.size_exponent != 1.0).then(|| format!(" It grows as attractiveness^{}.", self.size_exponent));
        format!("A site's pull falls as {formula}{values}, where d is {distance}{floor}.{}", growth.unwrap_or_default())
    }
}

impl Default for LocationOptions {
    fn default() -> Self {
        Self {
            decay: Decay::Exponential(1.0),
            min_distance: 0.0,
            rules: Vec::new(),
            condensing: Condensing::Never,
            size_exponent: 1.0,
            coordinates: None,
            missing_trips: MissingTrips::Refused,
            columns: Vec::new(),
            goals: Goals::default(),
            betas: Vec::new(),
            fitted_shape: None,
            holds_size_exponent: false,
        }
    }
}

/// A location model, with what else its files said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocationPlan {
    /// Its candidates are the sites that are not yet open, in the table's order.
    pub model: Location,
    /// Where everything is, if the tables have coordinates.
    pub map: Option<SiteMap>,
    /// The rows of the candidate sites.
    pub rows: Rows,
    /// What was assumed or left out.
    pub notices: Vec<String>,
    /// The rows of the customers, if they came as a table.
    pub customers: Option<Rows>,
    /// How customers were taken to choose, in a sentence or two.
    pub assumptions: String,
    /// With visits, their fit.
    pub fitted: Option<Fitted>,
}

/// All that makes the model but the decay.
struct Recipe {
    geography: Geography,
    demands: Vec<Demand>,
    limits: Vec<Limit>,
    goal: Goal,
    condensing: Condensing,
}

impl Recipe {
    /// Each decay under each demand is a scenario, if there are several of either.
    fn build(&self, decays: &[Decay], size_exponent: f64) -> Result<Location, Error> {
        let [candidates, existing, competitors] = &self.geography.sites;
        let mut builder = Location::from_utilities(
            self.demands[0].1.iter().copied(),
            self.geography.utilities(decays[0], size_exponent)?,
        );
        for (&decay, (heading, demand)) in decays.iter().flat_map(|decay| std::iter::repeat(decay).zip(&self.demands)) {
            let name: Vec<String> = heading
                .clone()
                .into_iter()
                .chain((decays.len() > 1).then(|| format!("beta {}", decay.beta())))
                .collect();
            if decays.len() * self.demands.len() > 1 {
                builder = builder.scenario(
                    name.join(", "),
                    demand.iter().copied(),
                    self.geography.utilities(decay, size_exponent)?,
                );
            }
        }
        let builder = builder.condensing(self.condensing).limits(self.limits.iter().cloned()).goal(self.goal.clone());
        let builder =
            builder.site_names(&candidates.names).existing_names(&existing.names).competitor_names(&competitors.names);
        builder.build().map_err(Error::new)
    }
}

/// Reads customers, sites and competitors.
pub fn read_location(tables: LocationTables, options: &LocationOptions) -> Result<LocationPlan, Error> {
    let notices = Notices::default();
    let layouts = places::layouts();
    let optional =
        [tables.travel_times.is_some().then(travel_times::layout), tables.visits.is_some().then(visits::layout)];
    let columns = Columns::new(&options.columns, &layouts.iter().chain(optional.iter().flatten()).collect::<Vec<_>>())?;
    let visits = tables.visits.map(|input| input.read(&visits::layout(), &columns, &notices)).transpose()?;
    let read = |input: TableInput, layout| Places::new(input.read(layout, &columns, &notices)?, layout);
    let sized = |places: Places| if visits.is_some() { places.with_likely_size() } else { places };
    let customers = read(tables.customers, &layouts[0])?;
    let demands = demands(&customers, &options.goals.scenarios)?;
    let (candidates, existing) = sized(read(tables.sites, &layouts[1])?).split_by_open()?;
    let competitors = sized(read(tables.competitors, &layouts[2])?);
    check_not_forced(&existing, &options.rules)?;
    let population = Some(Population { table: &customers.table, role: CUSTOMER, whole: "of the market" });
    let choice = Candidates { population, ..Candidates::new("site", &candidates.table, &candidates.names) };
    let limits = choice.limits(&options.goals.with_target(&options.rules), &[])?;
    let usual = if candidates.table.column(&["cost"])?.is_some() { "cost" } else { "count" };
    let goal = options.goals.resolve(&candidates.table, usual)?;
    check_sizes([&candidates, &competitors], options)?;

    let destinations = [&candidates, &existing, &competitors];
    let distances = match tables.travel_times {
        Some(input) => Distances::Times(travel_times::read(
            input,
            (&customers, &destinations),
            options.missing_trips,
            (&columns, &notices),
        )?),
        None => Distances::Map(site_map(&customers, destinations, options.coordinates)?),
    };
    let geography = Geography {
        customers,
        sites: [candidates, existing, competitors],
        distances,
        min_distance: options.min_distance,
    };
    let fit = visits.map(|table| fit(&table, &geography, options)).transpose()?;
    let decays: Vec<Decay> = match &fit {
        Some(fit) => vec![fit.shape.with_beta(fit.beta)],
        None => options.betas().into_iter().map(|beta| options.decay.with_beta(beta)).collect(),
    };
    decays
        .iter()
        .filter(|_| fit.is_none())
        .filter_map(|&decay| geography.doubt(decay))
        .for_each(|notice| notices.add(notice));
    let map = match &geography.distances {
        Distances::Map(map) => Some(map.clone()),
        Distances::Times(_) => site_map(&geography.customers, geography.sites.each_ref(), options.coordinates).ok(),
    };
    columns.check_found()?;
    let assumptions = match &fit {
        Some(fit) => {
            let [beta, size_exponent] = [fit.beta, fit.size_exponent].map(|own| rounded(own, 4));
            LocationOptions { decay: fit.shape.with_beta(beta), size_exponent, ..options.clone() }
                .assumptions(geography.measure())
        }
        None => options.assumptions(geography.measure()),
    };
    let [rows, customers] =
        [&geography.sites[0], &geography.customers].map(|own| Rows::new(&own.table, own.name_column));
    let recipe = Recipe { geography, demands, limits, goal, condensing: options.condensing };
    let model = recipe.build(&decays, fit.as_ref().map_or(options.size_exponent, |fit| fit.size_exponent))?;
    let fitted = fit.map(|fit| {
        Fitted::new(Fit::Visits(fit.clone()), move |seed| {
            let (beta, size_exponent) = fit.redraw(seed);
            Some(recipe.build(&[fit.shape.with_beta(beta)], size_exponent).ok()?.problem().clone())
        })
    });
    Ok(LocationPlan { model, map, rows, notices: notices.to_vec(), customers: Some(customers), assumptions, fitted })
}

/// The fit takes the model's own distances where it can, since β holds only in their unit.
fn fit(table: &Table, geography: &Geography, options: &LocationOptions) -> Result<VisitFit, Error> {
    if !options.betas.is_empty() {
        return Err(Error::new("it is fitted to the visits, so it cannot be given too").at("--beta"));
    }
    let (survey, size_exponent) =
        (Survey::new(table, geography.sites.each_ref())?, options.holds_size_exponent.then_some(options.size_exponent));
    let own = VisitOptions {
        shape: options.fitted_shape,
        size_exponent,
        min_distance: options.min_distance,
        ..VisitOptions::default()
    };
    let remark = |cause: String| table.notify(table.header_fault(cause));
    let fit = match (survey.homes(&geography.customers), survey.has_times()?) {
        (Ok(homes), has_times) => {
            if has_times {
                remark(format!("its times are not used: the fit takes {}, as the plan does", geography.measure()));
            }
            survey.fit_by_places(&homes, |rows| geography.distances(rows), &own)?
        }
        (Err(_), true) => {
            remark(format!(
                "it has other customers than the plan, so its own times are fitted; they must be in the unit of {}",
                geography.measure()
            ));
            survey.fit_by_times(&own)?
        }
        (Err(error), false) => return Err(error),
    };
    if fit.beta < 0.0 || fit.size_exponent < 0.0 {
        let cause = "the fit has farther or smaller sites drawing more, which is no ground for a plan; hold the size's effect with --size-exponent, or give --beta";
        return Err(table.file_fault(cause));
    }
    Ok(fit)
}

/// Each customer's demand, with its column's heading if that is a scenario.
type Demand = (Option<String>, Vec<f64>);

fn demands(customers: &Places, scenarios: &[String]) -> Result<Vec<Demand>, Error> {
    if scenarios.is_empty() {
        return Ok(vec![(None, demand(customers)?)]);
    }
    let table = &customers.table;
    let read = |heading: &String| {
        let column = table.required(&[heading])?;
        Ok((Some(table.heading(column)), table.numbers(column, Expected::NON_NEGATIVE)?))
    };
    scenarios.iter().map(read).collect()
}

fn demand(Places { table, .. }: &Places) -> Result<Vec<f64>, Error> {
    let column = table.required(DEMAND)?;
    if table.column(&DEMAND[..1])? != Some(column) {
        let cause =
            format!("the demand is taken from {:?}; --column demand=HEADING overrides this", table.heading(column));
        table.notify(table.header_fault(cause));
    }
    table.numbers(column, Expected::NON_NEGATIVE)
}

fn check_sizes(tables: [&Places; 2], options: &LocationOptions) -> Result<(), Error> {
    let exponent = options.size_exponent;
    if !(exponent.is_finite() && exponent >= 0.0) {
        return Err(Error::new(format_args!("expected 0 or more, found {exponent}")).at("size_exponent"));
    }
    let limited = options
        .rules
        .iter()
        .filter_map(|rule| if let Rule::Total(heading, _) = rule { Some(heading.as_str()) } else { None });
    let limited: Vec<&str> = limited.collect();
    let is_expected = exponent != 1.0 || tables.iter().any(|places| places.has_attractiveness());
    for places in tables {
        places.note_unused_size(&limited);
        if is_expected && !places.has_attractiveness() {
            places
                .table
                .notify(places.table.file_fault("there is no column \"attractiveness\", so each of these has 1"));
        }
    }
    Ok(())
}

fn check_not_forced(existing: &Places, rules: &[Rule]) -> Result<(), Error> {
    for rule in rules {
        if let Rule::Keep(list) | Rule::Drop(list) = rule
            && let Some(row) = existing.names.iter().position(|name| name == list.trim())
        {
            return Err(existing.fault(row, "this site is already open, and only a candidate can be kept or dropped"));
        }
    }
    Ok(())
}
