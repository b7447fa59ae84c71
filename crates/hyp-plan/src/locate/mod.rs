//! Which sites to open, and which to close.

mod capture;
mod explain;
mod ground;
mod matching;
mod network;
mod places;
mod pull;
mod spacing;
mod tables;
mod travel_times;

use hyp_table::{Reading, Source};
use serde::Deserialize;

pub(crate) use ground::Ground;
pub(crate) use matching::Matching;
pub(crate) use places::Places;
pub use pull::{DecayKind, Pull};
pub use travel_times::MissingTrips;

use crate::error::{exclude, need};
use crate::fit::Survey;
use crate::values::amount;
use crate::{Error, Goals, Limits, Model, Question, Share};

/// Choose the sites that capture the most demand from competitors
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Locate {
    /// The columns name, demand, and x, y or lat, lon; or a layer with a geometry
    #[arg(long, value_name = "FILE")]
    pub customers: Option<Source>,

    /// The same without demand; optional columns are attractiveness, cost, open for sites already open, and their sales
    #[arg(long, value_name = "FILE")]
    pub sites: Option<Source>,

    /// The same, with an attractiveness if the sites have one
    #[arg(long, value_name = "FILE")]
    pub competitors: Option<Source>,

    /// Times that replace the coordinates: a matrix, or the columns customer, site, time
    #[arg(long, value_name = "FILE")]
    pub travel_times: Option<Source>,

    /// What an absent, empty, NA or null travel time means [default: error]
    #[arg(long, value_name = "MEANING")]
    pub missing_trips: Option<MissingTrips>,

    /// Fit the decay and the size exponent to a survey, with the columns customer, site and visits
    #[arg(long, value_name = "FILE")]
    pub visits: Option<Source>,

    /// How fast a site's pull falls, for each unit of distance; several values are scenarios [default: 2 under power decay]
    #[arg(long, value_delimiter = ',', action = clap::ArgAction::Set)]
    pub beta: Vec<f64>,

    /// The decay and the distances.
    #[command(flatten)]
    #[serde(flatten)]
    pub pull: Pull,

    /// Nobody travels further than this, and demand that nothing reaches goes to no one
    #[arg(long, value_name = "D")]
    pub max_distance: Option<f64>,

    /// An HM14 or OR-Library capture file, instead of all the tables; its beta is 1 unless given
    #[arg(long, value_name = "FILE")]
    pub capture: Option<Source>,

    /// With a capture file, the factor on the competitor's distances [default: 1]
    #[arg(long)]
    pub alpha: Option<f64>,

    /// Condense a market of more customer and site pairs to this many [default: 10 million, past 30 million and 250 sites]
    #[arg(long, value_name = "N")]
    pub max_pulls: Option<usize>,

    /// Exactly how many new sites to open; in a sweep, each number up to this
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub open: Option<u32>,

    /// The most new sites to open
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_open: Option<u32>,

    /// Exactly how many of the open sites to close
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub close: Option<u32>,

    /// The most open sites to close
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_close: Option<u32>,

    /// The most that the new sites' cost may total
    #[arg(long, value_name = "AMOUNT", help_heading = "Limits")]
    pub budget: Option<f64>,

    /// No new site may be nearer than this to another own site, in a straight line
    #[arg(long, value_name = "D", help_heading = "Limits")]
    pub spacing: Option<f64>,

    /// The most of today's demand that the open sites may lose together, such as 0.1 or 10%
    #[arg(long, value_name = "SHARE", help_heading = "Limits")]
    pub max_cannibalisation: Option<Share>,

    /// The least demand that each new site must capture
    #[arg(long, value_name = "AMOUNT", help_heading = "Limits")]
    pub min_volume: Option<f64>,

    /// Limits by column and by name. Their totals and counts are over the new sites.
    #[command(flatten)]
    #[serde(flatten)]
    pub limits: Limits,

    /// The goal and the scenarios.
    #[command(flatten)]
    #[serde(flatten)]
    pub goals: Goals,

    /// How to read the tables.
    #[command(flatten)]
    #[serde(flatten)]
    pub reading: Reading,
}

impl Question for Locate {
    type Read = Model;

    fn read(&self) -> Result<Model, Error> {
        self.check()?;
        let mut schemas = Vec::from(Places::schemas());
        schemas.extend(
            self.travel_times
                .as_ref()
                .map(|_| travel_times::schema())
                .into_iter()
                .chain(self.visits.as_ref().map(|_| Survey::schema(&[]))),
        );
        let (network, record) = self.reading.read(&Vec::from_iter(&schemas), |reader| match &self.capture {
            Some(source) => self.read_capture(reader, source),
            None => self.read_tables(reader),
        })?;
        Ok(network.into_model(record))
    }
}

impl Locate {
    fn check(&self) -> Result<(), hyp_io::Error> {
        self.pull.check()?;
        let amounts = [
            ("max_distance", self.max_distance),
            ("alpha", self.alpha),
            ("budget", self.budget),
            ("spacing", self.spacing),
            ("min_volume", self.min_volume),
        ];
        amounts
            .into_iter()
            .chain(self.beta.iter().map(|&own| ("beta", Some(own))))
            .try_for_each(|(field, value)| amount(field, value).map(drop))?;
        crate::error::refuse_given("expected 1 or more", &[("max_pulls", self.max_pulls == Some(0))])?;
        exclude("open", &[("max_open", self.max_open.and(self.open).is_some())])?;
        exclude("close", &[("max_close", self.max_close.and(self.close).is_some())])?;
        exclude("visits", &[("beta", self.visits.is_some() && !self.beta.is_empty())])?;
        need("visits", &[("missing_rows", self.visits.is_none() && self.pull.missing_rows.is_some())])?;
        need("travel_times", &[("missing_trips", self.travel_times.is_none() && self.missing_trips.is_some())])?;
        need("capture", &[("alpha", self.capture.is_none() && self.alpha.is_some())])
    }
}
