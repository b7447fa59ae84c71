//! A survey's table of visits.

use std::collections::BTreeMap;

use hyp_core::ndarray::Array2;
use hyp_models::Surface;
use hyp_models::fit::{DecayShape, Trip, VisitFit, Visits};

use super::TableInput;
use super::coordinates::{GEOMETRY, LAT, LON, X, Y, site_map};
use super::places::{self, OPEN, Places};
use super::table::{Columns, Expected, Layout, Notices, Role, Table};
use super::travel_times::Matching;
use crate::Error;

const CUSTOMER: Role = &["customer", "origin", "zone", "from", "customer id", "respondent", "household"];
const SITE: Role = &["site", "store", "destination", "to", "site id", "store id", "shop"];
const TIME: Role = &["time", "minutes", "travel time", "duration", "distance", "km"];
const COUNT: Role = &["visits", "purchases", "trips", "count", "shoppers"];

/// Where the sites' number times the customers' is above this, a survey is refused.
const MAX_TRIPS: usize = 20_000_000;

/// The files of a survey.
#[must_use]
pub struct VisitTables {
    visits: TableInput,
    sites: TableInput,
    customers: Option<TableInput>,
    competitors: Option<TableInput>,
}

impl VisitTables {
    /// The visits have `customer`, `site`, `time` and `visits`. The sites have a name and a size. With no `time`, distances come
    /// from the coordinates of the sites and the customers.
    pub fn new(visits: impl Into<TableInput>, sites: impl Into<TableInput>) -> Self {
        Self { visits: visits.into(), sites: sites.into(), customers: None, competitors: None }
    }

    /// Gives the customers' coordinates, where the visits have none.
    pub fn with_customers(self, customers: impl Into<TableInput>) -> Self {
        Self { customers: Some(customers.into()), ..self }
    }

    /// Adds a second table of sites.
    pub fn with_competitors(self, competitors: impl Into<TableInput>) -> Self {
        Self { competitors: Some(competitors.into()), ..self }
    }
}

/// How to fit a survey. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VisitOptions {
    /// The default is the one that fits better.
    pub shape: Option<DecayShape>,
    /// Holds the exponent on the size at this value. By default it is fitted.
    pub size_exponent: Option<f64>,
    /// Shorter distances count as this one.
    pub min_distance: f64,
    /// Whether `x` and `y` are on a plane, or are longitude and latitude. By default their headings and values say.
    pub coordinates: Option<Surface>,
    /// Names the columns that have unusual headings.
    pub columns: Vec<(String, String)>,
}

pub(super) fn layout() -> Layout {
    Layout::new("visits", vec![CUSTOMER, SITE, TIME, COUNT, X, Y, LAT, LON, GEOMETRY])
}

/// Fits a decay. It also returns what was assumed or left out.
pub fn fit_visits(tables: VisitTables, options: &VisitOptions) -> Result<(VisitFit, Vec<String>), Error> {
    let (notices, layouts, own) = (Notices::default(), places::layouts(), layout());
    let columns = Columns::new(&options.columns, &layouts.iter().chain([&own]).collect::<Vec<_>>())?;
    let read = |input: TableInput, layout| Places::new(input.read(layout, &columns, &notices)?, layout);
    let (visits, sites) =
        (tables.visits.read(&own, &columns, &notices)?, read(tables.sites, &layouts[1])?.with_likely_size());
    let rivals = tables
        .competitors
        .map_or_else(|| Ok(sites.subset(&[])), |input| read(input, &layouts[2]).map(Places::with_likely_size))?;
    let customers = tables.customers.map(|input| read(input, &layouts[0])).transpose()?;
    columns.check_found()?;
    let (closed, open) =
        if sites.table.column(OPEN)?.is_some() { sites.split_by_open()? } else { (sites.subset(&[]), sites) };
    let survey = Survey::new(&visits, [&closed, &open, &rivals])?;
    let fit = if survey.has_times()? {
        survey.fit_by_times(options)?
    } else {
        let customers = customers.map_or_else(|| Places::first_of_each(&visits, survey.customer_column), Ok)?;
        let map = site_map(&customers, survey.sites, options.coordinates)?;
        let points = [&map.candidates[..], &map.existing, &map.competitors].concat();
        let distances = |rows: &[usize]| {
            map.surface.distances(&rows.iter().map(|&row| map.customers[row]).collect::<Vec<_>>(), &points)
        };
        survey.fit_by_places(&survey.homes(&customers)?, |rows| distances(rows).map_err(Error::new), options)?
    };
    Ok((fit, notices.to_vec()))
}

/// A table of visits to known sites.
pub(super) struct Survey<'a> {
    table: &'a Table,
    /// The candidates, which are no choice unless the survey names them, and two tables of open sites.
    sites: [&'a Places; 3],
    sizes: Vec<f64>,
    customer_column: usize,
    /// Each row's site, numbered through the three tables, and its visits.
    rows: Vec<(usize, f64)>,
}

