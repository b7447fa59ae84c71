//! Smaller markets that bound a large one.
//!
//! `φ` is concave, so customers with demands `q_j` capture at most what one customer would with demand `Σ q_j` and
//! their weighted mean pulls. That holds for any grouping, and is close for customers with similar pulls.

use hyp_core::Monitor;
use hyp_simd::{Buffer, PADDING};

use super::market::Market;
use crate::rounding::precision;

/// Each market merges this many neighbours of the next finer one.
const GROUP: usize = 8;

/// How many customers choose the site that a range of them is split by.
const SAMPLE: usize = 32;

/// What merging loses is measured with every so many sites open.
const SITE_STRIDE: usize = 6;

/// From the coarsest market, which has at most `largest` customers, to `market` itself, which is all if the monitor says stop.
pub(super) fn coarsenings(market: Market, largest: usize, monitor: &Monitor) -> Vec<Market> {
    let order = (market.customers > largest).then(|| similar_together(&market, monitor)).flatten();
    let Some(reordered) = order.and_then(|order| market.reordered(&order, monitor)) else { return vec![market] };
    let mut markets = vec![reordered];
    drop(market);
    while let Some(finer) = markets.last().filter(|finer| finer.customers > largest) {
        markets.push(merged(finer));
    }
    let open: Vec<usize> = (0..markets[0].sites()).step_by(SITE_STRIDE).collect();
    let value = markets[0].value(&open);
    markets[1..].iter_mut().for_each(|coarser| coarser.loss = coarser.value(&open) - value);
    markets.reverse();
    markets
}

/// The leaves of a k-d tree on the customers' shares, whose splits fall between groups at every level.
fn similar_together(market: &Market, monitor: &Monitor) -> Option<Vec<usize>> {
    let share = |site: usize, customer: usize| {
        let pull = market.pulls[site * market.width + customer];
        pull / (1.0 + pull)
    };
    let mut order: Vec<usize> = (0..market.customers).collect();
    let mut ranges = vec![&mut order[..]];
    while let Some(range) = ranges.pop() {
        if range.len() <= GROUP {
            continue;
        }
        monitor.should_stop().is_none().then_some(())?;
        let variance = |site: usize| {
            let sample = range.iter().step_by(range.len().div_ceil(SAMPLE)).map(|&customer| share(site, customer));
            let (count, sum, squares) =
                sample.fold((0.0, 0.0, 0.0), |(count, sum, squares), x| (count + 1.0, sum + x, squares + x * x));
            (squares - sum * sum / count, site)
        };
        let Some((_, site)) = (0..market.sites()).map(variance).max_by(|one, other| one.0.total_cmp(&other.0)) else {
            break;
        };
        let pulls = market.pulls.row(site, market.width);
        let unit = GROUP.pow((range.len() - 1).ilog(GROUP));
        let middle = range.len().div_ceil(unit) / 2 * unit;
        range.select_nth_unstable_by(middle, |&one, &other| pulls[one].total_cmp(&pulls[other]));
        let (lower, upper) = range.split_at_mut(middle);
        ranges.extend([lower, upper]);
    }
    Some(order)
}

/// Demands and pulls are rounded up.
fn merged(finer: &Market) -> Market {
    let customers = finer.customers.div_ceil(GROUP);
    let width = customers.next_multiple_of(PADDING);
    let raise = 1.0 + precision(2 * GROUP);
    let (mut demands, mut pulls) = (Buffer::zeros(width), Buffer::zeros(finer.sites() * width));
    let mut weights = Vec::with_capacity(finer.width);
    for (demand, group) in demands.iter_mut().zip(finer.demands.chunks(GROUP)) {
        let total: f64 = group.iter().sum();
        weights.extend(group.iter().map(|&own| if own > 0.0 { (raise * own / total).max(1e-150) } else { 0.0 }));
        *demand = raise * total;
    }
    for (means, row) in pulls.chunks_exact_mut(width).zip(finer.pulls.chunks_exact(finer.width)) {
        for ((mean, group), weights) in means.iter_mut().zip(row.chunks(GROUP)).zip(weights.chunks(GROUP)) {
            *mean = group.iter().zip(weights).map(|(pull, weight)| pull * weight).sum();
        }
    }
    Market { customers, width, demands, pulls, loss: 0.0, ..*finer }
}

impl Market {
    fn reordered(&self, order: &[usize], monitor: &Monitor) -> Option<Self> {
        let reordered = |rows: &Buffer| {
            let mut result = Buffer::zeros(rows.len());
            for (new, old) in result.chunks_exact_mut(self.width).zip(rows.chunks_exact(self.width)) {
                monitor.should_stop().is_none().then_some(())?;
                new.iter_mut().zip(order).for_each(|(new, &customer)| *new = old[customer]);
            }
            Some(result)
        };
        Some(Self { demands: reordered(&self.demands)?, pulls: reordered(&self.pulls)?, ..*self })
    }

    /// Gives each customer the multiplier of its group in the next coarser market.
    pub fn inherit(&self, coarser: &[f64]) -> Vec<f64> {
        (0..self.width).map(|customer| coarser[customer / GROUP]).collect()
    }
}
