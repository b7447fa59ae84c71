//! The tables of customers, sites and competitors.

use hyp_core::ndarray::{Array2, Axis, Slice};
use hyp_models::{Condensing, Decay, Location, SiteMap, Surface, Utilities};

use super::coordinates::site_map;
use super::places::{self, DEMAND, OPEN, Places};
use super::rules::Candidates;
use super::table::{Columns, Expected, Notices};
use super::{MissingTrips, Rows, Rule, TableInput, decay_check, travel_times};
use crate::Error;

/// The files of a location problem.
#[must_use]
pub struct LocationTables {
    customers: TableInput,
    sites: TableInput,
    competitors: TableInput,
    travel_times: Option<TableInput>,
}

impl LocationTables {
    /// Each has a name and `x`, `y` or `lat`, `lon`. Customers have a `demand`. Sites and competitors may have an
    /// `attractiveness`, and a column `open` marks the own sites that are already open.
    pub fn new(
        customers: impl Into<TableInput>,
        sites: impl Into<TableInput>,
        competitors: impl Into<TableInput>,
    ) -> Self {
        Self { customers: customers.into(), sites: sites.into(), competitors: competitors.into(), travel_times: None }
    }

    /// Takes the distances from a table, with a row per customer and a column per site and competitor, or with the
    /// columns `customer`, `site` and `time`. Coordinates then serve only the map.
    pub fn with_travel_times(self, travel_times: impl Into<TableInput>) -> Self {
        Self { travel_times: Some(travel_times.into()), ..self }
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
}

/// Reads customers, sites and competitors.
pub fn read_location(tables: LocationTables, options: &LocationOptions) -> Result<LocationPlan, Error> {
    let notices = Notices::default();
    let (layouts, times_layout) = (places::layouts(), tables.travel_times.is_some().then(travel_times::layout));
    let columns = Columns::new(&options.columns, &layouts.iter().chain(&times_layout).collect::<Vec<_>>())?;
    let read = |input: TableInput, layout| Places::new(input.read(layout, &columns, &notices)?, layout);
    let customers = read(tables.customers, &layouts[0])?;
    let demand = demand(&customers)?;
    let (candidates, existing) = split_sites(&read(tables.sites, &layouts[1])?)?;
    let competitors = read(tables.competitors, &layouts[2])?;
    check_not_forced(&existing, &options.rules)?;
    let limits = Candidates::new("site", &candidates.table, &candidates.names).limits(&options.rules, &[])?;
    check_sizes([&candidates, &competitors], options)?;

    let destinations = [&candidates, &existing, &competitors];
    let (utilities, map) = match tables.travel_times {
        Some(input) => {
            let times =
                travel_times::read(input, (&customers, &destinations), options.missing_trips, (&columns, &notices))?;
            let sample = times.select(Axis(0), &decay_check::sample(times.nrows()));
            decay_check::notice(options.decay, &sample).into_iter().for_each(|notice| notices.add(notice));
            let [a, b, c] = split_columns(&times, destinations);
            let [a, b, c] = [(a, &candidates), (b, &existing), (c, &competitors)]
                .map(|(times, sites)| timed_utilities(times, &customers, sites, options));
            ([a?, b?, c?], site_map(&customers, destinations, options.coordinates).ok())
        }
        None => {
            let map = site_map(&customers, destinations, options.coordinates)?;
            let homes: Vec<_> =
                decay_check::sample(map.customers.len()).iter().map(|&row| map.customers[row]).collect();
            let sample =
                map.surface.distances(&homes, &[&map.candidates[..], &map.existing, &map.competitors].concat());
            let notice = sample.ok().and_then(|sample| decay_check::notice(options.decay, &sample));
            notice.into_iter().for_each(|notice| notices.add(notice));
            let [a, b, c] =
                [(&map.candidates, &candidates), (&map.existing, &existing), (&map.competitors, &competitors)]
                    .map(|(points, sites)| mapped_utilities(&map, points, &customers, sites, options));
            ([a?, b?, c?], Some(map))
        }
    };
    columns.check_found()?;
    let model = Location::from_utilities(demand, utilities)
        .condensing(options.condensing)
        .site_names(&candidates.names)
        .existing_names(existing.names)
        .competitor_names(competitors.names)
        .limits(limits)
        .build()
        .map_err(Error::new)?;
    let rows = Rows::new(&candidates.table, candidates.name_column);
    Ok(LocationPlan { model, map, rows, notices: notices.to_vec() })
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

/// The candidates, and the sites that are already open.
fn split_sites(sites: &Places) -> Result<(Places, Places), Error> {
    let open = sites.table.column(OPEN)?.map(|column| sites.table.marked(column)).transpose()?.unwrap_or_default();
    let closed: Vec<_> = (0..sites.names.len()).filter(|row| open.binary_search(row).is_err()).collect();
    Ok((sites.subset(&closed), sites.subset(&open)))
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

fn split_columns(times: &Array2<f64>, destinations: [&Places; 3]) -> [Array2<f64>; 3] {
    let mut end = 0;
    destinations.map(|places| {
        let start = end;
        end += places.names.len();
        times.slice_axis(Axis(1), Slice::from(start..end)).to_owned()
    })
}

fn mapped_utilities(
    map: &SiteMap,
    points: &[[f64; 2]],
    customers: &Places,
    sites: &Places,
    &LocationOptions { decay, min_distance, size_exponent, .. }: &LocationOptions,
) -> Result<Utilities, Error> {
    let utilities = sites.attractiveness(size_exponent).and_then(|attractiveness| {
        Utilities::on_map(map.surface, (&map.customers, points), attractiveness.as_deref(), decay, min_distance)
            .map_err(Error::new)
    });
    // The pairs are searched a second time only to name one that was refused.
    utilities.map_err(|error| {
        let pair = decay.undefined_pair(&map.customers, points, min_distance);
        pair.map_or(error, |pair| no_distance(customers, sites, pair))
    })
}

fn timed_utilities(
    mut times: Array2<f64>,
    customers: &Places,
    sites: &Places,
    options: &LocationOptions,
) -> Result<Utilities, Error> {
    times.mapv_inplace(|time| time.max(options.min_distance));
    if matches!(options.decay, Decay::Power(_))
        && let Some((pair, _)) = times.indexed_iter().find(|&(_, &time)| time == 0.0)
    {
        return Err(no_distance(customers, sites, pair));
    }
    Ok(options
        .decay
        .utilities(times, sites.attractiveness(options.size_exponent)?.as_deref())
        .map_err(Error::new)?
        .into())
}

fn no_distance(customers: &Places, sites: &Places, (customer, site): (usize, usize)) -> Error {
    let cause = format!(
        "{:?} is at distance 0 from {:?} ({}, row {}), where power decay has no value; set --min-distance",
        customers.names[customer],
        sites.names[site],
        sites.table.file(),
        sites.table.row_number(site)
    );
    customers.fault(customer, cause)
}
