//! A maximum-capture problem in single precision, with one row per site.

use hyp_core::{Monitor, Ratio};
use pulp::Arch;

/// Floats that are summed side by side.
const LANES: usize = 16;

/// Within these, single precision neither overflows nor meets slow subnormal numbers.
const SMALLEST: f64 = 1e-12;
const LARGEST_PULL: f64 = 1e9;

/// How far from proportional a numerator may be.
const PROPORTIONALITY: f64 = 1e-9;

/// The matrix may have this many cells per nonzero.
const CELLS_PER_NONZERO: usize = 16;

/// The objective as a constant plus `Σ_i profit_i x_i − Σ_j demand_j / (1 + Σ_i pull_ij x_i)`, in units of the largest demand.
#[derive(Debug)]
pub(crate) struct Market {
    pub width: usize,
    demands: Vec<f32>,
    pulls: Vec<f32>,
    profits: Vec<f64>,
    /// Each site's rows, with its coefficient there.
    pub columns: Vec<Vec<(usize, f64)>>,
    pub limits: Vec<(f64, f64)>,
    arch: Arch,
}

/// The customers as one site finds them: `1 + s` from the other sites, and the demand divided by that.
pub(super) struct Opening {
    bases: Vec<f32>,
    demands: Vec<f32>,
}

impl Market {
    /// `None` unless each ratio is linear or rises with every pull, and if the monitor says stop.
    pub fn of(monitor: &Monitor) -> Option<Self> {
        let (problem, goes_on) = (monitor.problem(), || monitor.should_stop().is_none().then_some(()));
        let (sites, sign) = (problem.variables(), problem.sense().sign());
        let (mut profits, mut customers, mut nonzeros) = (vec![0.0; sites], Vec::new(), 0);
        for ratio in problem.ratios() {
            goes_on()?;
            let (count, weight) = (ratio.denominator().terms().count(), sign * ratio.weight());
            if count == 0 {
                let factor = weight / ratio.denominator().constant();
                ratio.numerator().terms().for_each(|(site, value)| profits[site] += factor * value);
            } else {
                customers.push((ratio.denominator(), Some(weight * stake(ratio)?).filter(|&demand| demand >= 0.0)?));
                nonzeros += count;
            }
        }
        let (width, unit) =
            (customers.len().next_multiple_of(LANES), customers.iter().map(|own| own.1).fold(0.0, f64::max));
        profits.iter_mut().for_each(|profit| *profit /= unit);
        let is_tame = unit.is_normal() && profits.iter().all(|profit| profit.is_finite());
        (is_tame && sites * customers.len() <= CELLS_PER_NONZERO * nonzeros).then_some(())?;

        let (mut demands, mut pulls) = (vec![0.0; width], vec![0.0; width * sites]);
        for (customer, (form, demand)) in customers.into_iter().enumerate() {
            goes_on()?;
            demands[customer] = (demand / unit).max(SMALLEST) as f32;
            for (site, pull) in form.terms() {
                pulls[site * width + customer] = (pull / form.constant()).clamp(SMALLEST, LARGEST_PULL) as f32;
            }
        }
        let (mut columns, mut limits) = (vec![Vec::new(); sites], Vec::new());
        for (row, constraint) in problem.constraints().iter().enumerate() {
            constraint.coefficients().terms().for_each(|(site, value)| columns[site].push((row, value)));
            let (lower, upper) = (constraint.min().unwrap_or(f64::MIN), constraint.max().unwrap_or(f64::MAX));
            limits.push((lower - SMALLEST * lower.abs(), upper + SMALLEST * upper.abs()));
        }
        Some(Self { width, demands, pulls, profits, columns, limits, arch: Arch::new() })
    }

    pub fn sites(&self) -> usize {
        self.profits.len()
    }

    fn pulls(&self, site: usize) -> &[f32] {
        &self.pulls[site * self.width..][..self.width]
    }

    /// Adds a site's pulls to the customers' totals, times 1 or −1.
    pub(super) fn shift(&self, totals: &mut [f64], site: usize, sign: f64) {
        let pulls = self.pulls(site);
        self.arch.dispatch(
            #[inline(always)]
            || totals.iter_mut().zip(pulls).for_each(|(total, &pull)| *total += sign * f64::from(pull)),
        );
    }

    pub(super) fn value(&self, totals: &[f64], open: impl Iterator<Item = usize>) -> f64 {
        let lost: f64 = self.demands.iter().zip(totals).map(|(&demand, total)| f64::from(demand) / total).sum();
        open.map(|site| self.profits[site]).sum::<f64>() - lost
    }

    /// The customers without one of the open sites, if one is given.
    pub(super) fn vacate(&self, totals: &[f64], site: Option<usize>, opening: &mut Opening) {
        let (pulls, share) = (self.pulls(site.unwrap_or(0)), f64::from(u8::from(site.is_some())));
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

    /// What a site would add there.
    pub(super) fn gain(&self, opening: &Opening, site: usize) -> f64 {
        self.profits[site] + self.capture(opening, site)
    }

    pub(super) fn capture(&self, opening: &Opening, site: usize) -> f64 {
        let [pulls, bases, demands] =
            [self.pulls(site), &opening.bases, &opening.demands].map(|row| row.as_chunks::<LANES>().0);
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

impl Opening {
    pub fn new(market: &Market) -> Self {
        Self { bases: vec![1.0; market.width], demands: vec![0.0; market.width] }
    }
}

/// How far the ratio moves from nothing selected to an endless pull, if its coefficients are proportional.
fn stake(ratio: &Ratio) -> Option<f64> {
    let (above, below) = (ratio.numerator(), ratio.denominator());
    let (strongest, pull) = below.terms().max_by(|one, other| one.1.total_cmp(&other.1))?;
    let (limit, floor) = (above.coefficient(strongest) / pull, SMALLEST * below.constant());
    let fits = |value: f64, pull: f64| {
        pull >= 0.0 && (value - limit * pull).abs() <= PROPORTIONALITY * limit.abs() * (pull + floor)
    };
    let is_proportional = below.terms().all(|(site, pull)| fits(above.coefficient(site), pull))
        && above.terms().all(|(site, value)| fits(value, below.coefficient(site)));
    (is_proportional && below.constant() > 0.0).then(|| limit - above.constant() / below.constant())
}
