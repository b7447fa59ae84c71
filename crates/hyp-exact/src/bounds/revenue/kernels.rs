//! The revenue bound's loops over ratios. They take `a` and `v` as they are, and divide by the node's denominator last.

use pulp::Simd;

use crate::bounds::columns::Columns;
use crate::domain::Domain;
use crate::simd::{Buffer, Lanes, kernel, offsets};

/// Levels stay within this and its inverse, clear of overflow and underflow.
const LARGEST_LEVEL: f64 = 1e100;

/// Raises a product or sum of a few floats above its exact value.
const RAISE: f64 = 1.0 + 8.0 * f64::EPSILON;

/// A level starts at this share of its ratio's reach: the most that one product earns there.
const FIRST_LEVEL: f64 = 0.5;

/// A level moves in proportion to itself plus this share of the reach, so that it is never stuck at zero.
const LIFT: f64 = 0.1;

/// The share of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.7;

/// One value per ratio in each buffer.
#[derive(Default)]
pub(super) struct Node {
    /// The sum of the ratios' values `c`, and of what they were made from.
    pub value: f64,
    pub value_size: f64,
    values: Buffer,
    denominators: Buffer,
    inverses: Buffer,
    levels: Buffer,
    reaches: Buffer,
    direction: Buffer,
    moves: Buffer,
}

impl Node {
    pub fn total_level(&self) -> f64 {
        self.levels.iter().sum()
    }

    pub fn remember(&self, heights: &mut Vec<f64>) {
        heights.clear();
        heights.extend(self.values.iter().zip(&*self.levels).map(|(value, level)| value + level));
    }

    pub fn step(&mut self, length: f64) {
        self.levels.iter_mut().zip(&*self.moves).for_each(|(level, change)| *level = limit(*level - length * change));
    }
}

fn limit(level: f64) -> f64 {
    if level > 1.0 / LARGEST_LEVEL { level.min(LARGEST_LEVEL) } else { 1.0 / LARGEST_LEVEL }
}

/// One product in a vector of ratios.
struct Cell<S: Simd> {
    /// `N_i − c D_i`, of either sign.
    surplus: Lanes<S>,
    weight: Lanes<S>,
    /// The node's denominator plus the weight.
    total: Lanes<S>,
}

impl<S: Simd> Cell<S> {
    #[inline(always)]
    fn load(simd: S, columns: &Columns, node: &Node, variable: usize, at: usize) -> Self {
        let (numerator, weight) = columns.load(simd, variable, at);
        let surplus = numerator - Lanes::load(simd, &node.values, at) * weight;
        Self { surplus, weight, total: Lanes::load(simd, &node.denominators, at) + weight }
    }

    /// `heavy` where the product is surely heavy, zero where `a ≤ γ v`, and `light` elsewhere. Where rounding hides that
    /// `a` is the larger, zero is right for an `a` one ulp smaller.
    #[inline(always)]
    fn choose(&self, simd: S, level: Lanes<S>, heavy: Lanes<S>, light: Lanes<S>) -> Lanes<S> {
        let light = self.surplus.if_above(level * self.weight, light, Lanes::splat(simd, 0.0));
        let threshold = level * Lanes::splat(simd, RAISE) * self.total * self.total;
        (self.surplus * self.weight).if_above(threshold, heavy, light)
    }
}

kernel! {
    /// Folds in the fixed products, and takes the levels from `heights` unless it is empty.
    pub(super) fn prepare<'a>(simd, columns: &'a Columns, node: &'a mut Node, domain: &'a Domain, heights: &'a [f64]) -> () {
        let (width, zero) = (columns.width, Lanes::splat(simd, 0.0));
        let Node { values, denominators, inverses, levels, direction, moves, .. } = node;
        [values, denominators, inverses, levels, direction, moves].into_iter().for_each(|buffer| buffer.reset(width, 0.0));
        let (mut value, mut value_size) = (zero, zero);
        for at in offsets(simd, width) {
            let (mut numerator, mut denominator) = columns.load(simd, columns.constants, at);
            let mut size = numerator.abs();
            for &variable in domain.ones() {
                let (above, below) = columns.load(simd, variable, at);
                (numerator, denominator, size) = (numerator + above, denominator + below, size + above.abs());
            }
            value += numerator / denominator;
            value_size += size / denominator;
            (numerator / denominator).store(&mut node.values, at);
            denominator.store(&mut node.denominators, at);
            (Lanes::splat(simd, 1.0) / denominator).store(&mut node.inverses, at);
        }
        (node.value, node.value_size) = (value.sum(), value_size.sum());
        node.reaches.reset(width, 0.0);
        for &variable in domain.free() {
            for at in offsets(simd, width) {
                let cell = Cell::load(simd, columns, node, variable, at);
                (cell.surplus / cell.total).max(Lanes::load(simd, &node.reaches, at)).store(&mut node.reaches, at);
            }
        }
        for ratio in 0..width {
            let inherited = heights.get(ratio).map(|height| height - node.values[ratio]);
            node.levels[ratio] = limit(inherited.unwrap_or(FIRST_LEVEL * node.reaches[ratio]));
        }
    }
}

