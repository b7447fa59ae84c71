//! The lifted tangents in single precision: their place for a point, their gains and the curvature between them.
//!
//! A customer with demand `q` has `B = 1 + s` from the open sites, and its tangent at the further pull `T`. With
//! `R = 1/(B + T)`, the bound of the parent module reads
//!
//! ```text
//! q s/B + q (TR)²/B + Σ_i x_i (qR² min(v_i, T) + qR (v_i − T)⁺/(B + v_i)).
//! ```
//!
//! Its slope in `T` is `2qR³ (T − Σ x_i min(v_i, T))`. Where that is zero, the least bound's second derivative in `x` is
//! `−2qR³ a aᵀ/(1 − X)`, with `a_i = min(v_i, T)` and `X` the sum of the `x_i` with `v_i > T`.

use hyp_simd::{Buffer, Singles, kernel};

use super::sketch::{LARGEST_PULL, Sketch};

/// A tangent is held to its last place as if by a site with this share. That keeps the curvature finite where `X` is 1.
const INERTIA: f32 = 0.03;

/// An opened site takes its pull from each tangent, but leaves it at least this share.
const KEPT_PULL: f32 = 0.15;
const LOWEST_TANGENT: f32 = 1e-6;

/// Sums go on in double precision after this many vectors.
const RUN: usize = 64;

/// Sites are taken in groups, which share the loads of the customers' data.
const GROUP: usize = 4;
const NARROW_GROUP: usize = 3;

/// Added to each `a_i`, so that their products are not slow subnormal numbers.
const TRACE: f32 = 1e-15;

#[derive(Default)]
pub(super) struct Tangents {
    /// `s`, and `B`.
    open: Buffer<f32>,
    bases: Buffer<f32>,
    /// `T`, and where it was last anchored.
    places: Buffer<f32>,
    anchors: Buffer<f32>,
    /// `Σ x_i min(v_i, T)` and `X`.
    pressures: Buffer<f32>,
    strong_shares: Buffer<f32>,
    /// `qR²`, `qR`, and the root of the curvature's factor.
    slopes: Buffer<f32>,
    lifts: Buffer<f32>,
    bends: Buffer<f32>,
    /// `a` times the bend, one row per site.
    columns: Buffer<f32>,
}

/// What rounding can have taken from the bound, as a share of it, with so many sites open.
///
/// Every term is positive, and `v − T` is a difference of exact numbers. `s` and `B` go through one rounding per open
/// site. Replacing `B` by `B(1 + δ)` changes the function that is bounded, `w/(B(B + w))`, by a factor within
/// `(1 + δ)^±2`. A term takes at most 12 more roundings, and its sum [`RUN`] and one per lane. Each is at most `ε/2`,
/// and the rest of this margin covers their products and the sums in double precision.
pub(super) fn margin(open_sites: usize) -> f64 {
    let first_order = (2 * open_sites + RUN / 2 + 24) as f64 * f64::from(f32::EPSILON);
    first_order.exp_m1()
}

impl Tangents {
    pub fn is_placed(&self) -> bool {
        !self.places.is_empty()
    }

    /// Starts each tangent at this total pull.
    pub fn place(&mut self, sketch: &Sketch, pulls: &[f64]) {
        self.open.reset(sketch.width, 0.0);
        self.places.reset(sketch.width, 0.0);
        self.places.iter_mut().zip(pulls).for_each(|(place, &pull)| *place = (pull as f32).min(LARGEST_PULL));
    }

    /// Each tangent's total pull.
    pub fn pulls(&self) -> impl Iterator<Item = f64> {
        self.open.iter().zip(self.places.iter()).map(|(open, place)| f64::from(open + place))
    }

    pub fn anchor(&mut self) {
        self.anchors.copy_from_slice(&self.places);
    }
}

/// The indices of a group that begins at `first`. The last is repeated where there are too few.
#[inline(always)]
fn members<const SIZE: usize>(first: usize, count: usize) -> [usize; SIZE] {
    std::array::from_fn(|member| (first + member).min(count - 1))
}

