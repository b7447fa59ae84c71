//! Solves `w = M d` for a `d` in a box, with `w_i = g_i` wherever `d_i` is inside, by principal pivoting.
//!
//! These are the conditions for the maximum of a concave quadratic under rows, whose prices are part of `d`. See Cottle,
//! Pang and Stone, "The Linear Complementarity Problem" (1992), chapter 4. No proof rests on the result.

use hyp_simd::{Buffer, Lanes, PADDING, kernel, offsets};

/// Smaller violations are rounding.
const TOLERANCE: f64 = 1e-9;

/// The greedy rule may cycle. After this many pivots per variable the first violation is taken, which cannot, and after
/// twice as many the search gives up.
const GREEDY_PIVOTS: usize = 4;

/// One unknown of the system.
#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub slope: f64,
    pub lowest: f64,
    pub highest: f64,
}

/// Gives each unknown's dependent number from the independent ones. A *basic* unknown has `w_i` independent, and any
/// other has `d_i`.
#[derive(Default)]
pub(super) struct Tableau {
    /// One row per independent number, with its effect on the dependent ones.
    pub effects: Buffer,
    pub stride: usize,
    pub is_basic: Vec<bool>,
    independent: Vec<f64>,
    dependent: Buffer,
    pivot_row: Buffer,
}

impl Tableau {
    /// A matrix of zeros, to be filled with the transpose of `M`.
    pub fn reset(&mut self, size: usize) {
        self.stride = size.next_multiple_of(PADDING);
        self.effects.reset(size * self.stride, 0.0);
        self.pivot_row.set_length(self.stride);
        self.is_basic.clear();
        self.is_basic.resize(size, false);
    }

    pub fn diagonal(&self, index: usize) -> f64 {
        self.effects[index * self.stride + index]
    }

    /// Goes on from the last basis, and returns `d`.
    pub fn solve(&mut self, unknowns: &[Unknown]) -> Vec<f64> {
        self.independent.clear();
        self.independent.extend(unknowns.iter().zip(&self.is_basic).map(|(own, &is_basic)| match is_basic {
            true => own.slope,
            false if own.lowest.abs() <= own.highest.abs() => own.lowest,
            false => own.highest,
        }));
        for pivots in 0..=2 * GREEDY_PIVOTS * unknowns.len() {
            multiply(self);
            let violated = unknowns.iter().enumerate().map(|(index, own)| (index, self.violation(index, own)));
            let mut violated = violated.filter(|&(_, violation)| violation > TOLERANCE);
            let merit = |&(index, violation): &(usize, f64)| violation * violation / self.diagonal(index);
            let chosen = match pivots < GREEDY_PIVOTS * unknowns.len() {
                true => violated.max_by(|one, other| merit(one).total_cmp(&merit(other))),
                false => violated.next(),
            };
            let Some((index, _)) = chosen else { break };
            let Unknown { slope, lowest, highest } = unknowns[index];
            self.independent[index] =
                if self.is_basic[index] { self.dependent[index].max(lowest).min(highest) } else { slope };
            pivot(self, index);
        }
        let value = |index: usize| if self.is_basic[index] { self.dependent[index] } else { self.independent[index] };
        unknowns.iter().enumerate().map(|(index, own)| value(index).max(own.lowest).min(own.highest)).collect()
    }

    fn violation(&self, index: usize, unknown: &Unknown) -> f64 {
        let dependent = self.dependent[index];
        match self.is_basic[index] {
            true => (unknown.lowest - dependent).max(dependent - unknown.highest),
            false if self.independent[index] == unknown.lowest => unknown.slope - dependent,
            false => dependent - unknown.slope,
        }
    }
}

kernel! {
    fn multiply<'a>(simd, own: &'a mut Tableau) -> () {
        own.dependent.reset(own.stride, 0.0);
        let dependent = &mut own.dependent[..];
        for (row, &value) in own.effects.chunks_exact(own.stride).zip(&own.independent).filter(|(_, value)| **value != 0.0) {
            for at in offsets(simd, dependent.len().min(row.len())) {
                Lanes::load(simd, row, at).mul_add(Lanes::splat(simd, value), Lanes::load(simd, dependent, at)).store(dependent, at);
            }
        }
    }
}

kernel! {
    /// Exchanges an unknown's two numbers.
    pub(super) fn pivot<'a>(_simd, own: &'a mut Tableau, index: usize) -> () {
        let (stride, inverse) = (own.stride, 1.0 / own.diagonal(index));
        let pivot_row = &mut own.pivot_row[..stride];
        pivot_row.iter_mut().zip(own.effects.row(index, stride)).for_each(|(new, old)| *new = old * inverse);
        pivot_row[index] = inverse;
        for row in own.effects.chunks_exact_mut(stride) {
            let factor = -row[index];
            row.iter_mut().zip(&*pivot_row).for_each(|(entry, pivot)| *entry += factor * pivot);
            row[index] = factor * inverse;
        }
        own.effects.row_mut(index, stride).copy_from_slice(pivot_row);
        own.is_basic[index] ^= true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_maximum_of_a_quadratic_in_a_box_under_a_row() {
        // Maximise 3x + 2y − z − (x² + y² + z²)/2 with x + y + z ≤ 1.5: the row's price is 1.5.
        let mut tableau = Tableau::default();
        tableau.reset(4);
        for index in 0..3 {
            let stride = tableau.stride;
            tableau.effects[index * stride + index] = 1.0;
            (tableau.effects[3 * stride + index], tableau.effects[index * stride + 3]) = (1.0, -1.0);
        }
        tableau.effects[3 * tableau.stride + 3] = 1e-8;
        let unknown = |slope, highest| Unknown { slope, lowest: 0.0, highest };
        let found = tableau.solve(&[unknown(3.0, 1.0), unknown(2.0, 1.0), unknown(-1.0, 1.0), unknown(-1.5, f64::MAX)]);
        assert!(found.iter().zip([1.0, 0.5, 0.0, 1.5]).all(|(found, right)| (found - right).abs() < 1e-6), "{found:?}");
    }
}
