//! The utilities of some sites for every customer, stored or computed on demand.

use hyp_core::ProblemError;
use hyp_core::ndarray::Array2;

use super::decay::appeals;
use super::{Decay, Surface};
use crate::check::{Check, Domain, check_length};

/// A steeper decay could overflow.
const MAX_BETA: f64 = 1e300;

/// The logarithms of some sites' pulls on every customer. A matrix of them converts with `into`.
#[derive(Clone, Debug)]
pub struct Utilities(Source);

#[derive(Clone, Debug)]
enum Source {
    Table(Array2<f64>),
    Map {
        surface: Surface,
        customers: Vec<[f64; 2]>,
        /// Each site's place, and the logarithm of its attractiveness.
        sites: Vec<([f64; 2], f64)>,
        decay: Decay,
        min_distance: f64,
    },
}

impl From<Array2<f64>> for Utilities {
    fn from(table: Array2<f64>) -> Self {
        Self(Source::Table(table))
    }
}

impl Utilities {
    /// The same as [`Decay::utilities`] of [`Surface::distances`], with shorter distances raised to `min_distance`. It
    /// takes no memory per pair.
    pub fn on_map(
        surface: Surface,
        (customers, sites): (&[[f64; 2]], &[[f64; 2]]),
        attractiveness: Option<&[f64]>,
        decay: Decay,
        min_distance: f64,
    ) -> Result<Self, ProblemError> {
        surface.check("customers", customers)?;
        surface.check("sites", sites)?;
        let (Decay::Exponential(beta) | Decay::Power(beta)) = decay;
        Domain::NonNegative.check("beta", beta)?;
        if matches!(decay, Decay::Power(_)) && beta > MAX_BETA {
            return Err(ProblemError::new("beta", format!("expected at most {MAX_BETA:e}, found {beta:e}")));
        }
        if let Some((customer, site)) = decay.undefined_pair(customers, sites, min_distance) {
            return Err(ProblemError::new(format!("distances[{customer}, {site}]"), super::decay::NO_DISTANCE));
        }
        let sites = sites.iter().copied().zip(appeals(attractiveness, sites.len())?).collect();
        Ok(Self(Source::Map { surface, customers: customers.to_vec(), sites, decay, min_distance }))
    }

    pub(super) fn sites(&self) -> usize {
        match &self.0 {
            Source::Table(table) => table.ncols(),
            Source::Map { sites, .. } => sites.len(),
        }
    }

    /// Where the customers are, if that is known.
    pub(super) fn homes(&self) -> Option<&[[f64; 2]]> {
        match &self.0 {
            Source::Table(_) => None,
            Source::Map { customers, .. } => Some(customers),
        }
    }

    #[inline]
    pub(super) fn get(&self, customer: usize, site: usize) -> f64 {
        match &self.0 {
            Source::Table(table) => table[[customer, site]],
            Source::Map { surface, customers, sites, decay, min_distance } => {
                let (place, appeal) = sites[site];
                // Two places can differ by so little that their distance underflows.
                let floor =
                    if matches!(decay, Decay::Power(_)) { min_distance.max(f64::MIN_POSITIVE) } else { *min_distance };
                appeal - decay.deterrence(surface.distance(customers[customer], place).max(floor))
            }
        }
    }

    pub(super) fn row(&self, customer: usize) -> impl Iterator<Item = f64> {
        (0..self.sites()).map(move |site| self.get(customer, site))
    }

    pub(super) fn check(&self, place: &str, customers: usize) -> Check {
        match &self.0 {
            Source::Table(table) => {
                check_length(place, table.nrows(), customers, "customer")?;
                Domain::Utility.check_each(table.indexed_iter(), |(row, column)| format!("{place}[{row}, {column}]"))
            }
            Source::Map { customers: homes, .. } => check_length(place, homes.len(), customers, "customer"),
        }
    }
}
