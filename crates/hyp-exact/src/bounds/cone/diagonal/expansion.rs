//! A convex quadratic above the objective, which touches it at a fractional point `x̄`.
//!
//! Let `S ≥ S⁻ ≥ 0` on the node, `S̄ ≥ S⁻`, `δ = S − S̄` and `τ > 0`. Since `√S = √S̄ + δ/(2√S̄) − δ²/(2√S̄ (√S + √S̄)²)`, the
//! cone's inequality at `t = τ√S̄` gives
//!
//! ```text
//! N/D ≤ α − τS̄ − τS + τ²S̄ D + (wδ)²,    where w = √τ / (√S̄ + √S⁻).
//! ```
//!
//! The right side falls in `S` up to `S̄`, so a shortfall that is rounded down keeps it true even below `S⁻`.

use hyp_simd::{Buffer, add_scaled, dot};

use super::spectrum;
use crate::bounder::Bounder;
use crate::bounds::columns::Columns;
use crate::bounds::cone::shortfalls::Shortfalls;
use crate::linear::Majorant;
use crate::rounding::precision;

/// `τ`, `S̄` and the diagonal stay within this and its inverse, so that their products are normal numbers.
pub(super) const RANGE: f64 = 1e60;

/// Covers all that underflows.
const UNDERFLOW: f64 = 1e-150;

/// The `η` in `(y + e)² ≤ (1 + η) y² + (1 + 1/η) e²`, which parts `δ` from its rounding error `e`.
const PARTING: f64 = 1e-6;

/// The buffers hold one value per ratio.
#[derive(Default)]
pub(super) struct Expansion {
    /// `S⁻`.
    floors: Vec<f64>,
    /// `S̄`, and how far it was raised above the computed shortfall at the point.
    shortfalls: Buffer,
    raises: Buffer,
    denominators: Buffer,
    /// `τ`, `τ²S̄` and `w`.
    slopes: Buffer,
    rents: Buffer,
    pub weights: Buffer,
    /// The objective and its gradient at the point, nearly.
    pub value: f64,
    pub gradient: Vec<f64>,
}

impl Expansion {
    pub fn begin(&mut self, columns: &Columns, shortfalls: &mut Shortfalls, bounder: &Bounder<'_>) {
        self.floors.clear();
        self.floors.extend((0..columns.ratios).map(|ratio| shortfalls.floor(columns, bounder, ratio)));
        for buffer in [&mut self.raises, &mut self.slopes, &mut self.rents, &mut self.weights] {
            buffer.reset(columns.width, 0.0);
        }
    }

    /// Says whether the numbers are in range there.
    pub fn move_to(
        &mut self,
        columns: &Columns,
        shortfalls: &Shortfalls,
        bounder: &Bounder<'_>,
        point: &[f64],
    ) -> bool {
        let (width, free) = (columns.width, bounder.domain.free());
        let rows =
            |place: usize| (shortfalls.coefficients.row(place, width), columns.denominators.row(free[place], width));
        self.shortfalls.clone_from(&shortfalls.bases);
        self.denominators.clone_from(&shortfalls.reference.base_denominators);
        self.value = bounder.linear.constant;
        for (place, &share) in point.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            add_scaled(&mut self.shortfalls, share, rows(place).0);
            add_scaled(&mut self.denominators, share, rows(place).1);
            self.value += share * bounder.linear.gains[place];
        }
        for (ratio, &floor) in self.floors.iter().enumerate() {
            // `τ = 1/D` makes the quadratic touch the ratio at the point.
            let (slope, shortfall) =
                (1.0 / self.denominators[ratio], self.shortfalls[ratio].max(floor).max(1.0 / RANGE));
            if !(shortfall <= RANGE && (1.0 / RANGE..=RANGE).contains(&slope)) {
                return false;
            }
            self.raises[ratio] = shortfall - self.shortfalls[ratio];
            (self.shortfalls[ratio], self.slopes[ratio], self.rents[ratio]) =
                (shortfall, slope, slope * slope * shortfall);
            self.weights[ratio] = slope.sqrt() / (shortfall.sqrt() + floor.sqrt()) * (1.0 + precision(0));
            self.value += shortfalls.ceilings[ratio] - slope * shortfall;
        }
        let slope = |place: usize| dot(&self.rents, rows(place).1) - dot(&self.slopes, rows(place).0);
        self.gradient.clear();
        self.gradient.extend(bounder.linear.gains.iter().enumerate().map(|(place, gain)| gain + slope(place)));
        true
    }

    /// Puts the diagonal in place of the squares, once it is raised far enough to lie above them.
    pub fn majorant(
        &self,
        columns: &Columns,
        shortfalls: &Shortfalls,
        bounder: &Bounder<'_>,
        point: &[f64],
        diagonal: &[f64],
    ) -> Option<Majorant> {
        let (width, free, reference) = (columns.width, bounder.domain.free(), &shortfalls.reference);
        let (mut shortfall_sizes, mut denominator_sizes) = (vec![0.0; width], reference.denominator_sizes.to_vec());
        for (coefficients, &variable) in shortfalls.coefficients.chunks(width).zip(free) {
            for ratio in 0..columns.ratios {
                shortfall_sizes[ratio] += coefficients[ratio].abs();
                denominator_sizes[ratio] += columns.pair(variable, ratio).1.abs();
            }
        }
        let scales: Vec<f64> = diagonal.iter().map(|entry| entry.sqrt().recip()).collect();
        let scaled = |place: usize, ratio: usize| {
            shortfalls.coefficients[place * width + ratio] * (self.weights[ratio] * scales[place])
        };
        // The largest eigenvalue of `Σ q_i q_iᵀ/d_i` says by how much the diagonal must grow.
        let factor = spectrum::limit((free.len(), columns.ratios), scaled)? * (1.0 + PARTING + precision(0));
        let (mut constant, mut size, mut error) = (bounder.linear.constant, 0.0, bounder.linear.error + UNDERFLOW);
        for ratio in 0..columns.ratios {
            let (ceiling, base, shortfall) =
                (shortfalls.ceilings[ratio], shortfalls.bases[ratio], self.shortfalls[ratio]);
            let (slope, rent, reach) = (self.slopes[ratio], self.rents[ratio], base.abs() + shortfall_sizes[ratio]);
            constant += ceiling - slope * (shortfall + base) + rent * reference.base_denominators[ratio];
            size += ceiling.abs() + slope * (shortfall + reach) + rent * denominator_sizes[ratio];
            // `δ` is `Σ s_i (x_i − x̄_i)` but for the raise, the rounding of `S̄` and that of the scaled coefficients.
            let misfit = self.weights[ratio] * (self.raises[ratio] + precision(free.len()) * reach);
            error += 2.0 / PARTING * misfit * misfit;
        }
        let mut gains = self.gradient.clone();
        let mut squares = 0.0;
        for ((gain, &share), &entry) in gains.iter_mut().zip(point).zip(diagonal) {
            // For a binary `x`, `(x − x̄)² = (1 − 2x̄) x + x̄²`.
            *gain += factor * entry * (1.0 - 2.0 * share);
            squares += factor * entry * share * share;
            size += 2.0 * factor * entry;
        }
        error += precision(shortfalls.summands + 2 * width) * size;
        (constant + squares + error).is_finite().then_some(Majorant { constant: constant + squares, gains, error })
    }
}
