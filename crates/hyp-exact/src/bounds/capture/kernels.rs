//! The capture bound's loops over customers.

use hyp_simd::{Buffer, Lanes, kernel, offsets};

use super::market::Market;
use crate::domain::Domain;

const LARGEST_SHARE: f64 = 1.0 - 1e-9;

/// An opened site takes its pull from each tangent, but leaves it at least this share.
const KEPT_PULL: f64 = 0.15;

/// The share of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.7;

/// A share `u` moves in proportion to `(u + LIFT · reach)(MOBILITY_LIMIT − u)`: slowly near its ends, but never stuck.
const LIFT: f64 = 0.1;
const MOBILITY_LIMIT: f64 = 1.3;

/// Sites are scored in groups, which share the loads of the customers' data.
const GROUP: usize = 4;

/// The market that is left once the node's open sites have taken their part: it has the same form, with pulls and
/// demands divided by `1 + s`.
#[derive(Default)]
pub(super) struct Node {
    /// `1 + s`.
    totals: Buffer,
    /// `1 / (1 + s)`.
    dilutions: Buffer,
    demands: Buffer,
    /// `q φ(v)`: what each free site would capture alone. One row per site.
    alone: Buffer,
    shares: Buffer,
    best_shares: Buffer,
    direction: Buffer,
    moves: Buffer,
    /// The largest share that one free site would take.
    reaches: Buffer,
    /// `q u`, `q u²` and `q (1 − u)² / (1 + s)`.
    thresholds: Buffer,
    intercepts: Buffer,
    slopes: Buffer,
    support: Vec<(usize, f64)>,
}

impl Node {
    pub fn keep_shares(&mut self) {
        self.best_shares.copy_from_slice(&self.shares);
    }
}

kernel! {
    /// Returns the demand that the open sites capture.
    pub(super) fn prepare<'a>(
        simd,
        market: &'a Market,
        node: &'a mut Node,
        domain: &'a Domain,
        tangent_pulls: &'a [f64],
    ) -> f64 {
        let width = market.width;
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        for buffer in [
            &mut node.totals,
            &mut node.dilutions,
            &mut node.demands,
            &mut node.shares,
            &mut node.best_shares,
            &mut node.thresholds,
            &mut node.intercepts,
            &mut node.slopes,
        ] {
            buffer.set_length(width);
        }
        node.direction.reset(width, 0.0);
        node.moves.set_length(width);
        node.reaches.reset(width, 0.0);
        let mut captured = zero;
        for at in offsets(simd, width) {
            let mut open = zero;
            for &site in domain.ones() {
                open += Lanes::load(simd, &market.pulls, site * width + at);
            }
            // The open sites capture `qφ(s)`, and leave a demand of `q/(1 + s)`.
            let dilution = one / (one + open);
            let demand = Lanes::load(simd, &market.demands, at) * dilution;
            captured = demand.mul_add(open, captured);
            // The parent's tangent, less what the open sites have taken, as a share `u` of the market that is left.
            let pull = Lanes::load(simd, tangent_pulls, at);
            let pull = (pull - open).max(pull * Lanes::splat(simd, KEPT_PULL)).max(zero);
            (pull / (one + open + pull)).min(Lanes::splat(simd, LARGEST_SHARE)).store(&mut node.shares, at);
            (one + open).store(&mut node.totals, at);
            dilution.store(&mut node.dilutions, at);
            demand.store(&mut node.demands, at);
        }
        node.keep_shares();
        node.alone.set_length(width * domain.free().len());
        let (totals, demands, reaches) = (&node.totals[..width], &node.demands[..width], &mut node.reaches[..width]);
        for (place, &site) in domain.free().iter().enumerate() {
            let (pulls, alone) = (market.pulls.row(site, width), node.alone.row_mut(place, width));
            for at in offsets(simd, width) {
                let pull = Lanes::load(simd, pulls, at);
                let share = pull / (Lanes::load(simd, totals, at) + pull);
                (share * Lanes::load(simd, demands, at)).store(alone, at);
                share.max(Lanes::load(simd, reaches, at)).store(reaches, at);
            }
        }
        captured.sum()
    }
}

