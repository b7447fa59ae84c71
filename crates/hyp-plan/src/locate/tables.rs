//! From the tables of customers, sites and competitors to a network.

use std::sync::Arc;

use hyp_io::Error;
use hyp_io::mention::option;
use hyp_io::spelling::NameIndex;
use hyp_models::{Decay, Limit, Sites, Utilities};
use hyp_table::{Expected, Reader, Table, Unit, plain};

use super::explain::{Atlas, Roster};
use super::ground::between;
use super::network::{Choosing, Demand, Network, Pulls};
use super::places::{COST, DEMAND, SALES};
use super::{DecayKind, Ground, Locate, Places, spacing, travel_times};
use crate::error::{refuse_given, refused, required};
use crate::evaluation::Rows;
use crate::fit::Survey;
use crate::goals::Decided;
use crate::rules::{Bound, Candidates, percentage, split};

/// A pull that halves within fewer metres than this has a `β` that was meant for another unit.
const SHORTEST_HALVING: f64 = 10.0;

impl Locate {
    pub(super) fn read_tables(&self, reader: &Reader<'_>) -> Result<Network, Error> {
        let [customers, all, competitors] = Places::schemas();
        let customers = Places::read(reader, required("customers", &self.customers)?, &customers)?;
        let all = Places::read(reader, required("sites", &self.sites)?, &all)?;
        let competitors = Places::read(reader, required("competitors", &self.competitors)?, &competitors)?;
        let is_open = all.open_flags()?.unwrap_or_else(|| vec![false; all.names.len()]);
        let (open, new): (Vec<usize>, Vec<usize>) = (0..is_open.len()).partition(|&row| is_open[row]);
        let (own, new) = (all.subset(&[&new[..], &open].concat()), new.len());
        let decided = own.subset(&Vec::from_iter(0..self.decided(&own, new)?));
        let (demands, tables) = (demands(&customers.table, &self.goals.scenarios)?, [&own, &competitors]);
        let mut choosing = self.choosing(&decided, new, Some(&customers.table))?;
        let ground = Arc::new(self.ground(reader, &customers, &tables)?);
        if let Some(distance) = self.spacing {
            let map =
                ground.map.as_ref().ok_or_else(|| refused("spacing", "it needs coordinates in all the tables"))?;
            choosing.limits.extend(spacing::limits(
                &between(&map.layers[1], &map.layers[1], ground.map_unit),
                distance,
                new,
                &decided.names,
            )?);
        }
        let sizes = Places::sizes(&tables, &self.pull, self.visits.is_some())?;
        let survey = reader.optional(&self.visits, &Survey::schema(&tables))?.map(|table| {
            let mut survey = Survey::new(&table, &tables, sizes.clone(), &self.pull)?;
            survey.place(&table, &customers, ground.distances.clone())?;
            Survey::overrule_times(&table, &ground.measure);
            survey.account_for(&table);
            Ok(survey)
        });
        let survey = Option::<Result<_, Error>>::transpose(survey)?;
        let decays = if survey.is_some() { Vec::new() } else { self.decays(&customers.table, &ground) };
        let roster = Roster {
            new,
            names: [&own.names[..], &competitors.names].concat(),
            sales: actual_sales(&own.table, new)?,
            rows: Some(Rows(decided.table.clone(), decided.name_column)),
            customers: Some(Rows(customers.table.clone(), customers.name_column)),
            atlas: ground.map.as_ref().map(Atlas::of),
            ..Roster::default()
        };
        let today = customers
            .table
            .has(DEMAND)
            .then(|| demand(&customers.table))
            .transpose()?
            .unwrap_or_else(|| demands[0].1.clone());
        let pulls = self.pulls(Arc::clone(&ground), sizes, decided.names.len(), [customers, own, competitors]);
        Ok(Network { choosing, demands, today, decays, survey, pulls, ground, roster, options: self.clone() })
    }

