//! How a site's pull falls with distance.

use hyp_core::ProblemError;
use hyp_core::ndarray::Array2;

use crate::check::{Domain, check_length};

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
    /// Turns distances or travel times, with one row per customer and one column per site, into utilities: the
    /// logarithms of the weights. An infinite distance marks a site out of reach. Attractiveness defaults to 1.
    pub fn utilities(
        self,
        mut distances: Array2<f64>,
        attractiveness: Option<&[f64]>,
    ) -> Result<Array2<f64>, ProblemError> {
        let (Self::Exponential(beta) | Self::Power(beta)) = self;
        Domain::NonNegative.check("beta", beta)?;
        let mut appeal = vec![0.0; distances.ncols()];
        if let Some(attractiveness) = attractiveness {
            check_length("attractiveness", attractiveness.len(), appeal.len(), "site")?;
            Domain::NonNegative.check_list("attractiveness", attractiveness)?;
            appeal = attractiveness.iter().copied().map(libm::log).collect();
        }
        for ((customer, site), entry) in distances.indexed_iter_mut() {
            let fault = |cause| ProblemError::new(format!("distances[{customer}, {site}]"), cause);
            *entry = appeal[site] - self.deterrence(*entry).map_err(fault)?;
        }
        Ok(distances)
    }

    fn deterrence(self, distance: f64) -> Result<f64, String> {
        match self {
            _ if distance.is_nan() || distance < 0.0 => Err(format!("expected 0 or more, found {distance}")),
            _ if distance == f64::INFINITY => Ok(f64::INFINITY),
            Self::Exponential(beta) => Ok(beta * distance),
            Self::Power(_) if distance == 0.0 => Err("the distance is 0, where power decay has no value".to_owned()),
            Self::Power(beta) => Ok(beta * libm::log(distance)),
        }
    }
}
