//! The sites' pulls on the customers, in single precision, whole or as lists.

use hyp_core::Affine;
use hyp_simd::Arch;

/// Floats that are summed side by side.
pub(super) const LANES: usize = 16;

/// Within these, single precision neither overflows nor meets slow subnormal numbers.
pub(super) const SMALLEST: f64 = 1e-12;
const LARGEST_PULL: f64 = 1e9;

/// A listed pull takes about as long as this many of a whole row.
const CELLS_PER_LISTED_PULL: usize = 8;

#[derive(Debug)]
pub(super) struct Pulls {
    /// The number of customers, padded.
    pub width: usize,
    pub demands: Vec<f32>,
    layout: Layout,
    arch: Arch,
}

#[derive(Debug)]
enum Layout {
    /// One row per site.
    Whole(Vec<f32>),
    /// Each site's customers, with its pull on them.
    Listed(Vec<Vec<(u32, f32)>>),
}

/// The customers as one site finds them, without another site that has left.
pub(super) struct Opening {
    /// For whole rows: `1 + s` from the other sites, and the demand divided by that.
    bases: Vec<f32>,
    demands: Vec<f32>,
    /// For lists: the site that has left, and its pull on each customer.
    vacated: (Option<usize>, Vec<f32>),
}

impl Opening {
    pub fn new(Pulls { width, layout, .. }: &Pulls) -> Self {
        let (whole, listed) = if matches!(layout, Layout::Whole(_)) { (*width, 0) } else { (0, *width) };
        Self { bases: vec![1.0; whole], demands: vec![0.0; whole], vacated: (None, vec![0.0; listed]) }
    }
}

impl Pulls {
    /// With no customer's pulls yet.
    pub fn new(sites: usize, customers: usize, nonzeros: usize) -> Self {
        let width = customers.next_multiple_of(LANES);
        let layout = match sites * customers <= CELLS_PER_LISTED_PULL * nonzeros {
            true => Layout::Whole(vec![0.0; width * sites]),
            false => Layout::Listed(vec![Vec::new(); sites]),
        };
        Self { width, demands: vec![0.0; width], layout, arch: Arch::new() }
    }

    pub fn set_customer(&mut self, customer: usize, demand: f64, denominator: &Affine) {
        self.demands[customer] = demand.max(SMALLEST) as f32;
        for (site, pull) in denominator.terms() {
            let pull = (pull / denominator.constant()).clamp(SMALLEST, LARGEST_PULL) as f32;
            match &mut self.layout {
                Layout::Whole(rows) => rows[site * self.width + customer] = pull,
                Layout::Listed(lists) => lists[site].push((customer as u32, pull)),
            }
        }
    }

    /// The time that a site takes, in cells of a whole row.
    pub fn cost(&self, site: usize) -> usize {
        match &self.layout {
            Layout::Whole(_) => self.width,
            Layout::Listed(lists) => CELLS_PER_LISTED_PULL * lists[site].len(),
        }
    }

    /// Adds a site's pulls to the customers' totals, times 1 or −1.
    pub fn shift(&self, totals: &mut [f64], site: usize, sign: f64) {
        match &self.layout {
            Layout::Whole(rows) => self.arch.dispatch(
                #[inline(always)]
                || {
                    totals
                        .iter_mut()
                        .zip(&rows[site * self.width..])
                        .for_each(|(total, &pull)| *total += sign * f64::from(pull))
                },
            ),
            Layout::Listed(lists) => {
                lists[site].iter().for_each(|&(customer, pull)| totals[customer as usize] += sign * f64::from(pull));
            }
        }
    }

    /// The customers without one of the open sites, if one is given.
    pub fn vacate(&self, totals: &[f64], site: Option<usize>, opening: &mut Opening) {
        let rows = match &self.layout {
            Layout::Whole(rows) => rows,
            Layout::Listed(lists) => {
                let (last, pulls) = &mut opening.vacated;
                let list = |site: Option<usize>| site.map_or(&[][..], |site| &lists[site]);
                list(std::mem::replace(last, site)).iter().for_each(|&(customer, _)| pulls[customer as usize] = 0.0);
                return list(site).iter().for_each(|&(customer, pull)| pulls[customer as usize] = pull);
            }
        };
        let (pulls, share) = (&rows[site.unwrap_or(0) * self.width..], f64::from(u8::from(site.is_some())));
        let customers = totals.iter().zip(pulls).zip(&self.demands);
        self.arch.dispatch(
            #[inline(always)]
            || {
                for ((base, left), ((total, &pull), demand)) in
                    opening.bases.iter_mut().zip(&mut opening.demands).zip(customers)
                {
                    *base = (total - share * f64::from(pull)) as f32;
                    *left = demand / *base;
                }
            },
        );
    }

    /// The demand that a site would add there.
    pub fn capture(&self, totals: &[f64], opening: &Opening, site: usize) -> f64 {
        let pulls = match &self.layout {
            Layout::Whole(rows) => &rows[site * self.width..][..self.width],
            Layout::Listed(lists) => {
                let capture = |&(customer, pull): &(u32, f32)| {
                    let base = (totals[customer as usize] - f64::from(opening.vacated.1[customer as usize])) as f32;
                    f64::from(self.demands[customer as usize] * pull / (base * (base + pull)))
                };
                return lists[site].iter().map(capture).sum();
            }
        };
        let [pulls, bases, demands] = [pulls, &opening.bases, &opening.demands].map(|row| row.as_chunks::<LANES>().0);
        let sums = self.arch.dispatch(
            #[inline(always)]
            || {
                let mut sums = [0.0; LANES];
                for ((pulls, bases), demands) in pulls.iter().zip(bases).zip(demands) {
                    for lane in 0..LANES {
                        sums[lane] += demands[lane] * (pulls[lane] / (bases[lane] + pulls[lane]));
                    }
                }
                sums
            },
        );
        f64::from(sums.iter().sum::<f32>())
    }
}
