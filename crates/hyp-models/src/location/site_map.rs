//! Where the places of a location model are.

use super::Surface;

/// The coordinates of a [`Location`](super::Location)'s customers and sites, in the model's order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SiteMap {
    /// What the coordinates mean.
    pub surface: Surface,
    /// The customers.
    pub customers: Vec<[f64; 2]>,
    /// The candidate sites.
    pub candidates: Vec<[f64; 2]>,
    /// The own sites that are already open.
    pub existing: Vec<[f64; 2]>,
    /// The competitors.
    pub competitors: Vec<[f64; 2]>,
}

impl SiteMap {
    /// A map with no places yet.
    pub fn new(surface: Surface) -> Self {
        Self { surface, customers: Vec::new(), candidates: Vec::new(), existing: Vec::new(), competitors: Vec::new() }
    }
}
