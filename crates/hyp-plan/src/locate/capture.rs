//! The maximum-capture files of Haase and Müller (HM14) and those made from the OR-Library.

use std::sync::Arc;

use hyp_core::ndarray::Array2;
use hyp_io::{Error, Input};
use hyp_models::{Decay, Distances, Sites, Utilities};
use hyp_table::{Reader, Source};

use super::explain::Roster;
use super::network::Network;
use super::{Ground, Locate, Places, Pull};
use crate::error::exclude;
use crate::evaluation::Rows;

impl Locate {
    /// Reads a file of numbers: `customers sites 1`, each customer's demand, each customer's value of the competitor, and
    /// then for each site each customer's value of it. Values are distances with a minus sign.
    ///
    /// A site's utility is `beta` times its value, and the competitor's `alpha · beta` times.
    pub(super) fn read_capture(&self, reader: &Reader<'_>, source: &Source) -> Result<Network, Error> {
        self.check_for_capture()?;
        let contents = source.load().map_err(|error| Error::from(error).in_file(source.name()))?;
        let input = self
            .reading
            .encoding
            .as_deref()
            .into_iter()
            .try_fold(Input::sharing(&contents.name, contents.bytes), Input::with_encoding)?;
        let text = input.into_text().read_all()?;
        let mut words = Words { text: &text, rest: &text };
        let (block, note) = words
            .block()
            .and_then(|block| Ok((block, words.appendix()?)))
            .map_err(|error| error.in_file(&contents.name))?;
        let (customers, sites) = (block.demand.len(), block.sites.len() / block.demand.len());
        let listing = String::from_iter((1..=sites).map(|site| format!("\nsite {site}")));
        let places =
            Places::read(reader, &Source::text(&contents.name, format!("site{listing}")), &Places::schemas()[1])?;
        note.into_iter().for_each(|note| places.table.note(note.in_file(&contents.name)));
        let (alpha, today) = (self.alpha.unwrap_or(1.0), block.demand.clone());
        let pulls = move |decay: Decay, _| {
            let own = Array2::from_shape_fn((customers, sites), |(row, site)| {
                decay.beta() * block.sites[site * customers + row]
            });
            let rival = Array2::from_shape_fn((customers, 1), |(row, _)| decay.beta() * alpha * block.competitor[row]);
            let [candidates, existing, competitors] = [own, Array2::zeros((customers, 0)), rival].map(Utilities::from);
            Ok(Sites { candidates, existing, competitors })
        };
        let (names, measure) = (
            [&places.names[..], &["competitor 0".to_owned()]].concat(),
            format!("the file's distance, times {alpha} for the competitor"),
        );
        Ok(Network {
            choosing: self.choosing(&places, sites, None)?,
            demands: vec![(None, today.clone())],
            today,
            decays: if self.beta.is_empty() {
                vec![Decay::Exponential(1.0)]
            } else {
                self.beta.iter().copied().map(Decay::Exponential).collect()
            },
            survey: None,
            pulls: Box::new(pulls),
            ground: Arc::new(Ground {
                distances: Distances::table(Array2::zeros((0, 0))),
                measure,
                unit: None,
                map: None,
                map_unit: None,
            }),
            roster: Roster { new: sites, names, rows: Some(Rows(places.table, Some(0))), ..Roster::default() },
            options: Self { max_pulls: Some(usize::MAX), ..self.clone() },
        })
    }

    fn check_for_capture(&self) -> Result<(), Error> {
        let Pull { decay, size_exponent, min_distance, coordinates, distance_unit, .. } = &self.pull;
        let tables = [
            ("customers", &self.customers),
            ("sites", &self.sites),
            ("competitors", &self.competitors),
            ("travel_times", &self.travel_times),
            ("visits", &self.visits),
        ];
        let amounts = [
            ("size_exponent", size_exponent),
            ("min_distance", min_distance),
            ("max_distance", &self.max_distance),
            ("spacing", &self.spacing),
            ("budget", &self.budget),
        ];
        let others = [
            ("decay", decay.is_some()),
            ("coordinates", coordinates.is_some()),
            ("distance_unit", distance_unit.is_some()),
            ("max_pulls", self.max_pulls.is_some()),
            ("close", self.close.is_some()),
            ("max_close", self.max_close.is_some()),
            ("max_cannibalisation", self.max_cannibalisation.is_some()),
            ("scenarios", !self.goals.scenarios.is_empty()),
        ];
        exclude(
            "capture",
            &[
                &tables.map(|(field, own)| (field, own.is_some()))[..],
                &amounts.map(|(field, own)| (field, own.is_some())),
                &others,
            ]
            .concat(),
        )
    }
}

struct Block {
    demand: Vec<f64>,
    competitor: Vec<f64>,
    /// Site by site.
    sites: Vec<f64>,
}

struct Words<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Words<'_> {
    fn block(&mut self) -> Result<Block, Error> {
        let is_count = |value: f64| value >= 1.0 && value.fract() == 0.0 && value <= 1e7;
        let customers = self.number("the number of customers, from 1 to 10000000", is_count)? as usize;
        let sites = self.number("the number of sites, from 1 to 10000000", is_count)? as usize;
        self.number("1, the number of competitors", |value| value == 1.0)?;
        // The lists grow only as the file bears the counts out.
        let demand = self.numbers(customers, "a demand of 0 or more", |value| value >= 0.0)?;
        let competitor = self.numbers(customers, "the competitor's value for a customer", |_| true)?;
        let sites = self.numbers(customers.saturating_mul(sites), "a site's value for a customer", |_| true)?;
        Ok(Block { demand, competitor, sites })
    }

    /// Anything but a further whole block means that the first one's counts were wrong.
    fn appendix(&mut self) -> Result<Option<Error>, Error> {
        let start = self.offset();
        if self.rest.is_empty() {
            return Ok(None);
        }
        if self.block().is_err() {
            let cause = "the file goes on after all that its first line announces, but not with a whole second block";
            return Err(Error::new(cause).at_offset(self.text, start));
        }
        let line = 1 + self.text[..start].matches('\n').count();
        Ok(Some(Error::new("a second block starts here; only the first is used").at_line(line)))
    }

    /// Where the next word starts.
    fn offset(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        self.text.len() - self.rest.len()
    }

    fn numbers(&mut self, count: usize, expected: &str, admits: fn(f64) -> bool) -> Result<Vec<f64>, Error> {
        (0..count).map(|_| self.number(expected, admits)).collect()
    }

    fn number(&mut self, expected: &str, admits: fn(f64) -> bool) -> Result<f64, Error> {
        let start = self.offset();
        let (word, rest) = self.rest.split_at(self.rest.find(char::is_whitespace).unwrap_or(self.rest.len()));
        self.rest = rest;
        word.parse().ok().filter(|&value: &f64| value.is_finite() && admits(value)).ok_or_else(|| {
            let found = if word.is_empty() { "the end of the file".to_owned() } else { format!("{word:?}") };
            Error::new(format_args!("expected {expected}, found {found}")).at_offset(self.text, start)
        })
    }
}
