//! A survey's table of visits: a row per customer and site, a row per visit, or a matrix.

use std::sync::Arc;

use hyp::Budget;
use hyp_io::Error;
use hyp_io::mention::option;
use hyp_models::Distances;
use hyp_models::fit::{Trip, VisitFit, Visits};
use hyp_table::{Expected, GEOGRAPHY, Reader, Reading, Role, Schema, Source, Table};
use serde::Deserialize;

use super::{Fit, Observations};
use crate::error::required;
use crate::locate::{Ground, Matching, Places, Pull};

const CUSTOMER: Role = &["customer", "origin", "zone", "from", "customer id", "respondent", "household"];
const SITE: Role = &["site", "store", "destination", "to", "site id", "store id", "shop"];
const TIME: Role = &["time", "minutes", "travel time", "duration", "distance", "km"];
const COUNT: Role = &["visits", "purchases", "trips", "count", "shoppers"];

/// Where the sites' number times the customers' is above this, a survey is refused.
const MAX_TRIPS: usize = 50_000_000;

/// What a fit needs for each trip.
const TRIP_BYTES: usize = 64;

/// Fit how a site's pull falls with distance and grows with size
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FitVisits {
    /// The columns customer, site, time and visits, or a matrix; with no time, coordinates give the distances
    #[arg(value_name = "FILE", required = true)]
    pub visits: Option<Source>,

    /// The sites that were visited, with a name and an attractiveness or size
    #[arg(long, value_name = "FILE", required = true)]
    pub sites: Option<Source>,

    /// More such sites
    #[arg(long, value_name = "FILE")]
    pub competitors: Option<Source>,

    /// The customers' coordinates, if the visits have neither those nor times
    #[arg(long, value_name = "FILE")]
    pub customers: Option<Source>,

    /// What is known of the decay and the distances.
    #[command(flatten)]
    #[serde(flatten)]
    pub pull: Pull,

    /// How to read the tables.
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: Reading,
}

/// What it means that a customer has no row for a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MissingVisits {
    /// It could have gone there, and did not
    Zero,
    /// The site was no choice for it
    NotOffered,
}

impl crate::Question for FitVisits {
    type Read = Observations;

    fn read(&self) -> Result<Observations, crate::Error> {
        self.pull.check()?;
        let schemas = Vec::from_iter(Places::schemas().into_iter().chain([Survey::schema(&[])]));
        let (survey, record) = self.reading.read(&Vec::from_iter(&schemas), |reader| self.survey(reader))?;
        let fitting =
            move |budget: &Budget| survey.fit(budget).map(|(fit, notes)| (Fit::Visits(fit).evaluation(), notes));
        Ok(Observations { fitting: Arc::new(fitting), record })
    }
}

impl FitVisits {
    fn survey(&self, reader: &Reader<'_>) -> Result<Survey, Error> {
        let [homes, own, rivals] = Places::schemas();
        let sites = Places::read(reader, required("sites", &self.sites)?, &own)?;
        let competitors = self.competitors.as_ref().map(|source| Places::read(reader, source, &rivals)).transpose()?;
        let tables = Vec::from_iter([&sites].into_iter().chain(&competitors));
        let table = reader.open(required("visits", &self.visits)?, &Survey::schema(&tables))?;
        let mut survey = Survey::new(&table, &tables, Places::sizes(&tables, &self.pull, true)?, &self.pull)?;
        let (customers, has_times) =
            (self.customers.as_ref().map(|source| Places::read(reader, source, &homes)).transpose()?, table.has(TIME));
        let customers = match customers {
            Some(customers) => Some(customers),
            None if table.has_coordinates() && (sites.table.has_coordinates() || !has_times) => {
                Some(survey.own_homes(&table)?)
            }
            None => None,
        };
        if let Some(customers) = &customers {
            survey.place(&table, customers, Ground::of(customers, &tables, &self.pull)?.distances)?;
            if has_times {
                let (heading, source) = (
                    table.heading(table.fitting(TIME)[0]),
                    if self.customers.is_some() { "the table of customers" } else { "the coordinates" },
                );
                table.claim(table.fitting(TIME)[0], TIME[0]);
                let ignoring = option("ignore").lists(std::slice::from_ref(&heading));
                table.doubt(table.header_fault(format_args!(
                    "{heading:?} and the coordinates each give the distances; give {ignoring}, or leave out {source}"
                )));
            }
        } else {
            survey.time(&table)?;
        }
        survey.account_for(&table);
        Ok(survey)
    }
}

/// A customer and a site that the table has a cell for.
#[derive(Clone, Copy)]
struct Pair {
    customer: u32,
    site: u32,
    /// Its first row, and then how many it has.
    row: u32,
    visits: f64,
    time: f64,
}

/// Visits that are ready to be fitted.
pub(crate) struct Survey {
    /// One per cell at first, and then one per customer and site, in that order.
    pairs: Vec<Pair>,
    customer_column: usize,
    /// Of the sites of all the tables.
    sizes: Vec<f64>,
    /// The sites that are open, or were visited.
    choices: Vec<u32>,
    distances: Option<Distances>,
    pull: Pull,
    file: String,
}