kernel! {
    /// Adds `Σ_j ρ_ij` to each product's gain, and returns the sum of what was added.
    pub(super) fn add_gains<'a>(simd, columns: &'a Columns, node: &'a Node, free: &'a [usize], gains: &'a mut [f64]) -> f64 {
        let (zero, raise, mut size) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, RAISE), 0.0);
        for (&variable, gain) in free.iter().zip(gains) {
            let mut sum = zero;
            for at in offsets(simd, columns.width) {
                let (cell, level) = (Cell::load(simd, columns, node, variable, at), Lanes::load(simd, &node.levels, at));
                // The expanded square needs one root only. Raising its first part covers the cancellation.
                let cost = level * cell.weight;
                let root = (cell.surplus.max(zero) * cost).sqrt();
                let light = ((cell.surplus + cost) * raise - (root + root)) * Lanes::load(simd, &node.inverses, at);
                sum += cell.choose(simd, level, cell.surplus / cell.total - level, light);
            }
            *gain += sum.sum();
            size += sum.sum();
        }
        size
    }
}

kernel! {
    /// Adds to each product's gain what it alone changes, and returns the sum of the changes' magnitudes.
    pub(super) fn add_lone_gains<'a>(simd, columns: &'a Columns, node: &'a Node, free: &'a [usize], gains: &'a mut [f64]) -> f64 {
        let mut size = Lanes::splat(simd, 0.0);
        for (&variable, gain) in free.iter().zip(gains) {
            let mut sum = Lanes::splat(simd, 0.0);
            for at in offsets(simd, columns.width) {
                let cell = Cell::load(simd, columns, node, variable, at);
                let change = cell.surplus / cell.total;
                sum += change;
                size += change.abs();
            }
            *gain += sum.sum();
        }
        size.sum()
    }
}

kernel! {
    /// Turns the direction towards the levels' subgradient at the vertex, and returns its squared length.
    pub(super) fn turn<'a>(simd, columns: &'a Columns, node: &'a mut Node, free: &'a [usize], vertex: &'a [f64]) -> f64 {
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let support: Vec<_> = free.iter().zip(vertex).filter(|(_, share)| **share > 0.0).collect();
        let mut squared_length = zero;
        for at in offsets(simd, columns.width) {
            let (level, mut slope) = (Lanes::load(simd, &node.levels, at), one);
            for &(&variable, &share) in &support {
                let cell = Cell::load(simd, columns, node, variable, at);
                let root = (cell.surplus.max(zero) * cell.weight / level).sqrt();
                let light = ((root - cell.weight) * Lanes::load(simd, &node.inverses, at)).min(one);
                slope = slope - Lanes::splat(simd, share) * cell.choose(simd, level, one, light);
            }
            let direction = Lanes::load(simd, &node.direction, at).mul_add(Lanes::splat(simd, MOMENTUM), slope);
            // A level at its floor cannot fall.
            let direction = level.if_above(Lanes::splat(simd, 1.0 / LARGEST_LEVEL), direction, direction.min(zero));
            let change = direction * Lanes::load(simd, &node.reaches, at).mul_add(Lanes::splat(simd, LIFT), level);
            direction.store(&mut node.direction, at);
            change.store(&mut node.moves, at);
            squared_length = direction.mul_add(change, squared_length);
        }
        squared_length.sum()
    }
}