kernel! {
    /// Moves to a node with these open sites, and keeps the tangents' total pulls. Returns what the sites capture.
    pub(super) fn open<'a>(simd, sketch: &'a Sketch, own: &'a mut Tangents, sites: &'a [usize]) -> f64 {
        let (width, count) = (sketch.width, Singles::<S>::COUNT);
        let Tangents { open, bases, places, anchors, pressures, strong_shares, slopes, lifts, bends, .. } = own;
        for buffer in [&mut *bases, anchors, pressures, strong_shares, slopes, lifts, bends] {
            buffer.set_length(width);
        }
        places.iter_mut().zip(open.iter_mut()).for_each(|(place, open)| *place += std::mem::take(open));
        for &site in sites {
            open.iter_mut().zip(sketch.pulls(site)).for_each(|(open, pull)| *open += pull);
        }
        let mut captured = 0.0;
        for at in (0..width).step_by(count) {
            let (open, total) = (Singles::load(simd, open, at), Singles::load(simd, places, at));
            let base = Singles::splat(simd, 1.0) + open;
            base.store(bases, at);
            (total - open).max(total * Singles::splat(simd, KEPT_PULL)).store(places, at);
            captured += f64::from((Singles::load(simd, &sketch.demands, at) * (open / base)).sum());
        }
        own.anchor();
        captured * sketch.scale
    }
}

kernel! {
    /// One Newton step of each tangent towards its best place for the sites' shares. Returns `Σ q (TR)²/B`.
    pub(super) fn settle<'a>(simd, sketch: &'a Sketch, own: &'a mut Tangents, shares: &'a [(usize, f32)]) -> f64 {
        let count = Singles::<S>::COUNT;
        let (vectors, zero) = (sketch.width / count, Singles::splat(simd, 0.0));
        own.pressures.fill(0.0);
        own.strong_shares.fill(0.0);
        let (pressures, strong_shares) = (&mut own.pressures[..], &mut own.strong_shares[..]);
        let places = Singles::view(simd, &own.places, vectors);
        for first in (0..shares.len()).step_by(GROUP) {
            let (mut rows, mut weights) = ([places; GROUP], [zero; GROUP]);
            for (member, &(site, share)) in shares[first..].iter().take(GROUP).enumerate() {
                (rows[member], weights[member]) = (Singles::view(simd, sketch.pulls(site), vectors), Singles::splat(simd, share));
            }
            for index in 0..vectors {
                let (place, at) = (places(index), index * count);
                let (mut pressure, mut strong) = (Singles::load(simd, pressures, at), Singles::load(simd, strong_shares, at));
                for member in 0..GROUP {
                    let pull = rows[member](index);
                    pressure = pull.min(place).mul_add(weights[member], pressure);
                    strong += pull.if_above(place, weights[member], zero);
                }
                pressure.store(pressures, at);
                strong.store(strong_shares, at);
            }
        }
        let (one, inertia) = (Singles::splat(simd, 1.0), Singles::splat(simd, INERTIA));
        let mut intercept = 0.0;
        for at in (0..sketch.width).step_by(count) {
            let (place, base) = (Singles::load(simd, &own.places, at), Singles::load(simd, &own.bases, at));
            let excess = Singles::load(simd, pressures, at) - place + inertia * (Singles::load(simd, &own.anchors, at) - place);
            let stiffness = (one - Singles::load(simd, strong_shares, at)).max(zero) + inertia;
            // Written as a choice, so that a NaN becomes the lowest.
            let (moved, lowest) = (place + excess / stiffness, Singles::splat(simd, LOWEST_TANGENT));
            let place = moved.if_above(lowest, moved.min(Singles::splat(simd, LARGEST_PULL)), lowest);
            let (demand, reciprocal) = (Singles::load(simd, &sketch.demands, at), one / (base + place));
            let slope = demand * reciprocal * reciprocal;
            place.store(&mut own.places, at);
            slope.store(&mut own.slopes, at);
            (demand * reciprocal).store(&mut own.lifts, at);
            ((slope + slope) * reciprocal / stiffness).sqrt().store(&mut own.bends, at);
            let share = place * reciprocal;
            intercept += f64::from((demand * share * share / base).sum());
        }
        intercept * sketch.scale
    }
}

