//! One step of the dual simplex, with Devex pricing and the ratio test that flips limits.
//!
//! See Koberstein, "The dual simplex method, techniques for a fast and stable implementation" (2005).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{DUAL_TOLERANCE, Scratch, Simplex, Verdict};

const FEASIBILITY_TOLERANCE: f64 = 2e-11;
const SMALLEST_PIVOT: f64 = 1e-9;

/// The step ends at an earlier breakpoint if its own pivot is below this share of that one's.
const STABLE_SHARE: f64 = 1e-3;

/// The factors are renewed if the pivot's row and column disagree on it by more than this share.
const DRIFT: f64 = 1e-7;

impl Simplex {
    /// `None` if there is more to do.
    pub(super) fn pivot(&mut self, target: f64) -> Option<Verdict> {
        self.work += 300.0 + 8.0 * self.limits.len() as f64;
        if self.vertex.objective <= target {
            return Some(Verdict::BelowTarget);
        }
        if !self.vertex.objective.is_finite() {
            return Some(Verdict::Unfinished);
        }
        let Some((position, excess)) = self.most_violated() else { return Some(Verdict::Optimal) };
        self.compute_rates(position, -excess.signum());
        let Some(entering) = self.ratio_test(excess.abs()) else { return Some(Verdict::Infeasible) };
        self.move_prices(entering, excess.abs());
        self.move_nonbasic();
        self.exchange(position, entering, excess > 0.0);
        None
    }

    /// A position, and how far its quantity is above its upper limit or, if negative, below its lower.
    fn most_violated(&self) -> Option<(usize, f64)> {
        let (mut best, mut highest) = (None, 0.0);
        for (position, (&quantity, weight)) in self.vertex.basic.iter().zip(&self.vertex.weights).enumerate() {
            let (value, (lower, upper)) = (self.vertex.values[quantity], self.limits[quantity]);
            let excess = value - value.max(lower).min(upper);
            if excess.abs() > FEASIBILITY_TOLERANCE && excess * excess > highest * weight {
                (best, highest) = (Some((position, excess)), excess * excess / weight);
            }
        }
        best
    }

    fn compute_rates(&mut self, position: usize, direction: f64) {
        let (height, Scratch { inverse_row, rates, .. }) = (self.height(), &mut self.scratch);
        inverse_row.clear();
        inverse_row.resize(height, 0.0);
        inverse_row[position] = direction;
        self.factors.solve_transposed(inverse_row);
        rates.clear();
        rates.resize(self.width, 0.0);
        for (row, &factor) in self.rows.iter().zip(inverse_row.iter()).filter(|(_, factor)| factor.abs() > 1e-14) {
            row.iter().for_each(|&(column, value)| rates[column] += factor * value);
        }
        rates.extend_from_slice(inverse_row);
    }

    /// Passes breakpoints while flipping their quantities still leaves some of the `violation`.
    fn ratio_test(&mut self, mut violation: f64) -> Option<usize> {
        let (vertex, Scratch { rates, breakpoints, flipped, .. }) = (&self.vertex, &mut self.scratch);
        // Among reduced costs of zero, this lets the largest pivot come first.
        let tolerance = DUAL_TOLERANCE * self.cost_size;
        breakpoints.clear();
        for (quantity, ((rate, freedom), reduced)) in
            rates.iter().zip(&vertex.freedoms).zip(&vertex.reduced_costs).enumerate()
        {
            if -rate * freedom > SMALLEST_PIVOT {
                let length = ((-reduced * freedom).max(0.0) + tolerance) / rate.abs();
                breakpoints.push(Reverse((length.to_bits(), quantity)));
            }
        }
        let mut heap = BinaryHeap::from(std::mem::take(breakpoints));
        flipped.clear();
        while violation > FEASIBILITY_TOLERANCE
            && let Some(Reverse((_, quantity))) = heap.pop()
        {
            let (lower, upper) = self.limits[quantity];
            violation -= rates[quantity].abs() * (upper - lower);
            flipped.push((quantity, if vertex.freedoms[quantity] > 0.0 { upper } else { lower }));
        }
        *breakpoints = heap.into_vec();
        if violation > FEASIBILITY_TOLERANCE {
            return None;
        }
        let largest = flipped.iter().map(|&(quantity, _)| rates[quantity].abs()).fold(0.0, f64::max);
        std::iter::from_fn(|| flipped.pop())
            .map(|(quantity, _)| quantity)
            .find(|&quantity| rates[quantity].abs() >= STABLE_SHARE * largest)
    }

