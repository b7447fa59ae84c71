//! The tables of customers, sites and competitors.

use hyp_core::ndarray::{Array2, Axis, Slice};
use hyp_models::{Condensing, Decay, Location, SiteMap, Surface, Utilities};

use super::places::{COMPETITOR, CUSTOMER, DEMAND, OPEN, Places, SITE};
use super::rules::Candidates;
use super::table::{Expected, Notices};
use super::{Rows, Rule, TableInput, travel_times};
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
}

impl Default for LocationOptions {
    fn default() -> Self {
        Self { decay: Decay::Exponential(1.0), min_distance: 0.0, rules: Vec::new(), condensing: Condensing::Never }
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
    let customers = Places::read(tables.customers, "customers", (CUSTOMER, DEMAND), &notices)?;
    let demand = customers.table.numbers(customers.table.required(DEMAND)?, Expected::NON_NEGATIVE)?;
    let (candidates, existing) = split_sites(&Places::read(tables.sites, "sites", (SITE, &[]), &notices)?)?;
    let competitors = Places::read(tables.competitors, "competitors", (COMPETITOR, &[]), &notices)?;
    check_not_forced(&existing, &options.rules)?;
    let limits = Candidates::new("site", &candidates.table, &candidates.names).limits(&options.rules, &[])?;
    if candidates.has_attractiveness() != competitors.has_attractiveness() {
        let lacking = if candidates.has_attractiveness() { &competitors } else { &candidates };
        notices.add(lacking.table.file_fault("there is no column \"attractiveness\", so each of these has 1"));
    }

    let destinations = [&candidates, &existing, &competitors];
    let (utilities, map) = match tables.travel_times {
        Some(input) => {
            let [a, b, c] =
                split_columns(&travel_times::read(input, &customers, &destinations, &notices)?, destinations);
            let [a, b, c] = [(a, &candidates), (b, &existing), (c, &competitors)]
                .map(|(times, sites)| timed_utilities(times, &customers, sites, options));
            ([a?, b?, c?], site_map(&customers, destinations).ok())
        }
        None => {
            let map = site_map(&customers, destinations)?;
            let [a, b, c] =
                [(&map.candidates, &candidates), (&map.existing, &existing), (&map.competitors, &competitors)]
                    .map(|(points, sites)| mapped_utilities(&map, points, &customers, sites, options));
            ([a?, b?, c?], Some(map))
        }
    };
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

fn site_map(customers: &Places, [candidates, existing, competitors]: [&Places; 3]) -> Result<SiteMap, Error> {
    let tables = [customers, candidates, competitors];
    let count = |surface| tables.iter().filter(|places| places.is_on(surface)).count();
    let (earth, plane) = (count(Surface::Earth), count(Surface::Plane));
    if earth + plane == 0 {
        return Err(customers.table.header_fault("there are no columns x and y, or lat and lon, and no travel times"));
    }
    if earth.min(plane) == tables.len() {
        customers.table.notify(customers.table.header_fault("lat and lon are used, and x and y are not"));
    }
    let only = |kind, other| tables.iter().find(|places| places.is_on(kind) && !places.is_on(other));
    if let Some((on_earth, on_plane)) = only(Surface::Earth, Surface::Plane).zip(only(Surface::Plane, Surface::Earth)) {
        let cause = format!("it has lat and lon, but {} has x and y; give all tables one kind", on_plane.table.file());
        return Err(on_earth.table.header_fault(cause));
    }
    let surface = if earth >= plane { Surface::Earth } else { Surface::Plane };
    let mut map = SiteMap::new(surface);
    map.customers = customers.points(surface)?;
    map.candidates = candidates.points(surface)?;
    map.existing = existing.points(surface)?;
    map.competitors = competitors.points(surface)?;
    Ok(map)
}

fn mapped_utilities(
    map: &SiteMap,
    points: &[[f64; 2]],
    customers: &Places,
    sites: &Places,
    &LocationOptions { decay, min_distance, .. }: &LocationOptions,
) -> Result<Utilities, Error> {
    let utilities = sites.attractiveness().and_then(|attractiveness| {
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
    Ok(options.decay.utilities(times, sites.attractiveness()?.as_deref()).map_err(Error::new)?.into())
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