kernel! {
    /// Adds `Σ_j q_j ρ_ij` to each site's gain. Returns `Σ_j q_j u_j²` and the sum of what was added.
    pub(super) fn add_gains<'a>(
        simd,
        market: &'a Market,
        node: &'a mut Node,
        free: &'a [usize],
        gains: &'a mut [f64],
    ) -> (f64, f64) {
        let width = market.width;
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let mut intercept = zero;
        for at in offsets(simd, width) {
            let (share, demand) = (Lanes::load(simd, &node.shares, at), Lanes::load(simd, &node.demands, at));
            (demand * share).store(&mut node.thresholds, at);
            (demand * share * share).store(&mut node.intercepts, at);
            (demand * (one - share) * (one - share) * Lanes::load(simd, &node.dilutions, at))
                .store(&mut node.slopes, at);
            intercept += demand * share * share;
        }
        let (thresholds, intercepts, slopes) =
            (&node.thresholds[..width], &node.intercepts[..width], &node.slopes[..width]);
        let mut total = 0.0;
        for first in (0..free.len()).step_by(GROUP) {
            let places: [usize; GROUP] = std::array::from_fn(|member| (first + member).min(free.len() - 1));
            let rows = places.map(|place| (market.pulls.row(free[place], width), node.alone.row(place, width)));
            let mut sums = [zero; GROUP];
            for at in offsets(simd, width) {
                let (threshold, intercept) = (Lanes::load(simd, thresholds, at), Lanes::load(simd, intercepts, at));
                let slope = Lanes::load(simd, slopes, at);
                for (sum, (pulls, alone)) in sums.iter_mut().zip(rows) {
                    let alone = Lanes::load(simd, alone, at);
                    // `qρ`: a strong site earns what it would alone less the intercept, and a weak one its pull times the slope.
                    *sum += alone.if_above(threshold, alone - intercept, Lanes::load(simd, pulls, at) * slope);
                }
            }
            for (gain, sum) in gains[first..].iter_mut().zip(sums) {
                let sum = sum.sum();
                *gain += sum;
                total += sum;
            }
        }
        (intercept.sum(), total)
    }
}

kernel! {
    /// Updates the direction of descent from the bound's slope at `vertex`, and returns its squared length.
    /// The bound is convex in `u²`, with slope `q (1 − Σ x_i min(1, v_i (1 − u)/u))`.
    pub(super) fn turn<'a>(
        simd,
        market: &'a Market,
        node: &'a mut Node,
        free: &'a [usize],
        vertex: &'a [f64],
    ) -> f64 {
        let width = market.width;
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        node.support.clear();
        node.support.extend(vertex.iter().copied().enumerate().filter(|&(_, x)| x > 0.0));
        let mut squared_length = zero;
        for at in offsets(simd, width) {
            let share = Lanes::load(simd, &node.shares, at);
            let per_pull =
                (one - share) * Lanes::load(simd, &node.dilutions, at) / (share + Lanes::splat(simd, 1e-150));
            let mut pressure = zero;
            for &(place, x) in &node.support {
                let pull = Lanes::load(simd, &market.pulls, free[place] * width + at);
                pressure = (pull * per_pull).min(one).mul_add(Lanes::splat(simd, x), pressure);
            }
            // The slope in `u²` is 1 less the pressure, and is smoothed by momentum.
            let direction =
                Lanes::load(simd, &node.direction, at).mul_add(Lanes::splat(simd, MOMENTUM), one - pressure);
            direction.store(&mut node.direction, at);
            let base = Lanes::load(simd, &node.reaches, at).mul_add(Lanes::splat(simd, LIFT), share);
            let mobility = base * (Lanes::splat(simd, MOBILITY_LIMIT) - share);
            (mobility * direction).store(&mut node.moves, at);
            squared_length += Lanes::load(simd, &node.demands, at) * base * mobility * direction * direction;
        }
        2.0 * squared_length.sum()
    }
}

kernel! {
    pub(super) fn step<'a>(simd, node: &'a mut Node, length: f64) -> () {
        let zero = Lanes::splat(simd, 0.0);
        for at in offsets(simd, node.shares.len()) {
            let share = Lanes::load(simd, &node.shares, at);
            let moved = share - Lanes::splat(simd, length) * Lanes::load(simd, &node.moves, at);
            // Written as a choice, so that a NaN becomes zero.
            moved.if_above(zero, moved.min(Lanes::splat(simd, LARGEST_SHARE)), zero).store(&mut node.shares, at);
        }
    }
}

kernel! {
    /// Writes the total pull at each customer's best tangent.
    pub(super) fn remember<'a>(simd, node: &'a Node, tangent_pulls: &'a mut [f64]) -> () {
        let one = Lanes::splat(simd, 1.0);
        for at in offsets(simd, tangent_pulls.len()) {
            (Lanes::load(simd, &node.totals, at) / (one - Lanes::load(simd, &node.best_shares, at)) - one)
                .store(tangent_pulls, at);
        }
    }
}
