//! The values that a denominator can take when its coefficients share a step, as `2.05 + 0.3 x − 0.7 y` does.

use hyp_structure::Lattice;

use super::Term;
use crate::rounding::precision;

/// Every value lies within the lattice's misfit of `origin + k · step`, for a whole *index* `k`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    origin: f64,
    lattice: Lattice,
    /// Whether floats compute `origin + k · step` without error.
    is_exact: bool,
}

impl Steps {
    pub(super) fn of(term: &Term) -> Option<Self> {
        let lattice = Lattice::of(term.entries.iter().map(|entry| entry.denominator))?;
        let is_exact = Lattice::of(term.denominators()).is_some_and(|whole| whole.misfit == 0.0);
        // Neighbouring values must stay far apart in floats.
        (term.denominator.abs() < 1e12 * lattice.step).then_some(Self { origin: term.denominator, lattice, is_exact })
    }

    /// For a power of two. Only the misfit is small enough to underflow.
    pub(super) fn scaled(self, power: f64) -> Self {
        let misfit = if self.lattice.misfit == 0.0 { 0.0 } else { (self.lattice.misfit * power).next_up() };
        Self { origin: self.origin * power, lattice: Lattice { step: self.lattice.step * power, misfit }, ..self }
    }

    /// The first and the last index of a value from `lower` to `upper`.
    pub fn indices(&self, lower: f64, upper: f64) -> (f64, f64) {
        self.lattice.steps_within((lower - self.origin).next_down(), (upper - self.origin).next_up())
    }

    /// Limits on the values with this index. The product and the two sums each round by ε/2 of their size.
    pub fn values(&self, index: f64) -> (f64, f64) {
        let change = index * self.lattice.step;
        let rounding = if self.is_exact { 0.0 } else { precision(0) * (self.origin.abs() + change.abs()) };
        let margin = 2.0 * self.lattice.misfit + rounding;
        (self.origin + change - margin, self.origin + change + margin)
    }

    /// No value but zero is smaller in size. Zero or less if nothing is known.
    pub(super) fn clearance(&self) -> f64 {
        let nearest = (-self.origin / self.lattice.step).round();
        let values = [-1.0, 0.0, 1.0].map(|offset| self.values(nearest + offset));
        let sizes = values.into_iter().filter(|&range| range != (0.0, 0.0)).map(|(low, high)| low.max(-high));
        sizes.fold(f64::INFINITY, f64::min)
    }
}