impl Survey {
    pub fn schema(sites: &[&Places]) -> Schema {
        let schema = Schema::new("visits", [&[CUSTOMER, SITE, TIME, COUNT][..], &GEOGRAPHY].concat());
        Places::listed_in(schema, sites)
    }

    /// Only the first of the tables has sites that are not open.
    pub fn new(table: &Table, sites: &[&Places], sizes: Vec<f64>, pull: &Pull) -> Result<Self, Error> {
        let headings = Matching::new(sites, table.headings().map(|(_, heading)| heading));
        let is_matrix = !table.has(SITE) && headings.count() > 1;
        let customer_column = table
            .label_column(CUSTOMER)?
            .or(is_matrix.then(|| table.first_column()))
            .ok_or_else(|| table.lacks(CUSTOMER[0]))?;
        table.claim(customer_column, CUSTOMER[0]);
        let pair = |row: usize, site: usize, visits: f64| Pair {
            customer: 0,
            site: site as u32,
            row: row as u32,
            visits,
            time: f64::NAN,
        };
        let counted = Expected("a count from 0 to 1e30", |count| (0.0..1e30).contains(&count));
        let mut pairs = Vec::new();
        if is_matrix {
            let headings = headings.checked()?;
            for (column, site) in table
                .headings()
                .filter(|own| own.0 != customer_column)
                .filter_map(|(column, own)| Some((column, headings.place(own)?)))
            {
                table.claim(column, "visits by site");
                let counts = table.optional_numbers(column, counted)?.into_iter().enumerate();
                pairs.extend(counts.filter_map(|(row, count)| Some(pair(row, site, count?))));
            }
            table.refuse_unused("hold numbers, and are no site that the tables have", |own| {
                table.is_numeric(own) && !is_coordinate(table, own)
            });
        } else {
            let places =
                Matching::rows(table, table.label_column(SITE)?.ok_or_else(|| table.lacks(SITE[0]))?, sites, "site")?;
            let counts = table.column(COUNT)?.map(|column| table.numbers(column, counted)).transpose()?;
            counts
                .is_none()
                .then(|| table.note(table.header_fault("there is no column \"visits\", so each row is one visit")));
            pairs.extend(
                places
                    .into_iter()
                    .enumerate()
                    .map(|(row, site)| pair(row, site as usize, counts.as_ref().map_or(1.0, |own| own[row]))),
            );
        }
        if let Some(own) = pairs.iter().find(|own| own.visits > 0.0 && sizes[own.site as usize] == 0.0) {
            return Err(table.fault(
                own.row as usize,
                customer_column,
                "this row has visits to a site whose size is 0",
            ));
        }
        let mut is_choice = sites[0].open_flags()?.unwrap_or_default();
        is_choice.resize(sizes.len(), true);
        pairs.iter().for_each(|own| is_choice[own.site as usize] = true);
        let choices = (0..sizes.len() as u32).filter(|&site| is_choice[site as usize]).collect();
        Ok(Self {
            pairs,
            customer_column,
            sizes,
            choices,
            distances: None,
            pull: pull.clone(),
            file: table.file().to_owned(),
        })
    }

    /// The customers, at the coordinates that their rows give.
    fn own_homes(&self, table: &Table) -> Result<Places, Error> {
        let labels = table.labels(self.customer_column)?;
        match table
            .headings()
            .find(|&(column, _)| is_coordinate(table, column) && !table.is_fixed_by(column, &labels.rows))
        {
            Some((_, heading)) => Err(table.header_fault(format_args!(
                "one customer's rows differ in {heading:?}, so those are not where it lives; give the homes with {}",
                option("customers")
            ))),
            None => Places::first_of_each(table, self.customer_column, &labels),
        }
    }

    /// Takes the `distances` from these customers to all the sites.
    pub fn place(&mut self, table: &Table, customers: &Places, distances: Distances) -> Result<(), Error> {
        let homes = Matching::rows(table, self.customer_column, &[customers], "customer")?;
        for pair in &mut self.pairs {
            pair.customer = homes[pair.row as usize];
            if pair.visits > 0.0 && distances.get(pair.customer as usize, pair.site as usize) == f64::INFINITY {
                return Err(table.fault(
                    pair.row as usize,
                    self.customer_column,
                    "this trip has visits, but the site is out of reach",
                ));
            }
        }
        table
            .headings()
            .filter(|own| is_coordinate(table, own.0))
            .for_each(|(column, _)| table.claim(column, "not needed"));
        self.distances = Some(distances);
        Ok(())
    }

    /// Sets the table's times aside for a plan's own distances, since `β` holds only in their unit.
    pub fn overrule_times(table: &Table, measure: &str) {
        for column in table.fitting(TIME) {
            table.claim(column, "not needed");
            table.note(
                table.header_fault(format_args!("its times are not used: the fit takes {measure}, as the plan does")),
            );
        }
    }