    /// How many of the own sites are decided on: the new ones, and the open ones if they may close.
    fn decided(&self, own: &Places, new: usize) -> Result<usize, Error> {
        let closing = [("close", self.close.is_some()), ("max_close", self.max_close.is_some())];
        if new == own.names.len() {
            refuse_given(
                "no site is open yet; mark those that are in a column open",
                &[closing[0], closing[1], ("max_cannibalisation", self.max_cannibalisation.is_some())],
            )?;
        }
        if closing.iter().any(|own| own.1) {
            return Ok(own.names.len());
        }
        let index = NameIndex::new(&own.names);
        let names = [&self.limits.keep, &self.limits.drop, &self.limits.compare]
            .into_iter()
            .flatten()
            .flat_map(|list| split(list, |name| index.find(name).is_some()));
        match names.filter_map(|name| index.find(name)).find(|&row| row >= new) {
            Some(row) => Err(own.fault(
                row,
                format_args!(
                    "this site is already open and stays so; name only candidates, or give {}",
                    option("max_close")
                ),
            )),
            None if new == 0 => Err(own.table.file_fault(format_args!(
                "all its sites are open already; add candidates, or give {}",
                option("max_close")
            ))),
            None => Ok(new),
        }
    }

    /// The limits and the goal. The first `new` of the `decided` sites are not open yet.
    pub(super) fn choosing(&self, decided: &Places, new: usize, customers: Option<&Table>) -> Result<Choosing, Error> {
        let (table, count) = (&decided.table, decided.names.len());
        let candidates = Candidates {
            counted: new,
            population: customers,
            ..Candidates::new("site", table, &decided.names, "of the market")
        };
        let mut limits = Vec::from_iter(candidates.floor("target_share", self.goals.target_share)?);
        limits.extend(self.budget.map(|most| candidates.total(COST[0], Bound::AtMost(most))).transpose()?);
        limits.extend(candidates.limits(&self.limits)?);
        if let Some(most) = self.max_cannibalisation.map(|own| own.checked("max_cannibalisation")).transpose()? {
            limits.push(
                Limit::cannibalisation()
                    .at_most(most)
                    .with_name(format!("the open sites lose at most {} of their demand", percentage(most))),
            );
        }
        for (site, least) in (0..new).zip(self.min_volume.into_iter().cycle()) {
            let named = |who: &str| format!("{who} captures at least {}", plain(least));
            limits.push(
                Limit::volume(site, least)
                    .with_name(named(&format!("if opened, {}", decided.names[site])))
                    .in_family(named("each new site")),
            );
        }
        // A plan that names no open site keeps them all.
        let mut compared = candidates.compared(&self.limits)?;
        compared.iter_mut().filter(|own| own.iter().all(|&site| site < new)).for_each(|own| own.extend(new..count));
        let goal = self.goals.resolve(Decided { table, new }, if table.has(COST) { COST[0] } else { "count" })?;
        Ok(Choosing { names: decided.names.clone(), limits, goal, compared })
    }

    fn ground(&self, reader: &Reader<'_>, customers: &Places, sites: &[&Places]) -> Result<Ground, Error> {
        let Some(source) = &self.travel_times else { return Ground::of(customers, sites, &self.pull) };
        let (distances, unit) =
            travel_times::read(reader, source, (customers, sites), self.missing_trips.unwrap_or_default())?;
        // The coordinates then serve only the map, unless the sites are to be kept apart.
        let quiet = |own: &Places| Places { table: own.table.silenced(), ..own.clone() };
        let drawn = match self.spacing {
            Some(_) => Some(Ground::of(customers, sites, &self.pull)?),
            None => Ground::of(&quiet(customers), &[&quiet(sites[0]), &quiet(sites[1])], &self.pull).ok(),
        };
        let (map, map_unit) = drawn.map_or((None, None), |own| (own.map, own.map_unit));
        Ok(Ground {
            distances,
            measure: format!("the travel time in {}", unit.unwrap_or("the table's unit")),
            unit,
            map,
            map_unit,
        })
    }

