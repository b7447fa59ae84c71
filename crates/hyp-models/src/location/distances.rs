//! How far each customer is from each site: from a table, or from coordinates.

use std::sync::Arc;

use hyp_core::ndarray::Array2;
use hyp_simd::Arch;

/// The mean radius of the Earth in metres.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// The distances from every customer to some sites. Those from coordinates take no memory per pair, and clones share all.
#[derive(Clone, Debug)]
pub struct Distances {
    source: Arc<Source>,
    /// The source's index of each site.
    sites: Vec<usize>,
}

#[derive(Debug)]
enum Source {
    Table(Array2<f64>),
    /// Points in space: on a plane, or on the sphere of radius 1, which stands for one of the given radius.
    Points {
        homes: Vec<[f64; 2]>,
        customers: Vec<[f64; 3]>,
        sites: Vec<[f64; 3]>,
        radius: Option<f64>,
    },
}

impl Distances {
    /// One row per customer and one column per site. Infinity marks a site out of reach.
    pub fn table(table: Array2<f64>) -> Self {
        Self { sites: (0..table.ncols()).collect(), source: Arc::new(Source::Table(table)) }
    }

    /// Straight lines between points `[x, y]`, in their own unit.
    pub fn on_plane(customers: &[[f64; 2]], sites: &[[f64; 2]]) -> Self {
        Self::between(customers, sites, None, |[x, y]| [x, y, 0.0])
    }

    /// Great circles between points `[longitude, latitude]`, in a unit of so many metres.
    pub fn on_earth(customers: &[[f64; 2]], sites: &[[f64; 2]], unit: f64) -> Self {
        Self::between(customers, sites, Some(EARTH_RADIUS / unit), |point| {
            let [east, north] = point.map(f64::to_radians);
            [libm::cos(north) * libm::cos(east), libm::cos(north) * libm::sin(east), libm::sin(north)]
        })
    }

    fn between(homes: &[[f64; 2]], places: &[[f64; 2]], radius: Option<f64>, lift: fn([f64; 2]) -> [f64; 3]) -> Self {
        let [customers, sites] = [homes, places].map(|points| points.iter().copied().map(lift).collect());
        let source = Arc::new(Source::Points { homes: homes.to_vec(), customers, sites, radius });
        Self { source, sites: (0..places.len()).collect() }
    }

    /// The distances to these of the sites.
    #[must_use]
    pub fn to(&self, sites: impl IntoIterator<Item = usize>) -> Self {
        Self { source: Arc::clone(&self.source), sites: sites.into_iter().map(|site| self.sites[site]).collect() }
    }

    /// The numbers of customers and of sites.
    pub fn shape(&self) -> (usize, usize) {
        match &*self.source {
            Source::Table(table) => (table.nrows(), self.sites.len()),
            Source::Points { customers, .. } => (customers.len(), self.sites.len()),
        }
    }

    /// From a customer to a site.
    #[inline]
    pub fn get(&self, customer: usize, site: usize) -> f64 {
        match &*self.source {
            Source::Table(table) => table[[customer, self.sites[site]]],
            Source::Points { customers, sites, radius, .. } => {
                let chord = squared_chord(customers[customer], sites[self.sites[site]]).sqrt();
                radius.map_or(chord, |radius| arc(chord, radius))
            }
        }
    }

    /// From a customer to every site.
    pub(super) fn row(&self, customer: usize) -> Vec<f64> {
        match &*self.source {
            Source::Table(table) => self.sites.iter().map(|&site| table[[customer, site]]).collect(),
            Source::Points { customers, sites, radius, .. } => {
                let home = customers[customer];
                let mut row = Vec::from_iter(self.sites.iter().map(|&site| squared_chord(home, sites[site])));
                Arch::new().dispatch(
                    #[inline(always)]
                    || row.iter_mut().for_each(|own| *own = own.sqrt()),
                );
                if let Some(radius) = *radius {
                    row.iter_mut().for_each(|own| *own = arc(*own, radius));
                }
                row
            }
        }
    }

    /// The first customer and site that are at one place.
    pub fn first_zero(&self) -> Option<(usize, usize)> {
        let (customers, sites) = self.shape();
        let is_zero = |customer: usize, site: usize| match &*self.source {
            Source::Table(_) => self.get(customer, site) == 0.0,
            Source::Points { customers, sites, .. } => customers[customer] == sites[self.sites[site]],
        };
        (0..customers).find_map(|customer| Some((customer, (0..sites).position(|site| is_zero(customer, site))?)))
    }

    /// Where the customers are, if that is known.
    pub(super) fn homes(&self) -> Option<&[[f64; 2]]> {
        match &*self.source {
            Source::Table(_) => None,
            Source::Points { homes, .. } => Some(homes),
        }
    }
}

#[inline]
fn squared_chord(from: [f64; 3], to: [f64; 3]) -> f64 {
    (0..3).map(|axis| (from[axis] - to[axis]).powi(2)).sum()
}

/// The great circle over a chord of the unit sphere.
fn arc(chord: f64, radius: f64) -> f64 {
    2.0 * radius * (chord / 2.0).min(1.0).asin()
}
