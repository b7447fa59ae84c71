//! A market in single precision, whose value is at least the market's own.

use hyp_simd::{Buffer, SINGLE_PADDING};

use crate::bounds::capture::market::Market;
use crate::rounding::{normalising_power, precision};

/// Raising a pull or a demand keeps a bound true. Within these limits nothing overflows, and little underflows.
const SMALLEST_PULL: f64 = 1e-9;
const SMALLEST_DEMAND: f64 = 1e-12;
/// A site with this pull leaves less than its reciprocal of a customer, so that is all that a larger one could add.
pub(super) const LARGEST_PULL: f32 = 1e8;

pub(super) struct Sketch {
    pub width: usize,
    /// In units of `scale`, which brings the largest near 1.
    pub demands: Buffer<f32>,
    pub scale: f64,
    pulls: Buffer<f32>,
    /// Rounded up. It covers the pulls that were cut off, and underflow.
    pub constant: f64,
    /// About how much the limits add to a value, per selected site.
    pub blur: f64,
}

impl Sketch {
    pub fn of(market: &Market) -> Self {
        let width = market.width.next_multiple_of(SINGLE_PADDING);
        let scale = 1.0 / normalising_power(market.demands.iter().copied().fold(0.0, f64::max));
        let raised = |value: f64, least: f64| (value.max(least) as f32).next_up();
        let (mut demands, mut pulls) = (Buffer::zeros(width), Buffer::zeros(width * market.sites()));
        demands
            .iter_mut()
            .zip(market.demands.iter())
            .for_each(|(new, old)| *new = raised(old / scale, SMALLEST_DEMAND));
        for (new, old) in pulls.chunks_exact_mut(width).zip(market.pulls.chunks_exact(market.width)) {
            new.iter_mut().zip(old).for_each(|(new, &old)| *new = raised(old, SMALLEST_PULL).min(LARGEST_PULL));
        }
        let total = scale * demands.iter().copied().map(f64::from).sum::<f64>();
        // Twice what is cut off leaves room for this sum's rounding, and for the kernels' underflow of 1e-38 a step.
        let cut_off = 2.0 * total / f64::from(LARGEST_PULL) + f64::MIN_POSITIVE;
        let constant = market.constant + cut_off + precision(0) * market.constant_size;
        Self { width, demands, scale, pulls, constant, blur: cut_off + total * SMALLEST_PULL }
    }

    #[inline(always)]
    pub fn pulls(&self, site: usize) -> &[f32] {
        self.pulls.row(site, self.width)
    }
}
