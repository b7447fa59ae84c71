//! The values that a linear form can take when its coefficients share a step, as `2.05 + 0.3 x − 0.7 y` does.

use std::collections::BTreeMap;

use hyp_core::Problem;
use hyp_structure::Lattice;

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
    pub(super) fn of(origin: f64, coefficients: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let lattice = Lattice::of(coefficients.clone())?;
        let is_exact =
            Lattice::of(std::iter::once(origin).chain(coefficients)).is_some_and(|whole| whole.misfit == 0.0);
        // Neighbouring values must stay far apart in floats.
        (origin.abs() < 1e12 * lattice.step).then_some(Self { origin, lattice, is_exact })
    }

    /// The values of an objective that is linear, times `unit`.
    pub fn of_objective(problem: &Problem, unit: f64) -> Option<Self> {
        let ([sum], mut gains) = (problem.objective().sums(), BTreeMap::<Option<usize>, f64>::new()) else {
            return None;
        };
        let (mut size, mut is_plain) = (0.0, sum.ratios().len() == 1);
        for ratio in sum.ratios().iter().filter(|ratio| ratio.weight() != 0.0) {
            let (above, below) = (ratio.numerator(), ratio.denominator());
            let factor = ratio.weight() / below.constant();
            (below.terms().next().is_none() && factor.is_normal() && (factor * unit).is_normal()).then_some(())?;
            is_plain &= ratio.weight().abs() == 1.0 && below.constant() == 1.0;
            let numbers = above.terms().map(|(variable, value)| (Some(variable), value));
            for (key, value) in numbers.chain([(None, above.constant())]).filter(|number| number.1 != 0.0) {
                let gain = Some(factor * unit * value).filter(|gain| gain.is_normal())?;
                *gains.entry(key).or_default() += gain;
                size += gain.abs();
            }
        }
        let is_exact = is_plain && Lattice::of(gains.values().copied()).is_some_and(|whole| whole.misfit == 0.0);
        let origin = gains.remove(&None).unwrap_or(0.0);
        let mut lattice = Lattice::of(gains.values().copied())?;
        // Each gain has gone through two roundings, and one more for each ratio.
        lattice.misfit += if is_plain { 0.0 } else { precision(sum.ratios().len()) * size };
        (origin.abs() < 1e12 * lattice.step && lattice.misfit < 0.01 * lattice.step).then_some(Self {
            origin,
            lattice,
            is_exact,
        })
    }

    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// No value is above the first of the two and below the second. The first is not far above `value`, if at all.
    pub fn gap_at(&self, value: f64) -> (f64, f64) {
        let (_, index) = self.indices(value, value);
        (self.values(index).1, self.values(index + 1.0).0)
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
