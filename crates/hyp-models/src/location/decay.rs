//! How a site's pull falls with distance.

use hyp_core::ProblemError;
use hyp_core::ndarray::Array2;

use crate::check::{Domain, check_length};

const NO_DISTANCE: &str = "the distance is 0, where power decay has no value";

/// The weight that a customer gives a site of attractiveness `A` at distance `d`. Each variant holds its `β`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decay {
    /// `A exp(−β d)`: the logit model.
    Exponential(f64),
    /// `A / d^β`: Huff's model, which has no value at distance 0.
    Power(f64),
}

impl Decay {
    /// Its `β`.
    pub fn beta(self) -> f64 {
        let (Self::Exponential(beta) | Self::Power(beta)) = self;
        beta
    }

    /// Turns distances or travel times, with one row per customer and one column per site, into utilities: the
    /// logarithms of the weights. An infinite distance marks a site out of reach. Attractiveness defaults to 1.
    pub fn utilities(
        self,
        mut distances: Array2<f64>,
        attractiveness: Option<&[f64]>,
    ) -> Result<Array2<f64>, ProblemError> {
        Domain::NonNegative.check("beta", self.beta())?;
        let appeals = appeals(attractiveness, distances.ncols())?;
        for ((customer, site), entry) in distances.indexed_iter_mut() {
            let fault = |cause: &str| ProblemError::new(format!("distances[{customer}, {site}]"), cause);
            if entry.is_nan() || *entry < 0.0 {
                return Err(fault(&format!("expected 0 or more, found {entry}")));
            }
            if matches!(self, Self::Power(_)) && *entry == 0.0 {
                return Err(fault(NO_DISTANCE));
            }
            *entry = appeals[site] - self.deterrence(*entry);
        }
        Ok(distances)
    }

    #[inline]
    pub(super) fn deterrence(self, distance: f64) -> f64 {
        match self {
            _ if distance == f64::INFINITY => f64::INFINITY,
            Self::Exponential(beta) => beta * distance,
            Self::Power(beta) => beta * libm::log(distance),
        }
    }
}

/// The logarithm of each site's attractiveness.
pub(super) fn appeals(attractiveness: Option<&[f64]>, sites: usize) -> Result<Vec<f64>, ProblemError> {
    let Some(attractiveness) = attractiveness else { return Ok(vec![0.0; sites]) };
    check_length("attractiveness", attractiveness.len(), sites, "site")?;
    Domain::NonNegative.check_list("attractiveness", attractiveness)?;
    Ok(attractiveness.iter().copied().map(libm::log).collect())
}