    fn time(&mut self, table: &Table) -> Result<(), Error> {
        let lacks = || {
            table.header_fault(format_args!(
                "there are no times, and no coordinates; give {}, or name the times with {}",
                option("customers"),
                table.naming(TIME[0], "HEADING")
            ))
        };
        let column = table.column(TIME)?.ok_or_else(lacks)?;
        table.check_clocks(&[column])?;
        let (homes, (times, _)) = (table.labels(self.customer_column)?.rows, table.times(column)?);
        for pair in &mut self.pairs {
            (pair.customer, pair.time) = (homes[pair.row as usize], times[pair.row as usize]);
            if pair.visits > 0.0 && !pair.time.is_finite() {
                return Err(table.fault(pair.row as usize, column, "this trip has visits, but no time"));
            }
        }
        self.pairs.retain(|own| own.time.is_finite());
        Ok(())
    }

    /// Doubts the columns that are left, and what a missing row means. Then it adds up the rows of each customer and site.
    pub fn account_for(&mut self, table: &Table) {
        if !table.unused().is_empty() && table.has(SITE) {
            let mut kinds = [vec![0; table.len()], vec![0; table.len()]];
            self.pairs.iter().for_each(|own| {
                (kinds[0][own.row as usize], kinds[1][own.row as usize]) = (own.customer + 1, own.site + 1)
            });
            let why = "they vary within a customer and within a site, so they may change what a row means";
            table.refuse_unused(why, |column| !kinds.iter().any(|own| table.is_fixed_by(column, own)));
        }
        let has_zero = self.pairs.iter().any(|own| own.visits == 0.0);
        self.pairs.sort_unstable_by_key(|own| (own.customer, own.site, own.row));
        self.pairs.iter_mut().for_each(|own| own.row = 1);
        self.pairs.dedup_by(|next, first| {
            let is_same = (next.customer, next.site) == (first.customer, first.site);
            if is_same {
                (first.row, first.visits, first.time) =
                    (first.row + 1, first.visits + next.visits, first.time + next.time);
            }
            is_same
        });
        let has_gaps = self.distances.is_none() && self.customers().any(|own| own.len() < self.choices.len());
        if has_gaps && self.pull.missing_rows.map_or(!has_zero, |own| own == MissingVisits::Zero) {
            table.doubt(table.file_fault(format_args!(
                "a customer has no row for some site, so that time is unknown; add such rows with 0 visits, or give coordinates in place of times, or, if those sites were no choice, give {}",
                option("missing_rows").is("not-offered")
            )));
        }
    }

    fn customers(&self) -> impl Iterator<Item = &[Pair]> {
        self.pairs.chunk_by(|one, other| one.customer == other.customer)
    }

    /// The fit, and its notes.
    pub fn fit(&self, budget: &Budget) -> Result<(VisitFit, Vec<String>), crate::Error> {
        let is_complete = self.distances.is_some() && self.pull.missing_rows != Some(MissingVisits::NotOffered);
        let count =
            if is_complete { self.customers().count().saturating_mul(self.choices.len()) } else { self.pairs.len() };
        let room = if count > MAX_TRIPS {
            Err(format!("the customers and sites make more than {MAX_TRIPS} pairs"))
        } else {
            Ok(())
        };
        room.and_then(|()| hyp_core::internal::memory::ask_for(TRIP_BYTES * count, "this survey"))
            .map_err(|cause| Error::new(cause).in_file(&self.file))?;
        let trip = |customer: u32, site: u32, pair: Option<&Pair>| {
            let own = pair.map_or(f64::NAN, |own| own.time / f64::from(own.row));
            let distance = self.distances.as_ref().map_or(own, |all| all.get(customer as usize, site as usize));
            let distance = distance.max(self.pull.min_distance.unwrap_or(0.0));
            Trip::new(customer as usize, self.sizes[site as usize], distance, pair.map_or(0.0, |own| own.visits))
        };
        let trips = self.customers().flat_map(|own| {
            let find = move |site: u32| own.binary_search_by_key(&site, |pair| pair.site).ok().map(|at| &own[at]);
            let all = self
                .choices
                .iter()
                .take(if is_complete { usize::MAX } else { 0 })
                .map(move |&site| trip(own[0].customer, site, find(site)));
            all.chain(
                own.iter().filter(move |_| !is_complete).map(move |pair| trip(pair.customer, pair.site, Some(pair))),
            )
        });
        let visits = Visits::new(trips.filter(|trip| trip.size > 0.0 && trip.distance.is_finite()).take(count));
        let fit = visits
            .and_then(|own| own.within(budget.clone()).fit(self.pull.decay.map(Into::into), self.pull.size_exponent));
        let fit = fit.map_err(crate::Error::in_file(&self.file))?;
        let notes = super::notes_in(&self.file, &fit.quality.notes);
        Ok((fit, notes))
    }
}

fn is_coordinate(table: &Table, column: usize) -> bool {
    GEOGRAPHY.iter().any(|role| table.fitting(role).contains(&column))
}
