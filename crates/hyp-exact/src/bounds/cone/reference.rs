//! The ratios at a node's reference point, and the ceilings `α` that suit them there.

use hyp_simd::{Buffer, Lanes, kernel, offsets};

use crate::bounder::Bounder;
use crate::bounds::columns::Columns;
use crate::domain::Domain;

/// A variable's indecision is `x(1 − x)`, plus this much for the least sure one, falling off with rank.
const LEAST_SURE_INDECISION: f64 = 0.3;
const RANK_OF_HALF_INDECISION: f64 = 4.0;

/// A ceiling moves only part of the way to its best value, because the point then moves in answer.
const HEIGHT_STEP: f64 = 0.4;

/// A nearly linear ratio would take an enormous ceiling, and drown in its rounding.
const MAX_HEIGHT: f64 = 1e3;

/// One entry per ratio, except for the indecisions.
#[derive(Default)]
pub(super) struct Reference {
    /// `N` and `D` with no free variable selected, and the magnitudes that went into them.
    pub base_numerators: Buffer,
    pub base_denominators: Buffer,
    pub numerator_sizes: Buffer,
    pub denominator_sizes: Buffer,
    /// `N/D` and `D` at the point.
    pub ratios: Buffer,
    pub denominators: Buffer,
    /// The coefficients of a typical undecided variable if the node fixes the count, and otherwise zero.
    pub mean_numerators: Buffer,
    pub mean_denominators: Buffer,
    /// How undecided each free variable is. They sum to 1.
    pub indecisions: Vec<f64>,
}

impl Reference {
    /// Moves the reference to `point`, and each ceiling's height above its ratio towards the best one.
    pub fn place(
        &mut self,
        columns: &Columns,
        bounder: &Bounder<'_>,
        point: &[f64],
        order: &[usize],
        heights: &mut [f64],
    ) {
        for buffer in [
            &mut self.base_numerators,
            &mut self.base_denominators,
            &mut self.numerator_sizes,
            &mut self.denominator_sizes,
            &mut self.ratios,
            &mut self.denominators,
            &mut self.mean_numerators,
            &mut self.mean_denominators,
        ] {
            buffer.reset(columns.width, 0.0);
        }
        self.indecisions.resize(point.len(), 0.0);
        for (rank, &place) in order.iter().enumerate() {
            self.indecisions[place] = point[place] * (1.0 - point[place])
                + LEAST_SURE_INDECISION / (1.0 + rank as f64 / RANK_OF_HALF_INDECISION);
        }
        let total: f64 = self.indecisions.iter().sum();
        self.indecisions.iter_mut().for_each(|indecision| *indecision /= total);
        add_up(columns, self, bounder.domain, point);
        if bounder.polytope.fewest == bounder.polytope.most {
            average(columns, self, bounder.domain.free());
        }
        adjust_heights(columns, self, bounder.domain.free(), heights);
    }
}

kernel! {
    fn add_up<'a>(simd, columns: &'a Columns, own: &'a mut Reference, domain: &'a Domain, point: &'a [f64]) -> () {
        let zero = Lanes::splat(simd, 0.0);
        for at in offsets(simd, columns.width) {
            let (mut numerator, mut denominator, mut numerator_size, mut denominator_size) = (zero, zero, zero, zero);
            for &variable in domain.ones().iter().chain([&columns.constants]) {
                let (a, b) = columns.load(simd, variable, at);
                (numerator, denominator) = (numerator + a, denominator + b);
                (numerator_size, denominator_size) = (numerator_size + a.abs(), denominator_size + b.abs());
            }
            numerator.store(&mut own.base_numerators, at);
            denominator.store(&mut own.base_denominators, at);
            numerator_size.store(&mut own.numerator_sizes, at);
            denominator_size.store(&mut own.denominator_sizes, at);
            for (&variable, &x) in domain.free().iter().zip(point) {
                let ((a, b), x) = (columns.load(simd, variable, at), Lanes::splat(simd, x));
                (numerator, denominator) = (a.mul_add(x, numerator), b.mul_add(x, denominator));
            }
            denominator.if_above(zero, numerator / denominator, zero).store(&mut own.ratios, at);
            denominator.if_above(zero, denominator, Lanes::splat(simd, 1.0)).store(&mut own.denominators, at);
        }
    }
}

kernel! {
    fn average<'a>(simd, columns: &'a Columns, own: &'a mut Reference, free: &'a [usize]) -> () {
        for at in offsets(simd, columns.width) {
            let (mut numerator, mut denominator) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 0.0));
            for (&variable, &indecision) in free.iter().zip(&own.indecisions) {
                let ((a, b), indecision) = (columns.load(simd, variable, at), Lanes::splat(simd, indecision));
                (numerator, denominator) = (a.mul_add(indecision, numerator), b.mul_add(indecision, denominator));
            }
            numerator.store(&mut own.mean_numerators, at);
            denominator.store(&mut own.mean_denominators, at);
        }
    }
}

kernel! {
    /// With `e = a − rb` and the height `h = α − r`, the undecided variables lose about `(Σ|hb − e|)²/h` to the square
    /// root's curvature. That is least near `h = Σ|e|/Σ|b|`.
    fn adjust_heights<'a>(
        simd,
        columns: &'a Columns,
        own: &'a Reference,
        free: &'a [usize],
        heights: &'a mut [f64],
    ) -> () {
        let zero = Lanes::splat(simd, 0.0);
        for at in offsets(simd, columns.width) {
            let ratio = Lanes::load(simd, &own.ratios, at);
            let mean_a = Lanes::load(simd, &own.mean_numerators, at);
            let mean_b = Lanes::load(simd, &own.mean_denominators, at);
            let (mut misfit, mut spread, mut reach) = (zero, Lanes::splat(simd, 1e-280), zero);
            for (&variable, &indecision) in free.iter().zip(&own.indecisions) {
                let ((a, b), indecision) = (columns.load(simd, variable, at), Lanes::splat(simd, indecision));
                let (e, b) = ((a - mean_a - ratio * (b - mean_b)).abs(), (b - mean_b).abs());
                (misfit, spread, reach) = (indecision.mul_add(e, misfit), indecision.mul_add(b, spread), reach + e);
            }
            let limit = Lanes::splat(simd, MAX_HEIGHT) * reach / Lanes::load(simd, &own.denominators, at);
            let (best, last) = ((misfit / spread).min(limit), Lanes::load(simd, heights, at));
            last.if_above(zero, last + Lanes::splat(simd, HEIGHT_STEP) * (best - last), best).store(heights, at);
        }
    }
}
