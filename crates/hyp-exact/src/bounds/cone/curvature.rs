//! The relaxation's second derivative along each free variable, at the reference point.

use hyp_simd::{Buffer, Lanes, kernel, offsets};

use super::shortfalls::Shortfalls;
use crate::bounds::columns::Columns;

#[derive(Default)]
pub(super) struct Curvatures {
    pub by_place: Vec<f64>,
    /// `2(α − r)` for each ratio.
    double_heights: Buffer,
    /// `1/(2(α − r)D²)` for each ratio: what a squared change of its shortfall is worth.
    pub weights: Buffer,
}

kernel! {
    pub(super) fn measure<'a>(
        simd,
        columns: &'a Columns,
        shortfalls: &'a Shortfalls,
        free: &'a [usize],
        own: &'a mut Curvatures,
    ) -> () {
        let (width, reference, zero) = (columns.width, &shortfalls.reference, Lanes::splat(simd, 0.0));
        own.double_heights.set_length(width);
        own.weights.set_length(width);
        for at in offsets(simd, width) {
            let height = Lanes::load(simd, &shortfalls.ceilings, at) - Lanes::load(simd, &reference.ratios, at);
            let denominator = Lanes::load(simd, &reference.denominators, at);
            let product = (height + height) * denominator * denominator;
            let weight = product.if_above(Lanes::splat(simd, 1e-200), Lanes::splat(simd, 1.0) / product, zero);
            (height + height).store(&mut own.double_heights, at);
            weight.store(&mut own.weights, at);
        }
        own.by_place.clear();
        for (place, &variable) in free.iter().enumerate() {
            let (changes, denominators) =
                (shortfalls.coefficients.row(place, width), columns.denominators.row(variable, width));
            let mut curvature = zero;
            for at in offsets(simd, width) {
                // Along one variable, `−S/D` curves by `(s − 2hb)² / (2hD²)`, where `h = α − r`.
                let b = Lanes::load(simd, denominators, at) - Lanes::load(simd, &reference.mean_denominators, at);
                let slope = Lanes::load(simd, changes, at) - Lanes::load(simd, &own.double_heights, at) * b;
                curvature = (slope * slope).mul_add(Lanes::load(simd, &own.weights, at), curvature);
            }
            own.by_place.push(curvature.sum());
        }
    }
}
