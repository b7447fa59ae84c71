//! A smaller problem whose objective is never below the market's, so that its bounds are the market's too.
//!
//! A customer yields `q·own + q (1 − own) φ(Σ v_i x_i)`, with the concave `φ(s) = s/(1 + s)`. Two steps can only raise the total.
//! Neighbours become one customer with their mean pulls, by Jensen's inequality. And a weak pull leaves its ratio for a linear
//! term, since `φ(s + v) ≤ φ(s) + φ(v)`. Larger groups lose more in the first step but can keep more pulls, so a sample decides.

use hyp_core::internal::Deadline;
use hyp_core::{Affine, ProblemError, Ratio};

use super::{Market, in_chunks};
use crate::logit::compact;

/// By default a market is condensed to `FEW_PULLS` if it is past both other sizes. With fewer sites, a proof is within reach.
const FEW_PULLS: usize = 10_000_000;
const MANY_PULLS: usize = 30_000_000;
const MANY_SITES: usize = 250;

/// Groups have up to this many customers, a power of two.
const LARGEST_GROUP: usize = 64;

/// The size of the groups is tried on so many of the largest, under so many evenly spread selections.
const SAMPLED_GROUPS: usize = 32;
const SAMPLED_SELECTIONS: usize = 8;

/// A weaker pull is not worth a coefficient.
const WEAKEST_PULL: f64 = 1e-7;

/// Covers the rounding of sums over ten million customers.
const RAISE: f64 = 1.0 + 1e-8;

/// When a [`Location`](super::Location)'s problem is a smaller one that overestimates the demand captured a little.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condensing {
    /// The problem holds every customer's pull from every site.
    #[default]
    Never,
    /// Past 250 sites and 30 million pulls, it holds 10 million.
    IfLarge,
    /// It holds at most about this many pulls.
    To(usize),
}

impl Condensing {
    /// The most pulls to keep, unless all are.
    pub(super) fn budget(self, customers: usize, sites: usize) -> Option<usize> {
        let pulls = customers.saturating_mul(sites);
        match self {
            Self::Never => None,
            Self::IfLarge => (sites > MANY_SITES && pulls > MANY_PULLS).then_some(FEW_PULLS),
            Self::To(budget) => (pulls > budget).then_some(budget),
        }
    }
}

/// Some customers as `constant + Σ gains_i x_i + Σ stake φ(Σ pulls_i x_i)`.
struct Condensate {
    constant: f64,
    gains: Vec<f64>,
    ratios: Vec<Ratio>,
}

/// The ratios of the smaller problem, in which about `open` sites will be open.
pub(super) fn ratios(
    market: &Market,
    budget: usize,
    open: usize,
    deadline: &Deadline,
) -> Result<Vec<Ratio>, ProblemError> {
    let mut order: Vec<usize> = (0..market.demand.len()).collect();
    let largest = market.sites.candidates.homes().map_or(1, |homes| {
        sort_by_neighbourhood(&mut order, homes);
        LARGEST_GROUP
    });
    let kept = |size: usize| budget / order.len().div_ceil(size);
    let blocks = order.chunks(LARGEST_GROUP);
    let sample: Vec<usize> = blocks.clone().step_by(blocks.len().div_ceil(SAMPLED_GROUPS)).flatten().copied().collect();
    let sizes = (0..=largest.ilog2()).map(|power| 1 << power);
    let values = sizes.map(|size| (Condensate::new(market, &sample, size, kept(size)).typical_value(open), size));
    let size = values.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(1, |best| best.1);

    let parts = in_chunks(&order, deadline, |customers| Condensate::new(market, customers, size, kept(size)))?;
    let (mut constant, mut gains, mut ratios) = (0.0, vec![0.0; market.sites.candidates.sites()], Vec::new());
    for part in parts {
        constant += part.constant;
        gains.iter_mut().zip(part.gains).for_each(|(gain, own)| *gain += own);
        ratios.extend(part.ratios);
    }
    ratios.push(Ratio::new(Affine::dense(constant, gains), Affine::from_constant(1.0)).with_weight(RAISE));
    Ok(ratios)
}

impl Condensate {
    /// Merges each run of `size` customers, and keeps at most so many of its pulls.
    fn new(market: &Market, customers: &[usize], size: usize, kept: usize) -> Self {
        let sites = market.sites.candidates.sites();
        let mut own = Self { constant: 0.0, gains: vec![0.0; sites], ratios: Vec::new() };
        let (mut pulls, mut ranked) = (vec![0.0; sites], Vec::new());
        for group in customers.chunks(size) {
            let stake = own.merge(market, group, &mut pulls);
            ranked.clone_from(&pulls);
            let first_left =
                (kept < sites).then(|| *ranked.select_nth_unstable_by(kept, |one, other| other.total_cmp(one)).1);
            let threshold = first_left.unwrap_or(0.0).max(WEAKEST_PULL);
            for (pull, gain) in pulls.iter_mut().zip(&mut own.gains).filter(|(pull, _)| **pull <= threshold) {
                *gain += stake * (*pull / (1.0 + *pull));
                *pull = 0.0;
            }
            let above = compact(0.0, &pulls);
            own.ratios.push(Ratio::new(above.clone(), above.with_constant(1.0)).with_weight(RAISE * stake));
        }
        own
    }

    /// Writes the group's mean pulls, and returns the demand that is at stake.
    fn merge(&mut self, market: &Market, group: &[usize], means: &mut [f64]) -> f64 {
        means.fill(0.0);
        let mut total = 0.0;
        for &customer in group {
            // The system's `exp` is about twice as fast as `libm`'s. Its last digit may vary, which `RAISE` covers.
            let (demand, (own, pulls)) = (market.demand[customer], market.sites.pulls(customer, f64::exp));
            let stake = demand * (1.0 - own).max(0.0);
            self.constant += demand * own;
            if stake > 0.0 {
                // A running mean cannot overflow.
                let (old, new) = (total / (total + stake), stake / (total + stake));
                means.iter_mut().zip(pulls).for_each(|(mean, pull)| *mean = old * *mean + new * pull);
                total += stake;
            }
        }
        total
    }

    fn typical_value(&self, open: usize) -> f64 {
        let stride = (self.gains.len() / open.max(1)).max(1);
        let value = |first: usize| {
            let selected = (first..self.gains.len()).step_by(stride);
            let captured = |ratio: &Ratio| {
                let pull: f64 = selected.clone().map(|site| ratio.denominator().coefficient(site)).sum();
                ratio.weight() * (pull / (1.0 + pull))
            };
            self.ratios.iter().map(captured).sum::<f64>() + selected.clone().map(|site| self.gains[site]).sum::<f64>()
        };
        (0..stride).step_by(stride.div_ceil(SAMPLED_SELECTIONS)).map(value).sum()
    }
}

/// Orders the customers as the leaves of a k-d tree, in which each aligned run of 2^k is one cell.
fn sort_by_neighbourhood(customers: &mut [usize], homes: &[[f64; 2]]) {
    if customers.len() <= 2 {
        return;
    }
    let extent = |axis: usize| {
        let values = customers.iter().map(|&customer| homes[customer][axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let (axis, middle) = (usize::from(extent(1) > extent(0)), customers.len().next_power_of_two() / 2);
    customers.select_nth_unstable_by(middle, |&one, &other| homes[one][axis].total_cmp(&homes[other][axis]));
    let (first, second) = customers.split_at_mut(middle);
    sort_by_neighbourhood(first, homes);
    sort_by_neighbourhood(second, homes);
}