    /// The objective falls at the rate of the violation, and each flip takes some of that back.
    fn move_prices(&mut self, entering: usize, violation: f64) {
        let (vertex, scratch) = (&mut self.vertex, &self.scratch);
        let length = (vertex.reduced_costs[entering] / scratch.rates[entering]).max(0.0);
        vertex.reduced_costs.iter_mut().zip(&scratch.rates).for_each(|(reduced, rate)| *reduced -= length * rate);
        vertex.objective -= length * violation;
        for &(quantity, value) in &scratch.flipped {
            vertex.objective += vertex.reduced_costs[quantity] * (value - vertex.values[quantity]);
            vertex.freedoms[quantity] = -vertex.freedoms[quantity];
        }
    }

    /// Gives the flipped quantities their new values, and lets the basic ones follow.
    pub(super) fn move_nonbasic(&mut self) {
        if self.scratch.flipped.is_empty() {
            return;
        }
        self.clear_column();
        for index in 0..self.scratch.flipped.len() {
            let (quantity, value) = self.scratch.flipped[index];
            let old = std::mem::replace(&mut self.vertex.values[quantity], value);
            self.add_column(quantity, value - old);
        }
        self.factors.solve(&mut self.scratch.column);
        self.move_basic(1.0);
    }

    fn exchange(&mut self, position: usize, entering: usize, leaves_above: bool) {
        self.clear_column();
        self.add_column(entering, 1.0);
        self.factors.solve(&mut self.scratch.column);
        let (pivot, leaving) = (self.scratch.column[position], self.vertex.basic[position]);
        let expected = self.scratch.rates[entering].abs();
        self.is_factored &= (pivot.abs() - expected).abs() <= DRIFT * expected;
        let (lower, upper) = self.limits[leaving];
        let limit = if leaves_above { upper } else { lower };
        let step = (self.vertex.values[leaving] - limit) / pivot;
        self.move_basic(step);

        let vertex = &mut self.vertex;
        vertex.values[entering] += step;
        vertex.values[leaving] = limit;
        vertex.freedoms[leaving] = f64::from(lower < upper) * if leaves_above { -1.0 } else { 1.0 };
        (vertex.freedoms[entering], vertex.reduced_costs[entering], vertex.basic[position]) = (0.0, 0.0, entering);
        (self.is_basic[entering], self.is_basic[leaving]) = (true, false);
        let weight = vertex.weights[position] / (pivot * pivot);
        for (own, entry) in vertex.weights.iter_mut().zip(&self.scratch.column) {
            *own = own.max(entry * entry * weight);
        }
        vertex.weights[position] = weight.max(1.0);
        self.factors.update(position, &self.scratch.column);
    }

    fn clear_column(&mut self) {
        self.scratch.column.clear();
        self.scratch.column.resize(self.height(), 0.0);
    }

    fn add_column(&mut self, quantity: usize, factor: f64) {
        match quantity.checked_sub(self.width) {
            Some(row) => self.scratch.column[row] += factor,
            None => self.columns[quantity].iter().for_each(|&(row, value)| self.scratch.column[row] += factor * value),
        }
    }

    fn move_basic(&mut self, step: f64) {
        let vertex = &mut self.vertex;
        vertex.basic.iter().zip(&self.scratch.column).for_each(|(&basic, entry)| vertex.values[basic] -= step * entry);
    }
}
