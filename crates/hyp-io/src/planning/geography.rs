//! How far each customer is from each site, and the utilities that follow under any decay.

use hyp_core::ndarray::{Array2, Axis, Slice};
use hyp_models::{Decay, SiteMap, Surface, Utilities};

use super::decay_check;
use super::places::Places;
use crate::Error;

pub struct Geography {
    pub customers: Places,
    /// The candidates, the own sites that are open, and the competitors.
    pub sites: [Places; 3],
    pub distances: Distances,
    pub min_distance: f64,
}

pub enum Distances {
    /// One row per customer, and a column for each site of each table in turn.
    Times(Array2<f64>),
    Map(SiteMap),
}

impl Geography {
    /// From some of the customers to all the sites.
    pub fn distances(&self, customers: &[usize]) -> Result<Array2<f64>, Error> {
        match &self.distances {
            Distances::Times(times) => Ok(times.select(Axis(0), customers)),
            Distances::Map(map) => {
                let homes: Vec<_> = customers.iter().map(|&row| map.customers[row]).collect();
                map.surface
                    .distances(&homes, &[&map.candidates[..], &map.existing, &map.competitors].concat())
                    .map_err(Error::new)
            }
        }
    }

    /// What the distance is, in words.
    pub fn measure(&self) -> &'static str {
        match &self.distances {
            Distances::Times(_) => "the travel time",
            Distances::Map(map) if map.surface == Surface::Earth => "the great-circle distance in kilometres",
            Distances::Map(_) => "the straight-line distance",
        }
    }

    /// Notices a β that does not suit the unit of the distances.
    pub fn doubt(&self, decay: Decay) -> Option<String> {
        decay_check::notice(decay, &self.distances(&decay_check::sample(self.customers.names.len())).ok()?)
    }

    pub fn utilities(&self, decay: Decay, size_exponent: f64) -> Result<[Utilities; 3], Error> {
        let mut end = 0;
        let [candidates, existing, competitors] = [0, 1, 2].map(|layer| {
            let (sites, start) = (&self.sites[layer], end);
            end += sites.names.len();
            match &self.distances {
                Distances::Times(times) => self.timed(
                    times.slice_axis(Axis(1), Slice::from(start..end)).to_owned(),
                    sites,
                    decay,
                    size_exponent,
                ),
                Distances::Map(map) => self.mapped(
                    map,
                    [&map.candidates, &map.existing, &map.competitors][layer],
                    sites,
                    decay,
                    size_exponent,
                ),
            }
        });
        Ok([candidates?, existing?, competitors?])
    }

    fn mapped(
        &self,
        map: &SiteMap,
        points: &[[f64; 2]],
        sites: &Places,
        decay: Decay,
        size_exponent: f64,
    ) -> Result<Utilities, Error> {
        let utilities = sites.attractiveness(size_exponent).and_then(|attractiveness| {
            Utilities::on_map(
                map.surface,
                (&map.customers, points),
                attractiveness.as_deref(),
                decay,
                self.min_distance,
            )
            .map_err(Error::new)
        });
        // The pairs are searched a second time only to name one that was refused.
        utilities.map_err(|error| {
            let pair = decay.undefined_pair(&map.customers, points, self.min_distance);
            pair.map_or(error, |pair| self.no_distance(sites, pair))
        })
    }

    fn timed(
        &self,
        mut times: Array2<f64>,
        sites: &Places,
        decay: Decay,
        size_exponent: f64,
    ) -> Result<Utilities, Error> {
        times.mapv_inplace(|time| time.max(self.min_distance));
        if matches!(decay, Decay::Power(_))
            && let Some((pair, _)) = times.indexed_iter().find(|&(_, &time)| time == 0.0)
        {
            return Err(self.no_distance(sites, pair));
        }
        Ok(decay.utilities(times, sites.attractiveness(size_exponent)?.as_deref()).map_err(Error::new)?.into())
    }

    fn no_distance(&self, sites: &Places, (customer, site): (usize, usize)) -> Error {
        let cause = format!(
            "{:?} is at distance 0 from {:?} ({}, row {}), where power decay has no value; set --min-distance",
            self.customers.names[customer],
            sites.names[site],
            sites.table.file(),
            sites.table.row_number(site)
        );
        self.customers.fault(customer, cause)
    }
}
