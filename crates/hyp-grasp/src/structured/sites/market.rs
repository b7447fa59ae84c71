//! A maximum-capture problem, recognised from its coefficients.

use hyp_core::{Affine, Monitor, Ratio};

use super::pulls::{Pulls, SMALLEST};

/// How far from proportional a numerator may be.
const PROPORTIONALITY: f64 = 1e-9;

/// A construction reads every pull once for each site that it opens. Where under a sixteenth of the matrix is filled and that
/// would be more than this, the general search is quicker.
const MOST_CONSTRUCTION_WORK: usize = 4_000_000_000;

/// Past this many pulls, comparing all sites for every branch of a given start would take too long.
const MANY_PULLS: usize = 1 << 22;
const NEIGHBOURS: usize = 16;

/// The objective as a constant plus `Σ_i profit_i x_i − Σ_j demand_j / (1 + Σ_i pull_ij x_i)`, in units of the largest demand.
#[derive(Debug)]
pub(crate) struct Market {
    pub(super) pulls: Pulls,
    pub profits: Vec<f64>,
    /// For each site of a large market, some sites that could replace it. Empty otherwise.
    pub neighbours: Vec<Vec<usize>>,
    /// Each site's rows, with its coefficient there.
    pub columns: Vec<Vec<(usize, f64)>>,
    pub limits: Vec<(f64, f64)>,
}

impl Market {
    /// `None` unless each ratio is linear or rises with every pull, and if the monitor says stop.
    pub fn of(monitor: &Monitor) -> Option<Self> {
        let (problem, goes_on) = (monitor.problem(), || monitor.should_stop().is_none().then_some(()));
        let ratios = problem.require_plain("a market").ok()?;
        let (sites, sign) = (problem.variables(), problem.sense().sign());
        let (mut profits, mut customers, mut nonzeros) = (vec![0.0; sites], Vec::new(), 0);
        for ratio in ratios {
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
        let unit = customers.iter().map(|own| own.1).fold(0.0, f64::max);
        profits.iter_mut().for_each(|profit| *profit /= unit);
        let is_tame = unit.is_normal() && profits.iter().all(|profit| profit.is_finite());
        let is_quick = sites * customers.len() <= 16 * nonzeros
            || problem.cardinality().end().saturating_mul(nonzeros + sites) <= MOST_CONSTRUCTION_WORK;
        (is_tame && is_quick).then_some(())?;

        let mut pulls = Pulls::new(sites, customers.len(), nonzeros);
        for (customer, &(form, demand)) in customers.iter().enumerate() {
            goes_on()?;
            pulls.set_customer(customer, demand / unit, form);
        }
        let neighbours = if nonzeros > MANY_PULLS { neighbours(sites, &customers) } else { Vec::new() };
        let (mut columns, mut limits) = (vec![Vec::new(); sites], Vec::new());
        for (row, constraint) in problem.constraints().iter().enumerate() {
            constraint.coefficients().terms().for_each(|(site, value)| columns[site].push((row, value)));
            let (lower, upper) = (constraint.min().unwrap_or(f64::MIN), constraint.max().unwrap_or(f64::MAX));
            limits.push((lower - SMALLEST * lower.abs(), upper + SMALLEST * upper.abs()));
        }
        Some(Self { pulls, profits, neighbours, columns, limits })
    }

    pub fn sites(&self) -> usize {
        self.profits.len()
    }

    pub(super) fn value(&self, totals: &[f64], open: impl Iterator<Item = usize>) -> f64 {
        let lost: f64 = self.pulls.demands.iter().zip(totals).map(|(&demand, total)| f64::from(demand) / total).sum();
        open.map(|site| self.profits[site]).sum::<f64>() - lost
    }
}

/// For each site, the strongest sites of the customer that comes nearest to liking it best.
fn neighbours(sites: usize, customers: &[(&Affine, f64)]) -> Vec<Vec<usize>> {
    let mut regulars = vec![((0.0, 0.0), None); sites];
    for &(form, _) in customers {
        let strongest = form.terms().map(|(_, pull)| pull).fold(0.0, f64::max);
        for (site, pull) in form.terms() {
            let loyalty = (pull / strongest, pull / form.constant());
            if loyalty > regulars[site].0 {
                regulars[site] = (loyalty, Some(form));
            }
        }
    }
    let strongest = |form: &Affine| {
        let mut pulls: Vec<_> = form.terms().collect();
        crate::tuned::keep_best(&mut pulls, NEIGHBOURS, |one, other| other.1.total_cmp(&one.1));
        pulls.into_iter().map(|(site, _)| site).collect()
    };
    regulars.into_iter().map(|(_, form)| form.map(strongest).unwrap_or_default()).collect()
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
