//! One linear majorant from the cone and Edmonds' greedy rule.
//!
//! Start at the rounded point and flip the variables in order. The flips that raise a shortfall form one chain and
//! those that lower it another, and each flip is charged the change of `√S` along its chain. By concavity, any set of
//! flips changes `√S` by no less than the sum of their charges.

use hyp_simd::{Buffer, Lanes, Simd, kernel, offsets};

use super::roots::Roots;
use super::shortfalls::Shortfalls;
use crate::bounds::columns::Columns;
use crate::linear::Majorant;
use crate::rounding::precision;

#[derive(Default)]
pub(super) struct Chain {
    /// One vector of partial gains per free variable.
    partial_gains: Buffer,
    /// How far the last cut was above each ratio at its point.
    pub losses: Buffer,
}

/// The ends of both chains for one vector of ratios.
#[derive(Clone, Copy)]
struct Ends<S: Simd> {
    zero: Lanes<S>,
    knee: Lanes<S>,
    steep_slope: Lanes<S>,
    cap: Lanes<S>,
    flat_slope: Lanes<S>,
    high: Lanes<S>,
    low: Lanes<S>,
    high_root: Lanes<S>,
    low_root: Lanes<S>,
}

impl<S: Simd> Ends<S> {
    #[inline(always)]
    fn new(simd: S, shortfall: Lanes<S>, roots: &Roots, at: usize) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        let ends = Self {
            zero,
            knee: Lanes::load(simd, &roots.knees, at),
            cap: Lanes::load(simd, &roots.caps, at),
            steep_slope: Lanes::load(simd, &roots.steep_slopes, at),
            flat_slope: Lanes::load(simd, &roots.flat_slopes, at),
            high: shortfall,
            low: shortfall,
            high_root: zero,
            low_root: zero,
        };
        let root = ends.root(shortfall);
        Self { high_root: root, low_root: root, ..ends }
    }

    #[inline(always)]
    fn root(&self, shortfall: Lanes<S>) -> Lanes<S> {
        // `√S` between the knee and the cap, and a straight line beyond each, which keeps it concave.
        let above_knee = shortfall.max(self.knee);
        let inside = above_knee.min(self.cap);
        (above_knee - inside)
            .mul_add(self.flat_slope, (shortfall - above_knee).mul_add(self.steep_slope, inside.sqrt()))
    }

    /// Extends the chain that `change` belongs to, and returns its charge.
    #[inline(always)]
    fn extend(&mut self, change: Lanes<S>) -> Lanes<S> {
        self.high += change.max(self.zero);
        self.low += change.min(self.zero);
        let root = self.root(change.if_above(self.zero, self.high, self.low));
        let charge = root - change.if_above(self.zero, self.high_root, self.low_root);
        self.high_root = change.if_above(self.zero, root, self.high_root);
        self.low_root = change.if_above(self.zero, self.low_root, root);
        charge
    }
}

kernel! {
    /// Adds the majorant that touches the relaxation at `point`. The fractional variables must lead the `order`.
    pub(super) fn add_cut<'a>(
        simd,
        columns: &'a Columns,
        shortfalls: &'a Shortfalls,
        chain: &'a mut Chain,
        free: &'a [usize],
        point: &'a [f64],
        order: &'a [usize],
        cut: &'a mut Majorant,
    ) -> () {
        let (width, count) = (columns.width, Lanes::<S>::COUNT);
        let (zero, two) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 2.0));
        let (coefficients, denominators) = (&shortfalls.coefficients[..], &columns.denominators[..]);
        chain.partial_gains.reset(free.len() * count, 0.0);
        chain.losses.set_length(width);
        let partial_gains = &mut chain.partial_gains[..];
        let fractional = order.iter().take_while(|&&place| point[place] > 0.0 && point[place] < 1.0).count();
        let (mut constant, mut size) = (zero, zero);
        for at in offsets(simd, width) {
            // `S` and `D` at the rounded point, where both chains start.
            let mut shortfall = Lanes::load(simd, &shortfalls.bases, at);
            let mut denominator = Lanes::load(simd, &shortfalls.reference.base_denominators, at);
            let (mut shortfall_size, mut denominator_size) =
                (shortfall.abs(), Lanes::load(simd, &shortfalls.reference.denominator_sizes, at));
            for (place, &x) in point.iter().enumerate() {
                if x > 0.5 {
                    let change = Lanes::load(simd, coefficients, place * width + at);
                    (shortfall, shortfall_size) = (shortfall + change, shortfall_size + change.abs());
                    denominator += Lanes::load(simd, denominators, free[place] * width + at);
                }
            }
            let start = Ends::new(simd, shortfall, &shortfalls.roots, at);
            let steep_slope = start.steep_slope;

            // The best `t` is `√S/D` at the point itself.
            let (mut ends, mut root_at_point, mut denominator_at_point) = (start, start.high_root, denominator);
            for &place in &order[..fractional] {
                let (sign, distance) =
                    if point[place] > 0.5 { (-1.0, 1.0 - point[place]) } else { (1.0, point[place]) };
                let rise = Lanes::splat(simd, sign) * Lanes::load(simd, coefficients, place * width + at);
                let charge = ends.extend(rise);
                shortfall = rise.mul_add(Lanes::splat(simd, distance), shortfall);
                root_at_point = charge.mul_add(Lanes::splat(simd, distance), root_at_point);
                let change = Lanes::load(simd, denominators, free[place] * width + at);
                denominator_at_point = change.mul_add(Lanes::splat(simd, sign * distance), denominator_at_point);
            }
            let tangent = root_at_point.min(denominator_at_point).min(steep_slope).if_above(
                zero,
                root_at_point / denominator_at_point,
                zero,
            );
            // What the cut lies above the ratio at the point: `S/D` less the `t√S` that stands for it.
            (shortfall / denominator_at_point - tangent * root_at_point).store(&mut chain.losses, at);
            let (per_root, per_denominator) = (zero - two * tangent, tangent * tangent);

            // Each variable gains `t²b − 2t · charge`.
            ends = start;
            for &place in order {
                let sign = Lanes::splat(simd, if point[place] > 0.5 { -1.0 } else { 1.0 });
                let charge = sign * ends.extend(sign * Lanes::load(simd, coefficients, place * width + at));
                let change = Lanes::load(simd, denominators, free[place] * width + at);
                let gain = per_denominator.mul_add(change, Lanes::load(simd, partial_gains, place * count));
                per_root.mul_add(charge, gain).store(partial_gains, place * count);
                denominator_size += change.abs();
            }
            // `α − 2t√S + t²D` at the rounded point, and the size of all that went into it.
            let ceiling = Lanes::load(simd, &shortfalls.ceilings, at);
            constant += ceiling + per_root * start.high_root + per_denominator * denominator;
            let root_size = ends.high_root.abs()
                + ends.low_root.abs()
                + start.knee.sqrt()
                + steep_slope * (shortfall_size + start.knee);
            size += ceiling.abs() + two * two * tangent * root_size + per_denominator * denominator_size;
        }
        cut.constant += constant.sum();
        // The charges count from the rounded point, so those of its selected variables leave the constant.
        for (place, (gain, &x)) in cut.gains.iter_mut().zip(point).enumerate() {
            let own = Lanes::load(simd, partial_gains, place * count).sum();
            *gain += own;
            cut.constant -= if x > 0.5 { own } else { 0.0 };
        }
        cut.error += precision(shortfalls.summands + width) * size.sum();
    }
}