kernel! {
    /// Appends each site's gain.
    pub(super) fn score<'a>(simd, sketch: &'a Sketch, own: &'a Tangents, sites: &'a [usize], gains: &'a mut Vec<f64>) -> () {
        let vectors = sketch.width / Singles::<S>::COUNT;
        let (places, bases) = (Singles::view(simd, &own.places, vectors), Singles::view(simd, &own.bases, vectors));
        let (slopes, lifts) = (Singles::view(simd, &own.slopes, vectors), Singles::view(simd, &own.lifts, vectors));
        for first in (0..sites.len()).step_by(GROUP) {
            let mut rows = [places; GROUP];
            for (row, member) in rows.iter_mut().zip(members::<GROUP>(first, sites.len())) {
                *row = Singles::view(simd, sketch.pulls(sites[member]), vectors);
            }
            let mut totals = [0.0; GROUP];
            for start in (0..vectors).step_by(RUN) {
                let mut sums = [Singles::splat(simd, 0.0); GROUP];
                for index in start..vectors.min(start + RUN) {
                    let (place, base, slope, lift) = (places(index), bases(index), slopes(index), lifts(index));
                    for member in 0..GROUP {
                        let pull = rows[member](index);
                        let weak = pull.min(place);
                        sums[member] += ((pull - weak) / (base + pull)).mul_add(lift, weak * slope);
                    }
                }
                for member in 0..GROUP {
                    totals[member] += f64::from(sums[member].sum());
                }
            }
            gains.extend(totals.iter().take(sites.len() - first).map(|total| total * sketch.scale));
        }
    }
}

kernel! {
    /// Writes the curvature between the sites, in units of the sketch's scale, to a matrix with rows `stride` apart.
    pub(super) fn measure_curvature<'a>(
        simd,
        sketch: &'a Sketch,
        own: &'a mut Tangents,
        sites: &'a [usize],
        matrix: &'a mut [f64],
        stride: usize,
    ) -> () {
        let (width, count) = (sketch.width, Singles::<S>::COUNT);
        let vectors = width / count;
        own.columns.set_length(sites.len() * width);
        let (places, bends) = (Singles::view(simd, &own.places, vectors), Singles::view(simd, &own.bends, vectors));
        for (&site, column) in sites.iter().zip(own.columns.chunks_exact_mut(width)) {
            let pulls = Singles::view(simd, sketch.pulls(site), vectors);
            for index in 0..vectors {
                pulls(index).min(places(index)).mul_add(bends(index), Singles::splat(simd, TRACE)).store(column, index * count);
            }
        }
        for first in (0..sites.len()).step_by(GROUP) {
            let (wide, mut wide_rows) = (members::<GROUP>(first, sites.len()), [places; GROUP]);
            for member in 0..GROUP {
                wide_rows[member] = Singles::view(simd, own.columns.row(wide[member], width), vectors);
            }
            for second in (first..sites.len()).step_by(NARROW_GROUP) {
                let (narrow, mut narrow_rows) = (members::<NARROW_GROUP>(second, sites.len()), [places; NARROW_GROUP]);
                for member in 0..NARROW_GROUP {
                    narrow_rows[member] = Singles::view(simd, own.columns.row(narrow[member], width), vectors);
                }
                let mut sums = [[Singles::splat(simd, 0.0); NARROW_GROUP]; GROUP];
                for index in 0..vectors {
                    let others = [narrow_rows[0](index), narrow_rows[1](index), narrow_rows[2](index)];
                    for one in 0..GROUP {
                        let entry = wide_rows[one](index);
                        for other in 0..NARROW_GROUP {
                            sums[one][other] = entry.mul_add(others[other], sums[one][other]);
                        }
                    }
                }
                for one in 0..GROUP {
                    for other in 0..NARROW_GROUP {
                        let sum = f64::from(sums[one][other].sum());
                        (matrix[wide[one] * stride + narrow[other]], matrix[narrow[other] * stride + wide[one]]) = (sum, sum);
                    }
                }
            }
        }
    }
}
