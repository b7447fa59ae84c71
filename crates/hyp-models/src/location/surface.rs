//! Distances from coordinates.

use hyp_core::ProblemError;
use hyp_core::ndarray::Array2;

use crate::check::{Check, Domain};

/// The mean radius of the Earth in kilometres.
const EARTH_RADIUS: f64 = 6371.0088;

/// The most customer and site pairs: 2 GB of distances.
pub(super) const MAX_PAIRS: usize = 250_000_000;

/// What a pair of coordinates means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// `[x, y]`, with straight-line distances in the same unit.
    Plane,
    /// `[latitude, longitude]` in degrees, with great-circle distances in kilometres.
    Earth,
}

impl Surface {
    /// The distances, with one row per customer and one column per site.
    pub fn distances(self, customers: &[[f64; 2]], sites: &[[f64; 2]]) -> Result<Array2<f64>, ProblemError> {
        self.check("customers", customers)?;
        self.check("sites", sites)?;
        let shape = (customers.len(), sites.len());
        check_pairs(shape, MAX_PAIRS)?;
        Ok(Array2::from_shape_fn(shape, |(customer, site)| self.distance(customers[customer], sites[site])))
    }

    pub(super) fn check(self, place: &str, points: &[[f64; 2]]) -> Check {
        let place = |index: usize| format!("{place}[{index}]");
        Domain::Finite.check_each(points.as_flattened().iter().enumerate(), |index| place(index / 2))?;
        let is_off_earth = |&[latitude, longitude]: &[f64; 2]| latitude.abs() > 90.0 || longitude.abs() > 360.0;
        match points.iter().position(is_off_earth).filter(|_| self == Self::Earth) {
            Some(index) => Err(ProblemError::new(place(index), "expected a latitude and a longitude in degrees")),
            None => Ok(()),
        }
    }

    #[inline]
    pub(super) fn distance(self, from: [f64; 2], to: [f64; 2]) -> f64 {
        match self {
            Self::Plane => libm::hypot(from[0] - to[0], from[1] - to[1]),
            Self::Earth => {
                let haversine = |degrees: f64| {
                    let sine = libm::sin(degrees.to_radians() / 2.0);
                    sine * sine
                };
                let narrowing = libm::cos(from[0].to_radians()) * libm::cos(to[0].to_radians());
                let chord = haversine(from[0] - to[0]) + narrowing * haversine(from[1] - to[1]);
                2.0 * EARTH_RADIUS * libm::asin(chord.min(1.0).sqrt())
            }
        }
    }
}

pub(super) fn check_pairs((customers, sites): (usize, usize), limit: usize) -> Check {
    if customers.saturating_mul(sites) <= limit {
        return Ok(());
    }
    Err(ProblemError::new(
        "distances",
        format!("{customers} customers by {sites} sites is above the limit of {limit} pairs"),
    ))
}
