//! The ratios at a node, and the steps of their levels.

use hyp_simd::{Buffer, Lanes, Simd};

use super::cell::Ratios;
use crate::rounding::Sum;

/// Levels stay within this and its inverse, clear of overflow and underflow.
const LARGEST_LEVEL: f64 = 1e100;

/// A level starts at this share of its ratio's reach.
const FIRST_LEVEL: f64 = 0.5;

/// A level moves in proportion to itself plus this share of the reach, so that it is never stuck at zero.
const LIFT: f64 = 0.01;

/// The same for subgradient steps, and the share of the last direction that the next one keeps.
const DESCENT_LIFT: f64 = 0.1;
const MOMENTUM: f64 = 0.7;

/// One value per ratio in each buffer.
#[derive(Default)]
pub(crate) struct Node {
    /// The sum of the ratios' values `c`, and of what they were made from.
    pub value: Sum,
    pub value_size: f64,
    values: Buffer,
    denominators: Buffer,
    inverses: Buffer,
    levels: Buffer,
    /// The most that one product earns.
    pub reaches: Buffer,
    /// How fast the selected products' gains fall as the level rises.
    pub pressures: Buffer,
    direction: Buffer,
}

impl Node {
    pub fn reset(&mut self, width: usize) {
        let Self { values, denominators, inverses, levels, reaches, pressures, direction, .. } = self;
        for buffer in [values, denominators, inverses, levels, reaches, pressures, direction] {
            buffer.reset(width, 0.0);
        }
        (self.value, self.value_size) = (Sum::default(), 0.0);
    }

    /// Folds a ratio's constants and the fixed products together, from their numerators and denominators.
    pub fn fold(&mut self, ratio: usize, pairs: impl Iterator<Item = (f64, f64)>) {
        let (numerator, denominator, size) =
            pairs.fold((0.0, 0.0, 0.0), |sums, (above, below)| (sums.0 + above, sums.1 + below, sums.2 + above.abs()));
        (self.values[ratio], self.denominators[ratio]) = (numerator / denominator, denominator);
        self.inverses[ratio] = 1.0 / denominator;
        self.value.add(numerator / denominator);
        self.value_size += size / denominator;
    }

    #[inline(always)]
    pub(super) fn ratios<S: Simd>(&self, simd: S, at: usize) -> Ratios<S> {
        Ratios {
            simd,
            value: Lanes::load(simd, &self.values, at),
            level: Lanes::load(simd, &self.levels, at),
            denominator: Lanes::load(simd, &self.denominators, at),
            inverse: Lanes::load(simd, &self.inverses, at),
        }
    }

    /// Takes the levels from each ratio's `c + γ`, or from the reaches if there are none.
    pub fn resume(&mut self, heights: &[f64]) {
        for (ratio, level) in self.levels.iter_mut().enumerate() {
            *level = limit(
                heights.get(ratio).map_or(FIRST_LEVEL * self.reaches[ratio], |height| height - self.values[ratio]),
            );
        }
    }

    pub fn remember(&self, heights: &mut Vec<f64>) {
        heights.clear();
        heights.extend(self.values.iter().zip(&*self.levels).map(|(value, level)| value + level));
    }

    pub fn total_level(&self) -> f64 {
        self.levels.iter().sum()
    }

    /// Turns the direction towards the subgradient that the pressures give, and returns its squared length.
    pub fn turn(&mut self) -> f64 {
        let mut squared_length = 0.0;
        for (ratio, direction) in self.direction.iter_mut().enumerate() {
            let (level, turned) = (self.levels[ratio], MOMENTUM * *direction + 1.0 - self.pressures[ratio]);
            // A level at its floor cannot fall.
            *direction = if level > 1.0 / LARGEST_LEVEL { turned } else { turned.min(0.0) };
            squared_length += *direction * *direction * (level + DESCENT_LIFT * self.reaches[ratio]);
        }
        squared_length
    }

    pub fn descend(&mut self, length: f64) {
        for ((level, direction), reach) in self.levels.iter_mut().zip(&*self.direction).zip(&*self.reaches) {
            *level = limit(*level - length * direction * (*level + DESCENT_LIFT * reach));
        }
    }

    /// The bound falls with a level whose pressure is above 1.
    pub fn respond(&mut self, pace: f64) {
        for ((level, pressure), reach) in self.levels.iter_mut().zip(&*self.pressures).zip(&*self.reaches) {
            *level = limit(*level + (pace * (pressure - 1.0)).clamp(-0.5, 1.0) * (*level + LIFT * reach));
        }
    }
}

fn limit(level: f64) -> f64 {
    if level > 1.0 / LARGEST_LEVEL { level.min(LARGEST_LEVEL) } else { 1.0 / LARGEST_LEVEL }
}