impl<'a> Survey<'a> {
    pub fn new(table: &'a Table, sites: [&'a Places; 3]) -> Result<Self, Error> {
        let (customer_column, site_column) = (table.required(CUSTOMER)?, table.required(SITE)?);
        let counts = match table.column(COUNT)? {
            Some(column) => table.numbers(column, Expected::NON_NEGATIVE)?,
            None => {
                table.notify(table.header_fault("there is no column \"visits\", so each row is one visit"));
                vec![1.0; table.len()]
            }
        };
        let sizes = sites.iter().map(|own| Ok(own.attractiveness(1.0)?.unwrap_or_else(|| vec![1.0; own.names.len()])));
        let sizes = sizes.collect::<Result<Vec<_>, Error>>()?.concat();
        let rows: Vec<_> = find(table, site_column, &sites, "site")?.into_iter().zip(counts).collect();
        match rows.iter().position(|&(site, count)| count > 0.0 && sizes[site] == 0.0) {
            Some(row) => Err(table.fault(row, site_column, "this site has visits, but its size is 0")),
            None => Ok(Self { table, sites, sizes, customer_column, rows }),
        }
    }

    pub fn has_times(&self) -> Result<bool, Error> {
        Ok(self.table.column(TIME)?.is_some())
    }

    /// Each row's customer, as a row of the customers' table.
    pub fn homes(&self, customers: &Places) -> Result<Vec<usize>, Error> {
        find(self.table, self.customer_column, &[customers], "customer")
    }

    /// A customer could have gone to the sites that it has a row for.
    pub fn fit_by_times(&self, options: &VisitOptions) -> Result<VisitFit, Error> {
        let (table, column) = (self.table, self.table.required(TIME)?);
        let (homes, (times, _)) =
            (self.homes(&Places::first_of_each(table, self.customer_column)?)?, table.times(column)?);
        let mut trips = BTreeMap::<_, (f64, f64, f64)>::new();
        for (row, (&(site, count), time)) in self.rows.iter().zip(times).enumerate() {
            if time.is_finite() {
                let (total, rows, visits) = trips.entry((homes[row], site)).or_default();
                (*total, *rows, *visits) = (*total + time, *rows + 1.0, *visits + count);
            } else if count > 0.0 {
                return Err(table.fault(row, column, "this trip has visits, but no time"));
            }
        }
        let pairs = (homes.iter().max().map_or(0, |last| last + 1)) * self.choices().len();
        if trips.len() < pairs && trips.values().all(|trip| trip.2 > 0.0) {
            table.notify(table.file_fault("no row has 0 visits, and a site with no row is no choice for that customer; without such rows, beta comes out too low"));
        }
        self.fit(trips.into_iter().map(|(pair, (total, rows, visits))| (pair, total / rows, visits)), options)
    }

    /// Every customer could have gone to every open site. `distances` has a row for each of some customers.
    pub fn fit_by_places(
        &self,
        homes: &[usize],
        distances: impl Fn(&[usize]) -> Result<Array2<f64>, Error>,
        options: &VisitOptions,
    ) -> Result<VisitFit, Error> {
        let mut customers = homes.to_vec();
        customers.sort_unstable();
        customers.dedup();
        if customers.len().saturating_mul(self.sizes.len()) > MAX_TRIPS {
            return Err(self
                .table
                .file_fault(format_args!("the customers and sites make more than {MAX_TRIPS} pairs")));
        }
        let distances = distances(&customers)?;
        let mut counts = Array2::<f64>::zeros(distances.dim());
        for (row, (home, &(site, count))) in homes.iter().zip(&self.rows).enumerate() {
            let pair = (customers.partition_point(|own| own < home), site);
            if count > 0.0 && distances[pair] == f64::INFINITY {
                return Err(self.table.fault(
                    row,
                    self.customer_column,
                    "this trip has visits, but the site is out of reach",
                ));
            }
            counts[pair] += count;
        }
        let choices = self.choices();
        let pairs = (0..customers.len()).flat_map(|customer| choices.iter().map(move |&site| (customer, site)));
        self.fit(pairs.map(|pair| (pair, distances[pair], counts[pair])), options)
    }

    fn choices(&self) -> Vec<usize> {
        let mut is_choice: Vec<bool> = (0..self.sizes.len()).map(|site| site >= self.sites[0].names.len()).collect();
        self.rows.iter().for_each(|&(site, _)| is_choice[site] = true);
        (0..is_choice.len()).filter(|&site| is_choice[site]).collect()
    }

    fn fit(
        &self,
        trips: impl Iterator<Item = ((usize, usize), f64, f64)>,
        options: &VisitOptions,
    ) -> Result<VisitFit, Error> {
        let trips = trips.map(|((customer, site), distance, visits)| {
            Trip::new(customer, self.sizes[site], distance.max(options.min_distance), visits)
        });
        let fit = Visits::new(trips.filter(|trip| trip.size > 0.0 && trip.distance.is_finite()))
            .and_then(|own| own.fit(options.shape, options.size_exponent));
        let fit = fit.map_err(|error| self.table.file_fault(error.cause()))?;
        fit.quality.notices.iter().for_each(|notice| self.table.notify(self.table.file_fault(notice)));
        Ok(fit)
    }
}

/// The place of each row's label, numbered through the tables.
fn find(table: &Table, column: usize, tables: &[&Places], noun: &str) -> Result<Vec<usize>, Error> {
    let labels = (0..table.len()).map(|row| table.text(row, column));
    let matching = Matching::new(tables, labels.clone()).checked()?;
    let unknown = |row: usize, label: &str| {
        let advice = crate::spelling::suggestion(label, tables.iter().flat_map(|own| &own.names).map(String::as_str));
        let file = tables.iter().find(|own| !own.names.is_empty()).map_or("", |own| own.table.file());
        table.fault(row, column, format_args!("{file} has no {noun} {label:?}{advice}"))
    };
    labels.enumerate().map(|(row, label)| matching.place(label).ok_or_else(|| unknown(row, label))).collect()
}
