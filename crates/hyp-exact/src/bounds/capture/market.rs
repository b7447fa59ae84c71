//! Recognises maximum capture from the coefficients.

use hyp_simd::{Buffer, PADDING, add_scaled, dot};

use crate::bounds::suits_dense_storage;
use crate::model::{Model, Term};
use crate::rounding::Sum;

/// Raising a pull keeps the bound true, and this floor keeps the kernels clear of slow subnormal numbers.
const SMALLEST_PULL: f64 = 1e-120;

/// Beyond this a site takes the whole customer, to well within rounding.
const LARGEST_PULL: f64 = 1e100;

/// How far from proportional a numerator may be. What it is off by goes into the constant.
const PROPORTIONALITY: f64 = 1e-14;

/// The objective as `constant + Σ_j demand_j φ(Σ_i pull_ij x_i)`.
pub(super) struct Market {
    pub customers: usize,
    /// The number of customers, padded.
    pub width: usize,
    pub constant: f64,
    pub constant_size: f64,
    pub demands: Buffer,
    /// One row per site.
    pub pulls: Buffer,
    /// Roughly how much merging customers has added to the value.
    pub loss: f64,
}

impl Market {
    pub fn recognise(model: &Model) -> Option<Self> {
        let width = model.terms.len().next_multiple_of(PADDING);
        let customers = model.terms.iter().map(customer).collect::<Option<Vec<_>>>()?;
        if !suits_dense_storage(model, width) {
            return None;
        }
        let (mut demands, mut pulls, mut constant) =
            (Buffer::zeros(width), Buffer::zeros(width * model.variables), Sum::default());
        for (index, (term, (base, demand))) in model.terms.iter().zip(customers).enumerate() {
            constant.add(base);
            demands[index] = demand;
            for entry in term.entries.iter() {
                pulls[entry.variable * width + index] =
                    (entry.denominator / term.denominator).clamp(SMALLEST_PULL, LARGEST_PULL);
            }
        }
        Some(Self {
            customers: model.terms.len(),
            width,
            constant: constant.value(),
            constant_size: constant.size,
            demands,
            pulls,
            loss: 0.0,
        })
    }

    pub fn sites(&self) -> usize {
        self.pulls.len() / self.width
    }

    pub fn value(&self, selected: &[usize]) -> f64 {
        let mut totals = vec![0.0; self.width];
        selected.iter().for_each(|&site| add_scaled(&mut totals, 1.0, self.pulls.row(site, self.width)));
        totals.iter_mut().for_each(|total| *total /= 1.0 + *total);
        self.constant + dot(&totals, &self.demands)
    }
}

/// The ratio's value with nothing selected and the demand at stake, both rounded up.
pub(crate) fn customer(term: &Term) -> Option<(f64, f64)> {
    if term.denominator <= 0.0 || term.entries.iter().any(|entry| entry.denominator < 0.0) {
        return None;
    }
    let strongest = term.entries.iter().max_by(|first, second| first.denominator.total_cmp(&second.denominator))?;
    let limit = strongest.numerator / strongest.denominator;
    let limit = limit + PROPORTIONALITY * limit.abs();
    let mut base = term.numerator / term.denominator;
    let demand = limit - base;
    let mut excess = 0.0;
    for entry in term.entries.iter() {
        let misfit = entry.numerator - limit * entry.denominator;
        if misfit.abs() > 2.0 * PROPORTIONALITY * limit.abs() * (entry.denominator + f64::EPSILON * term.denominator) {
            return None;
        }
        excess += misfit.max(0.0);
    }
    base += excess / term.denominator;
    (demand >= 0.0 && (base + demand).is_finite()).then_some((base, demand))
}