    fn decays(&self, table: &Table, ground: &Ground) -> Vec<Decay> {
        if self.pull.decay == Some(DecayKind::Power) {
            return if self.beta.is_empty() {
                vec![Decay::Power(2.0)]
            } else {
                self.beta.iter().copied().map(Decay::Power).collect()
            };
        }
        if self.beta.is_empty() {
            let [visits, power] = [option("visits"), option("decay").is("power")];
            table.doubt(refused("beta", format_args!(
                "this decides the answer, so give it. A pull that halves over D has beta 0.693 / D, where D is {}. Or fit it with {visits}, or give {power}, which has no unit",
                ground.measure
            )));
        }
        let unit = ground
            .map_unit
            .filter(|&own| own != Unit::Kilometres && self.travel_times.is_none() && self.pull.distance_unit.is_none());
        if let Some((unit, beta)) = unit.and_then(|unit| {
            Some((unit, self.beta.iter().find(|&&beta| unit.metres() * 2f64.ln() < SHORTEST_HALVING * beta)?))
        }) {
            table.doubt(refused("beta", format_args!(
                "the first layer is in {}, so {beta} halves the pull within {SHORTEST_HALVING} metres; say which unit it is for, as with {}",
                unit.as_str(),
                option("distance_unit").is("kilometres")
            )));
        }
        self.beta.iter().copied().map(Decay::Exponential).collect()
    }

    fn pulls(
        &self,
        ground: Arc<Ground>,
        sizes: Vec<f64>,
        decided: usize,
        [customers, own, competitors]: [Places; 3],
    ) -> Box<Pulls> {
        let reach = self.pull.min_distance.unwrap_or(0.0)..=self.max_distance.unwrap_or(f64::INFINITY);
        Box::new(move |decay, exponent| {
            let place = |site: usize| site.checked_sub(own.names.len()).map_or((&own, site), |row| (&competitors, row));
            if let Some((customer, site)) = (matches!(decay, Decay::Power(_)) && *reach.start() == 0.0)
                .then(|| ground.distances.first_zero())
                .flatten()
            {
                let ((sites, row), name) = (place(site), &customers.names[customer]);
                let other =
                    format!("{:?} ({}, row {})", sites.names[row], sites.table.file(), sites.table.row_number(row));
                let cause = format!(
                    "{name:?} is at distance 0 from {other}, where power decay has no value; set {}",
                    option("min_distance")
                );
                return Err(customers.fault(customer, cause).into());
            }
            let raised = Vec::from_iter(sizes.iter().map(|&size| if size == 0.0 { 0.0 } else { size.powf(exponent) }));
            if let Some((sites, row)) = raised.iter().position(|own| !own.is_finite()).map(place) {
                return Err(sites
                    .fault(row, format_args!("to the power {exponent}, its attractiveness is too large to be finite"))
                    .into());
            }
            let [candidates, existing, competitors] =
                [0..decided, decided..own.names.len(), own.names.len()..sizes.len()].map(|sites| {
                    Utilities::decaying(ground.distances.to(sites.clone()), Some(&raised[sites]), decay, reach.clone())
                });
            Ok(Sites { candidates: candidates?, existing: existing?, competitors: competitors? })
        })
    }
}

fn demand(table: &Table) -> Result<Vec<f64>, Error> {
    table.numbers(table.required(DEMAND)?, Expected::NON_NEGATIVE)
}

fn demands(table: &Table, scenarios: &[String]) -> Result<Vec<Demand>, Error> {
    let read = |heading: &String| {
        let column = table.named(heading, "scenario")?;
        Ok((Some(table.heading(column)), table.numbers(column, Expected::NON_NEGATIVE)?))
    };
    if scenarios.is_empty() { Ok(vec![(None, demand(table)?)]) } else { scenarios.iter().map(read).collect() }
}

/// What each open site sells, where that is given.
fn actual_sales(own: &Table, new: usize) -> Result<Vec<Option<f64>>, Error> {
    let open = own.subset(new..own.len());
    let column = if open.is_empty() { None } else { crate::rules::free_column(&open, SALES)? };
    column.map_or(Ok(Vec::new()), |column| open.optional_numbers(column, Expected::NON_NEGATIVE))
}
