//! The utilities of some sites for every customer, stored or computed on demand.

use std::ops::RangeInclusive;

use hyp_core::ProblemError;
use hyp_core::ndarray::Array2;
use hyp_simd::Arch;

use super::decay::{Decay, appeals};
use super::distances::Distances;
use crate::check::{Check, Domain, check_length};

/// A steeper decay could overflow.
const MAX_BETA: f64 = 1e300;

/// The logarithms of some sites' pulls on every customer. A matrix of them converts with `into`.
#[derive(Clone, Debug)]
pub struct Utilities(Source);

#[derive(Clone, Debug)]
enum Source {
    Table(Array2<f64>),
    Decaying { distances: Distances, appeals: Vec<f64>, falloff: Falloff },
}

/// A decay, and the distances over which it holds.
#[derive(Clone, Copy, Debug)]
struct Falloff {
    decay: Decay,
    shortest: f64,
    longest: f64,
}

impl Falloff {
    #[inline]
    fn utility(self, appeal: f64, distance: f64) -> f64 {
        if distance > self.longest {
            f64::NEG_INFINITY
        } else {
            appeal - self.decay.deterrence(distance.max(self.shortest))
        }
    }
}

impl From<Array2<f64>> for Utilities {
    fn from(table: Array2<f64>) -> Self {
        Self(Source::Table(table))
    }
}

impl Utilities {
    /// The same as [`Decay::utilities`], computed on demand. A distance below the `reach` counts as its start, and a site
    /// beyond it is out of reach.
    pub fn decaying(
        distances: Distances,
        attractiveness: Option<&[f64]>,
        decay: Decay,
        reach: RangeInclusive<f64>,
    ) -> Result<Self, ProblemError> {
        Domain::NonNegative.check("beta", decay.beta())?;
        let is_power = matches!(decay, Decay::Power(_));
        if is_power && decay.beta() > MAX_BETA {
            return Err(ProblemError::new("beta", format!("expected at most {MAX_BETA:e}, found {:e}", decay.beta())));
        }
        // Power decay has no value at 0, to which a tiny distance can underflow.
        let (shortest, longest) = (reach.start().max(if is_power { f64::MIN_POSITIVE } else { 0.0 }), *reach.end());
        let appeals = appeals(attractiveness, distances.shape().1)?;
        Ok(Self(Source::Decaying { distances, appeals, falloff: Falloff { decay, shortest, longest } }))
    }

    pub(super) fn sites(&self) -> usize {
        match &self.0 {
            Source::Table(table) => table.ncols(),
            Source::Decaying { appeals, .. } => appeals.len(),
        }
    }

    pub(super) fn homes(&self) -> Option<&[[f64; 2]]> {
        match &self.0 {
            Source::Table(_) => None,
            Source::Decaying { distances, .. } => distances.homes(),
        }
    }

    #[inline]
    pub(super) fn get(&self, customer: usize, site: usize) -> f64 {
        match &self.0 {
            Source::Table(table) => table[[customer, site]],
            Source::Decaying { distances, appeals, falloff } => {
                falloff.utility(appeals[site], distances.get(customer, site))
            }
        }
    }

    /// Much quicker than [`Self::get`] for each site, since its loops are vectorised.
    pub(super) fn row(&self, customer: usize) -> Vec<f64> {
        match &self.0 {
            Source::Table(table) => table.row(customer).to_vec(),
            Source::Decaying { distances, appeals, falloff } => {
                let (mut row, falloff) = (distances.row(customer), *falloff);
                let sites = row.iter_mut().zip(appeals);
                // Each arm's loop knows its decay, and so the first has no branch.
                match falloff.decay {
                    Decay::Exponential(beta) => Arch::new().dispatch(
                        #[inline(always)]
                        || {
                            let falloff = Falloff { decay: Decay::Exponential(beta), ..falloff };
                            sites.for_each(|(own, &appeal)| *own = falloff.utility(appeal, *own));
                        },
                    ),
                    Decay::Power(_) => sites.for_each(|(own, &appeal)| *own = falloff.utility(appeal, *own)),
                }
                row
            }
        }
    }

    pub(super) fn check(&self, place: &str, customers: usize) -> Check {
        match &self.0 {
            Source::Table(table) => {
                check_length(place, table.nrows(), customers, "customer")?;
                Domain::Utility.check_each(table.indexed_iter(), |(row, column)| format!("{place}[{row}, {column}]"))
            }
            Source::Decaying { distances, .. } => check_length(place, distances.shape().0, customers, "customer"),
        }
    }
}
